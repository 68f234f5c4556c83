//! The table that goes with each generated function.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Kind, Literal, Site, Within};
use tcl_syntax::tree::Span;

use super::function::Functions;
use super::sealed::Procedures;
use super::{Compiled, Program, number, optional, variant};

/// The `static` that describes a unit to the runtime.
pub(super) fn emit(
    compiled: &Compiled,
    program: &Program,
    functions: &Functions,
    sealed: &Procedures,
) -> TokenStream {
    let unit = compiled.unit;
    let (table, function, span) = (compiled.table(), &functions.entry, range(unit.span));
    let kind = match unit.kind {
        Kind::Body(parameters) => quote!(Body(#parameters)),
        Kind::Script => quote!(Script),
        Kind::Expression => quote!(Expression),
    };
    let literals = unit.literals.iter().map(|literal| match literal {
        Literal::Text(text) => quote!(Literal::Text(#text)),
        Literal::Code { span, unit, .. } => {
            let (span, table) = (range(*span), program.compiled(unit).table());
            quote!(Literal::Code(#span, &#table))
        }
    });
    let sites = unit.sites.iter().map(|site| range(site.span));
    let is_apart = |(_, site): &(usize, &Site)| site.origin != unit.span.start;
    let apart = unit.sites.iter().enumerate().filter(is_apart).map(|(at, site)| apart(at, site));
    let (variables, builtins) = (&unit.variables, &unit.builtins);
    let (own, calls, inlined) = (number(unit.own_variables), number(unit.calls), unit.inlined.0);
    let callees = functions.callees.iter().map(|(name, it)| callee(name, it, compiled, sealed));
    let library =
        number(if functions.callees.is_empty() { 0 } else { sealed.library_size(compiled) });
    let shared = sealed.shape(compiled).into_iter().flat_map(|shape| shape.shared.values());
    let shared = shared.map(|(kind, name)| {
        let kind = variant(kind);
        quote!((LinkKind::#kind, #name))
    });
    let (switches, computed) = (number(unit.switches), number(unit.computed));
    quote! {
        pub static #table: Native = Native {
            source: &SOURCE,
            span: #span,
            kind: Kind::#kind,
            variables: &[#(#variables),*],
            own_variables: #own,
            literals: &[#(#literals),*],
            builtins: &[#(#builtins),*],
            calls: #calls,
            switches: #switches,
            computed: #computed,
            sites: &[#(#sites),*],
            apart: &[#(#apart),*],
            inlined: Inlined(#inlined),
            function: #function,
            shared: &[#(#shared),*],
            library: #library,
            callees: &[#(#callees),*],
        };
    }
}

fn callee(name: &str, compiled: &Compiled, caller: &Compiled, sealed: &Procedures) -> TokenStream {
    let parameters = compiled.heading.iter().flat_map(|heading| &heading.parameters.list);
    let (table, defaults) = (
        caller.path_to(compiled, compiled.table()),
        parameters.map(|it| optional(it.default.as_ref())),
    );
    let place = number(sealed.number(compiled).unwrap_or_default());
    quote!(Callee { name: #name, place: #place, native: &#table, defaults: &[#(#defaults),*] })
}

fn range(span: Span) -> TokenStream {
    let (start, end) = (number(span.start), number(span.end));
    quote!((#start, #end))
}

fn apart(at: usize, site: &Site) -> TokenStream {
    let (at, origin) = (number(at), number(site.origin));
    let within = optional(site.within.map(|(body, outer)| match body {
        Within::Loop(kind) => {
            let kind = variant(kind);
            quote!((Within::Loop(EachKind::#kind), #outer))
        }
        Within::Arm(pattern) => quote!((Within::Arm(#pattern), #outer)),
    }));
    quote!((#at, #origin, #within))
}
