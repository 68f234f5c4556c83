//! Variables, elements and links.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tcl_syntax::lower::{Change, LinkKind, Local, Node, Place};

use super::function::{Function, Want};
use super::variant;

impl Function<'_> {
    pub(super) fn locals(&self, locals: &[Local]) -> TokenStream {
        let variables = locals.iter().map(|local| self.compiled.variable(*local));
        quote!(&[#(#variables),*])
    }

    pub(super) fn place(&mut self, place: &Place) -> (Ident, Option<TokenStream>) {
        let key = place.key.as_ref().map(|key| self.value(key));
        (self.compiled.variable(place.variable).clone(), key)
    }

    pub(super) fn optional_element(&mut self, place: &Place) -> (Ident, TokenStream) {
        let (variable, key) = self.place(place);
        (variable, key.map_or(quote!(None), |key| quote!(Some(#key))))
    }

    pub(super) fn change(&mut self, how: Change, place: &Place, args: &[Node]) -> TokenStream {
        let (variable, key) = self.optional_element(place);
        if let (Change::Incr, None, [amount]) = (how, &place.key, args) {
            let amount = self.value(amount);
            return quote!(run.incr(#variable, #amount));
        }
        let (how, args) = (variant(how), self.values(args));
        quote!(run.change(Change::#how, #variable, #key, #args))
    }

    pub(super) fn link(&mut self, kind: LinkKind, links: &[(Node, Local)], want: Want) -> TokenStream {
        let targets: Vec<_> = links.iter().map(|(target, _)| self.value(target)).collect();
        for (target, (_, local)) in targets.into_iter().zip(links) {
            let (kind, local) = (variant(kind), self.compiled.variable(*local));
            self.perform(quote!(run.link(LinkKind::#kind, #target, #local)), Want::Nothing);
        }
        want.keep(quote!(empty()))
    }
}
