//! Calls to built-ins and to other commands.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Argument, Call, Kind, Node, Primitive, Shadowed};

use super::function::Function;
use super::operand::{Form, Operand};
use super::sealed::Target;
use super::statement::Want;
use super::types::Type;
use super::variable::Home;
use super::{number, optional};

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

    /// A Rust call of a sealed proc.
    pub(super) fn direct_call(&mut self, call: &Call) -> TokenStream {
        let (unit, sealed) = (self.compiled.unit, self.sealed);
        let (Some(Target { shape, heading, named }), Some(name)) =
            (sealed.target(self.compiled, call), call.name(unit))
        else {
            return quote!(compile_error!("sealed code calls only sealed procs"));
        };
        self.written.callees.insert(name, shape.compiled);
        let (args, single) = (&call.words[1..], heading.parameters.single());
        let is_value = |at: usize| shape.takes_value.get(at).is_none_or(|it| *it);
        let nodes = args.iter().enumerate().filter(|(at, _)| is_value(*at)).map(|(_, it)| &it.node);
        // The callee may change the variables that it is passed, and so what is borrowed from them.
        let mut given = match shape.has_entry() {
            true => self.operands(nodes),
            false => nodes.map(|node| self.settled(node)).collect(),
        }
        .into_iter();
        let mut values = Vec::new();
        for (_, parameter) in single.iter().enumerate().filter(|(at, _)| is_value(*at)) {
            let default = || constant(parameter.default.as_deref().unwrap_or_default());
            values.push(given.next().unwrap_or_else(default).borrowed());
        }
        if heading.parameters.most().is_none() {
            let rest = given.map(|it| it.owned());
            values.push(quote!(&run.list(&[#(#rest),*])));
        }
        for local in named.into_iter().flatten() {
            if let Home::Unshared(variable) = self.home(local) {
                values.push(quote!(&mut #variable));
            }
        }
        let spell = |(at, arg): (usize, &Argument)| match arg.node {
            Node::Literal(literal) if !is_value(at) => optional(unit.text(literal)),
            _ => quote!(None),
        };
        let (spelt, function) =
            (args.iter().enumerate().map(spell), shape.compiled.function("_direct"));
        quote!(#function(run, room, &[Some(#name), #(#spelt),*], #(#values),*))
    }
}

fn constant(text: &str) -> Operand {
    match tcl_syntax::number::canonical_int(text) {
        Some(int) => Operand::int(int),
        None if text.is_empty() => Operand::empty(),
        None => Form::Owned.holding(quote!(text(#text))),
    }
}
