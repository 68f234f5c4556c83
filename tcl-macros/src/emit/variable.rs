//! Variables, elements and links.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tcl_syntax::lower::{Change, LinkKind, Local, Node, Place, Splice};

use super::function::{Function, Want};
use super::{number, optional, variant};

impl Function<'_> {
    /// The variable, and the parts of the key if it is an element.
    fn place(&mut self, place: &Place) -> (Ident, Option<TokenStream>) {
        let key = place.key.is_some().then(|| self.values(place.key_parts()));
        (self.variable(place.variable), key)
    }

    pub(super) fn get(&mut self, place: &Place) -> TokenStream {
        match self.place(place) {
            (array, Some(key)) => quote!(run.get_element(#array, #key)),
            (variable, None) if self.compiled.is_link(place.variable) => {
                quote!(run.get_shared(#variable))
            }
            (variable, None) => quote!(run.get(#variable)),
        }
    }

    /// The value of a node that is expected not to be a number.
    pub(super) fn object(&mut self, node: &Node) -> TokenStream {
        let Node::Get(Place { variable, key: None }) = node else { return self.value(node) };
        let variable = self.variable(*variable);
        self.perform(quote!(run.get_shared(#variable)), Want::Value)
    }

    pub(super) fn set(&mut self, place: &Place, value: &Node, want: Want) -> TokenStream {
        match (self.place(place), self.value(value), want) {
            ((array, Some(key)), value, _) => quote!(run.set_element(#array, #key, #value)),
            ((variable, None), value, Want::Value) => quote!(run.set(#variable, #value)),
            ((variable, None), value, Want::Nothing) => quote!(run.store(#variable, #value)),
        }
    }

    pub(super) fn unset(&mut self, place: &Place, complains: bool) -> TokenStream {
        let (key, variable) = (self.values(place.key_parts()), self.variable(place.variable));
        quote!(run.unset(#variable, #key, #complains))
    }

    /// An expression of type `bool`.
    pub(super) fn exists(&mut self, place: &Place) -> TokenStream {
        match self.place(place) {
            (array, Some(key)) => quote!(run.has_element(#array, #key)),
            (variable, None) => quote!(run.exists(#variable)),
        }
    }

    pub(super) fn change(
        &mut self,
        how: Change,
        place: &Place,
        args: &[Node],
        want: Want,
    ) -> TokenStream {
        let (variable, key) = self.place(place);
        let args: Vec<_> = args.iter().map(|arg| self.value(arg)).collect();
        let name = variant(how);
        match (key, how, args.as_slice(), want) {
            (Some(key), ..) => {
                quote!(run.change_element(Change::#name, #variable, #key, &[#(#args),*]))
            }
            (_, Change::Incr, [amount], _) => quote!(run.incr(#variable, #amount)),
            (_, Change::Append, [suffix], Want::Nothing) => quote!(run.append(#variable, #suffix)),
            (_, Change::Lappend | Change::Push, [item], Want::Nothing) => {
                quote!(run.lappend(Change::#name, #variable, #item))
            }
            (_, Change::Lset, [index, item], Want::Nothing) => {
                quote!(run.lset(#variable, #index, #item))
            }
            _ => quote!(run.change(Change::#name, #variable, &[#(#args),*])),
        }
    }

    pub(super) fn lassign(&mut self, list: &Node, locals: &[Local], want: Want) -> TokenStream {
        let whole = self.scope(|this| {
            let list = this.value(list);
            let list = this.bind(list);
            let items = this.perform(quote!(run.items(&#list)), Want::Value);
            for (at, local) in locals.iter().enumerate() {
                let (variable, at) = (this.variable(*local), number(at));
                this.perform(quote!(run.assign(#variable, #items, #at)), Want::Nothing);
            }
            let used = number(locals.len());
            want.keep(quote!(run.leftover(#items, #used)))
        });
        self.finish(whole, want)
    }

    pub(super) fn splice(
        &mut self,
        how: Splice,
        args: &[Node],
        target: Option<Local>,
    ) -> TokenStream {
        let (how, list, args) = (variant(how), self.value(&args[0]), self.values(&args[1..]));
        let target = optional(target.map(|local| self.variable(local)));
        quote!(run.splice(Splice::#how, #list, #args, #target))
    }

    pub(super) fn link(
        &mut self,
        kind: LinkKind,
        links: &[(Node, Local)],
        want: Want,
    ) -> TokenStream {
        let targets: Vec<_> = links.iter().map(|(target, _)| self.value(target)).collect();
        for (target, (_, local)) in targets.into_iter().zip(links) {
            let (kind, local) = (variant(kind), self.variable(*local));
            self.perform(quote!(run.link(LinkKind::#kind, #target, #local)), Want::Nothing);
        }
        want.keep(quote!(empty()))
    }
}
