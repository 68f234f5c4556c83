//! Rust calls of sealed procs.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Call, Node};

use super::function::Function;
use super::operand::{Form, Operand};
use super::sealed::Target;
use super::shape::Named;
use super::variable::Home;

impl Function<'_> {
    /// The step that makes such a call.
    pub(super) fn direct_call(&mut self, call: &Call) -> TokenStream {
        let (compiled, sealed) = (self.compiled, self.sealed);
        let (Some(target), Some(name)) = (sealed.target(compiled, call), call.name(compiled.unit))
        else {
            return quote!(compile_error!("sealed code calls only sealed procs"));
        };
        let callee = target.shape.compiled;
        self.written.callees.insert(name, callee);
        let (given, spelt, key) = self.words_for(call, &target);
        let (mut args, mut element) = (values_for(&target, given), None);
        for Named { variable, key } in target.named.iter().flatten() {
            let Home::Unshared(home) = self.home(*variable) else { continue };
            args.push(if key.is_some() {
                quote!(&mut element.variable)
            } else {
                quote!(&mut #home)
            });
            element = element.or(key.map(|_| (home, self.called(*variable))));
        }
        let copy = if std::ptr::eq(callee, compiled) { self.own_copy } else { "" };
        let function = compiled.path_to(callee, callee.function(&format!("{copy}_direct")));
        let call = quote!(#function(run, room, &[Word::Text(#name), #(#spelt),*], #(#args),*));
        let Some((array, called)) = element else { return call };
        quote! {(
            match run.take_element(&mut #array, #called, #key) {
                Ok(mut element) => {
                    let step = #call;
                    element.put_back(&mut #array);
                    step
                }
                Err(raised) => Err(raised),
            }
        )}
    }

    /// Evaluates the arguments. Gives those whose values are needed, how an error is to spell each,
    /// and the parts of the key of any element.
    fn words_for(
        &mut self,
        call: &Call,
        target: &Target,
    ) -> (Vec<Operand>, Vec<TokenStream>, TokenStream) {
        let args = call.words[1..].iter().map(|word| &word.node);
        if target.shape.has_entry() {
            let spelt = vec![quote!(Word::Given); args.len()];
            return (self.operands(args), spelt, TokenStream::new());
        }
        // The callee may change the variables that it is passed, and so what is borrowed from them.
        let (mut given, mut spelt, mut parts) = (Vec::new(), Vec::new(), TokenStream::new());
        for (at, arg) in args.enumerate() {
            let named = target.named.get(at).and_then(Option::as_ref);
            let Some(Named { variable, key }) = named.filter(|_| !target.shape.takes_value[at])
            else {
                given.push(self.settled(arg));
                spelt.push(quote!(Word::Given));
                continue;
            };
            let name = &self.compiled.unit.variables[variable.0];
            spelt.push(key.map_or(quote!(Word::Text(#name)), |key| {
                parts = self.key_parts(key);
                quote!(Word::Element(#name, #parts))
            }));
        }
        (given, spelt, parts)
    }

    /// A slice that lasts to the end of the block.
    fn key_parts(&mut self, (before, middle, after): (&str, &[Node], &str)) -> TokenStream {
        let mut parts: Vec<_> = middle.iter().map(|part| self.value(part)).collect();
        if !before.is_empty() || middle.is_empty() {
            parts.insert(0, constant(before).owned());
        }
        parts.extend((!after.is_empty()).then(|| constant(after).owned()));
        self.keep(Form::Owned.holding(quote!([#(#parts),*])))
    }
}

/// A `&Value` for each parameter that needs one, with defaults and `args` filled in.
fn values_for(Target { shape, heading, .. }: &Target, given: Vec<Operand>) -> Vec<TokenStream> {
    let (mut given, mut values) = (given.into_iter(), Vec::new());
    let single = heading.parameters.single().iter().zip(&shape.takes_value);
    for (parameter, _) in single.filter(|(_, is_needed)| **is_needed) {
        let default = || constant(parameter.default.as_deref().unwrap_or_default());
        values.push(given.next().unwrap_or_else(default).borrowed());
    }
    if heading.parameters.most().is_none() {
        let rest = given.map(|it| it.owned());
        values.push(quote!(&run.list(&[#(#rest),*])));
    }
    values
}

fn constant(text: &str) -> Operand {
    match tcl_syntax::number::canonical_int(text) {
        Some(int) => Operand::int(int),
        None if text.is_empty() => Operand::empty(),
        None => Form::Owned.holding(quote!(text(#text))),
    }
}
