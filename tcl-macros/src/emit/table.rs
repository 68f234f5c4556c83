//! The table that goes with each generated function.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Kind, Literal, Site};
use tcl_syntax::tree::Span;

use super::closed::Procedures;
use super::{Compiled, Program, number, variant};

/// The `static` that describes a unit to the runtime.
pub(super) fn emit(compiled: &Compiled, program: &Program, closed: &Procedures) -> TokenStream {
    let unit = compiled.unit;
    let (table, function, span) = (compiled.table(), compiled.function(), range(unit.span));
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
    let (closed, callees) = (closed.entry(compiled), closed.callees(compiled));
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
            sites: &[#(#sites),*],
            apart: &[#(#apart),*],
            inlined: Inlined(#inlined),
            run: #function,
            closed: #closed,
            callees: &[#(#callees),*],
        };
    }
}

fn range(span: Span) -> TokenStream {
    let (start, end) = (number(span.start), number(span.end));
    quote!((#start, #end))
}

fn apart(at: usize, site: &Site) -> TokenStream {
    let (at, origin) = (number(at), number(site.origin));
    let within = site.within.map_or(quote!(None), |(kind, outer)| {
        let (kind, outer) = (variant(kind), number(outer));
        quote!(Some((EachKind::#kind, #outer)))
    });
    quote!((#at, #origin, #within))
}
