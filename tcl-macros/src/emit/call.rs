//! Calls to built-ins and to other commands.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Argument, Call, Kind, Node};

use super::function::{Function, Want};
use super::number;

impl Function<'_> {
    pub(super) fn builtin(&mut self, builtin: usize, args: &[Node]) -> TokenStream {
        let direct = match (self.compiled.unit.builtins[builtin].as_str(), args.len()) {
            ("lindex", 2) => quote!(lindex),
            ("lindex", 3) => quote!(lindex_twice),
            ("llength", 1) => quote!(llength),
            _ => {
                let (builtin, args) = (number(builtin), self.values(args));
                return quote!(run.builtin(#builtin, #args));
            }
        };
        let list = self.object(&args[0]);
        let indices: Vec<_> = args[1..].iter().map(|arg| self.value(arg)).collect();
        quote!(run.#direct(#list, #(#indices),*))
    }

    /// `list`, which cannot fail.
    pub(super) fn list(&mut self, items: &[Node], want: Want) -> TokenStream {
        let items: Vec<_> = items.iter().map(|item| self.value(item)).collect();
        self.finish(quote!(list(Vec::from([#(#items),*]))), want)
    }

    pub(super) fn call(&mut self, call: Call, words: &[Argument]) -> TokenStream {
        let call = match call {
            Call::Numbered(call) if !words.iter().any(|word| word.expand) => number(call),
            Call::Numbered(_) => {
                let words = self.expanded(words);
                return quote!(run.invoke(#words));
            }
            Call::Tracked(site) => {
                let (site, words) = (number(site), self.expanded(words));
                return quote!(run.invoke_tracked(#site, #words));
            }
        };
        let literal = |word: &Argument| match word.node {
            Node::Literal(literal) => Some(number(literal)),
            _ => None,
        };
        // Commands that are all literals mostly run once, and this is the least code.
        if let Some(literals) = words.iter().map(literal).collect::<Option<Vec<_>>>()
            && self.compiled.unit.kind == Kind::Script
        {
            return quote!(run.call_literals(#call, &[#(#literals),*]));
        }
        let values: Vec<_> = words.iter().map(|word| self.value(&word.node)).collect();
        match literal(&words[0]) {
            Some(_) => quote!(run.call(#call, &[#(#values),*])),
            None => quote!(run.invoke(&[#(#values),*])),
        }
    }

    fn expanded(&mut self, words: &[Argument]) -> TokenStream {
        let all = self.temporary();
        self.push(quote!(let mut #all = Words::default();));
        for word in words {
            let value = self.value(&word.node);
            if word.expand {
                self.perform(quote!(run.expand(&mut #all, #value)), Want::Nothing);
            } else {
                self.push(quote!(#all.push(#value);));
            }
        }
        // The words are moved, so that they are not still shared when the next command runs.
        quote!(&{ #all })
    }
}
