//! The Rust functions of a sealed proc.
//!
//! | Function | Is |
//! | --- | --- |
//! | `NAME_sealed` | The body |
//! | `NAME_entry` | The way in for the runtime |
//! | `NAME_direct` | The way in for other sealed code |
//! | `NAME_inner_sealed`, `NAME_inner_direct` | Copies that a small proc inlines where it calls itself |

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tcl_syntax::lower::{Local, Node};

use super::function::{Function, Functions, Mode};
use super::sealed::{Procedures, Variables};
use super::shape::Shape;
use super::statement::Want;
use super::types::{Type, Types};
use super::{number, optional};

/// A proc of up to this many nodes makes every other call of itself without a Rust call.
const UNROLLED_SIZE: usize = 48;

/// What the names of the inlined copies have in them.
const INNER: &str = "_inner";

/// Writes the functions.
pub(super) fn emit<'f>(shape: &'f Shape, sealed: &'f Procedures) -> Functions<'f> {
    let (compiled, body) = (shape.compiled, &shape.compiled.unit.body);
    let new = |written| Function::new(compiled, sealed, Mode::Procedure(shape), written);
    let recurses = body.any(&|node| {
        matches!(node, Node::Call(call)
            if sealed.target(compiled, call).is_some_and(|it| std::ptr::eq(it.shape, shape)))
    });
    let mut outer = new(Functions::default());
    if recurses && body.size() <= UNROLLED_SIZE {
        outer = Function { own_copy: INNER, ..new(outer.procedure(shape, INNER)) };
    }
    outer.procedure(shape, "")
}

impl<'f> Function<'f> {
    fn procedure(mut self, shape: &'f Shape, copy: &str) -> Functions<'f> {
        let (compiled, count) = (self.compiled, shape.links.len());
        let Variables { mut used, changed, named } =
            self.sealed.variables(compiled, &compiled.unit.body);
        self.borrowed = (0..count).map(Local).filter(|it| !changed.contains(it)).collect();
        self.staying = shape.shared.keys().copied().collect();
        used.retain(|it| !self.borrowed.contains(it) && !shape.links.contains(&Some(*it)));
        let is_own =
            |it: &Local| it.0 >= count && !named.contains(it) && !self.staying.contains(it);
        self.types = Types::infer(shape.statements, used.iter().copied().filter(is_own));
        let body = self.scope(|this| {
            let result = this.statements(shape.statements, 0, Want::Value).owned();
            this.leave(result)
        });
        let (locals, releases) = self.locals(&used, count);
        let (name, Signature { declared, .. }) =
            (compiled.function(&format!("{copy}_sealed")), Signature::of(shape));
        let inline =
            (copy == INNER).then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
        self.written.items.extend(quote! {
            #inline
            fn #name(run: &Run, room: Room, #(#declared),*) -> Step {
                #locals
                let step = 'leave: { Err(run.abandon('raise: #body)) };
                #releases
                step
            }
        });
        if copy.is_empty() && shape.has_entry() {
            self.entry(shape, &name);
        }
        self.direct(shape, &name, copy);
        self.written
    }

    /// The statements that make these variables, and those that free them.
    fn locals(&self, used: &BTreeSet<Local>, parameters: usize) -> (TokenStream, TokenStream) {
        let (mut locals, mut releases) = (TokenStream::new(), TokenStream::new());
        for &local in used {
            let variable = self.compiled.variable(local);
            locals.extend(match self.types.variable(local) {
                _ if self.staying.contains(&local) => {
                    let (slot, at) = (quote::format_ident!("slot_{}", local.0), number(local.0));
                    let is_link = self.compiled.links.contains(&local);
                    releases.extend(quote!(#slot.release();));
                    quote!(let #slot = Lent::shared(#is_link); let #variable = #slot.bound(#at);)
                }
                Type::Int(..) => quote!(let mut #variable: Option<i64> = None;),
                Type::Double => quote!(let mut #variable: Option<f64> = None;),
                _ => {
                    releases.extend(quote!(#variable.release();));
                    let first =
                        if local.0 < parameters { quote!(new(#variable)) } else { quote!(UNSET) };
                    quote!(let mut #variable = Unshared::#first;)
                }
            });
        }
        (locals, releases)
    }

    fn entry(&mut self, shape: &Shape, body: &Ident) {
        let Signature { passed, values, .. } = Signature::of(shape);
        let (name, count) = (self.compiled.function("_entry"), number(values.len()));
        self.written.entry = quote!(Function::Sealed(#name));
        self.written.items.extend(quote! {
            fn #name(run: &Run, room: Room, args: &[Value]) -> Step {
                let [#(#values),*] = first_slots::<#count, _>(args);
                #body(run, room, #(#passed),*)
            }
        });
    }

    fn direct(&mut self, shape: &Shape, body: &Ident, copy: &str) {
        let compiled = self.compiled;
        let (Some(place), Some(heading)) = (self.sealed.number(compiled), compiled.heading) else {
            return;
        };
        let Signature { declared, passed, values } = Signature::of(shape);
        let (name, place, table) =
            (compiled.function(&format!("{copy}_direct")), number(place), compiled.table());
        let own = quote!(run.within(#place, &#table));
        let run = if self.uses_tables && copy.is_empty() { quote!(&#own) } else { quote!(run) };
        let mut call = quote!(#body(#run, room, #(#passed),*));
        if !self.written.callees.is_empty() && copy.is_empty() {
            call =
                quote!(if stack_is_low() { run.on_more_stack(&mut move || #call) } else { #call });
        }
        let (single, rest) =
            values.split_at(values.len() - usize::from(heading.parameters.most().is_none()));
        let rest = optional(rest.first());
        self.written.items.extend(quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn #name(run: &Run, room: Room, spelt: &[Word], #(#declared),*) -> Step {
                let room = run.enter(room)?;
                match #call {
                    Ok(result) => Ok(result),
                    Err(_) => #own.unwind(spelt, &[#(#single.clone()),*], #rest),
                }
            }
        });
    }
}

/// The parameters of a sealed proc's functions.
struct Signature<'s> {
    declared: Vec<TokenStream>,
    passed: Vec<&'s Ident>,
    /// Those that are values.
    values: Vec<&'s Ident>,
}

impl<'s> Signature<'s> {
    /// The values come first, and then the variables that are passed by name.
    fn of(shape: &'s Shape) -> Signature<'s> {
        let variables = shape.compiled.variables.iter();
        let values: Vec<_> =
            variables.zip(&shape.takes_value).filter(|it| *it.1).map(|it| it.0).collect();
        let links: Vec<_> =
            shape.links.iter().flatten().map(|it| shape.compiled.variable(*it)).collect();
        let declared = values.iter().map(|it| quote!(#it: &Value));
        let declared = declared.chain(links.iter().map(|it| quote!(#it: &mut Unshared))).collect();
        Signature { declared, passed: [&values[..], &links[..]].concat(), values }
    }
}
