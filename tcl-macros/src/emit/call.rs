//! Calls to built-ins and to other commands.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Argument, Call, Kind, Node, Primitive, Shadowed};

use super::function::Function;
use super::number;
use super::operand::{Form, Operand};
use super::statement::Want;
use super::types::Type;

impl<'f> Function<'f> {
    /// An item that it gives is borrowed from its list or dictionary.
    pub(super) fn primitive(&mut self, primitive: Primitive, args: &[Node], want: Want) -> Operand {
        let (method, form) = match primitive {
            Primitive::List => {
                let items = self.values(args);
                return self.finish(quote!(run.list(#items)), Form::Owned, want);
            }
            Primitive::Join => {
                let lists = self.values(args);
                return self.perform(quote!(run.join(#lists)), Form::Owned, want);
            }
            Primitive::Expand => {
                let list = self.value(&args[0]);
                return self.perform(quote!(run.expand(#list)), Form::Owned, want);
            }
            Primitive::Llength => (quote!(llength), Form::of(Type::LENGTH)),
            Primitive::Lindex => (quote!(lindex), Form::Borrowed),
            Primitive::LindexTwice => (quote!(lindex_twice), Form::Borrowed),
            Primitive::LindexFromEnd(_) => (quote!(lindex_from_end), Form::Borrowed),
            Primitive::StringLength => (quote!(string_length), Form::of(Type::LENGTH)),
            Primitive::StringIndex => (quote!(string_index), Form::Owned),
            Primitive::DictGet => (quote!(dict_get), Form::Borrowed),
            Primitive::DictExists => (quote!(dict_exists), Form::Boolean),
        };
        let perform = |this: &mut Self| {
            let mut operands = this.operands(args);
            let subject = operands.remove(0);
            let subject =
                if form == Form::Borrowed { this.keep(subject) } else { subject.borrowed() };
            let others: Vec<_> = match primitive {
                Primitive::LindexFromEnd(back) => vec![quote!(#back)],
                Primitive::DictGet | Primitive::DictExists => {
                    operands.iter().map(Operand::borrowed).collect()
                }
                _ => operands.iter().map(Operand::numeric).collect(),
            };
            this.perform(quote!(run.#method(#subject, #(#others),*)), form, want)
        };
        if form == Form::Borrowed { perform(self) } else { self.enclosed(perform) }
    }

    pub(super) fn builtin(
        &mut self,
        builtin: usize,
        args: &[Node],
        sees_frames: bool,
    ) -> TokenStream {
        if let Some(script) = self.compiled.unit.script_for_caller(builtin, args) {
            let (script, site) = (self.settled(script).borrowed(), &self.site);
            return quote!(run.uplevel(#site, #script));
        }
        let is_yield = self.compiled.unit.builtins[builtin] == "yield";
        let (run, builtin, args, site) =
            (self.tables(), number(builtin), self.values(args), &self.site);
        match sees_frames {
            _ if is_yield => quote!(#run.yield_value(#site, #args)),
            true => quote!(#run.framed_builtin(#site, #builtin, #args)),
            false => quote!(#run.builtin(#builtin, #args)),
        }
    }

    pub(super) fn call(&mut self, call: &Call) -> TokenStream {
        let (at, site) = (number(call.number), self.site.clone());
        if call.expands() {
            let words = self.expanded(&call.words);
            return quote!(run.invoke_joined(#site, #words));
        }
        let literal = |word: &Argument| match word.node {
            Node::Literal(literal) => Some(number(literal)),
            _ => None,
        };
        // Commands that are all literals mostly run once, and this is the least code.
        if let Some(literals) = call.words.iter().map(literal).collect::<Option<Vec<_>>>()
            && self.compiled.unit.kind == Kind::Script
        {
            return quote!(run.call_literals(#site, #at, &[#(#literals),*]));
        }
        let before = call.shadowed.map(|Shadowed { inlined, builtin }| {
            let inlined = inlined.0;
            let is_lost = quote!(run.has_lost(Inlined(#inlined)));
            (self.bind(is_lost.clone()), is_lost, number(builtin))
        });
        let words: Vec<_> = call.words.iter().map(|word| self.value(&word.node)).collect();
        let words = quote!(&[#(#words),*]);
        match before {
            Some((was_lost, is_lost, builtin)) => quote! {(
                match (#words, #was_lost == #is_lost) {
                    (words, true) => run.call(#site, #at, words),
                    (words, false) => run.call_replaced(#site, #builtin, words),
                }
            )},
            None if literal(&call.words[0]).is_some() => quote!(run.call(#site, #at, #words)),
            None => quote!(run.invoke(#site, #words)),
        }
    }

    /// Slices of words: one for each word with `{*}`, and one for each run of others.
    fn expanded(&mut self, words: &[Argument]) -> TokenStream {
        let parts = words.chunk_by(|left, right| !left.expand && !right.expand).map(|part| {
            if !part[0].expand {
                let values: Vec<_> = part.iter().map(|word| self.value(&word.node)).collect();
                return quote!(&[#(#values),*]);
            }
            let list = self.settled(&part[0].node);
            let list = self.keep(list);
            self.result_of(quote!(run.items(#list)))
        });
        let parts: Vec<_> = parts.collect();
        quote!(&[#(#parts),*])
    }
}
