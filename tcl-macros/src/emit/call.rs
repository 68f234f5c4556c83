//! Calls to built-ins and to other commands.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Argument, Call, Kind, Node};

use super::function::{Function, Want};
use super::number;

impl Function<'_> {
    pub(super) fn builtin(&mut self, builtin: usize, args: &[Node]) -> TokenStream {
        let site = self.site.clone();
        let direct = match (self.compiled.unit.builtins[builtin].as_str(), args.len()) {
            ("lindex", 2) => quote!(lindex),
            ("lindex", 3) => quote!(lindex_twice),
            ("llength", 1) => quote!(llength),
            ("yield", _) => {
                let args = self.values(args);
                return quote!(run.at(#site).yield_value(#args));
            }
            _ => {
                let (builtin, args) = (number(builtin), self.values(args));
                return quote!(run.at(#site).builtin(#builtin, #args));
            }
        };
        let list = self.object(&args[0]);
        let indices: Vec<_> = args[1..].iter().map(|arg| self.value(arg)).collect();
        quote!(run.#direct(#list, #(#indices),*))
    }

    /// `list`, which cannot fail.
    pub(super) fn list(&mut self, items: &[Node], want: Want) -> TokenStream {
        let items = self.values(items);
        self.finish(quote!(list_of(#items)), want)
    }

    pub(super) fn call(&mut self, call: Call, words: &[Argument]) -> TokenStream {
        let site = self.site.clone();
        let call = match call {
            Call::Numbered(call) if !words.iter().any(|word| word.expand) => number(call),
            Call::Numbered(_) => {
                let words = self.expanded(words);
                return quote!(run.at(#site).invoke_joined(#words));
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
            return quote!(run.at(#site).call_literals(#call, &[#(#literals),*]));
        }
        let values: Vec<_> = words.iter().map(|word| self.value(&word.node)).collect();
        match literal(&words[0]) {
            Some(_) => quote!(run.at(#site).call(#call, &[#(#values),*])),
            None => quote!(run.at(#site).invoke(&[#(#values),*])),
        }
    }

    /// Slices of words: one for each word with `{*}`, and one for each run of others.
    fn expanded(&mut self, words: &[Argument]) -> TokenStream {
        let parts = words.chunk_by(|left, right| !left.expand && !right.expand).map(|part| {
            let values: Vec<_> = part.iter().map(|word| self.value(&word.node)).collect();
            if !part[0].expand {
                return quote!(&[#(#values),*]);
            }
            let list = self.bind(quote!(#(#values)*));
            self.perform(quote!(run.items(&#list)), Want::Value)
        });
        let parts: Vec<_> = parts.collect();
        quote!(&[#(#parts),*])
    }
}
