//! Variables, elements and links.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Change, Computed, Kind, Links, Local, Node, Place, Splice, Usage};

use super::function::{Function, Mode};
use super::operand::{Form, Operand};
use super::statement::Want;
use super::{number, optional, variant};

/// Where a variable is, with the Rust expression for it.
pub(super) enum Home {
    /// A `Bound`.
    Slot(TokenStream),
    /// A `&Value`: a parameter that is only read.
    Argument(TokenStream),
    /// A place of type `Unshared`.
    Unshared(TokenStream),
    /// An `Option` of an `i64` or an `f64`.
    Typed(TokenStream, Form),
}

impl Function<'_> {
    pub(super) fn home(&mut self, local: Local) -> Home {
        let variable = self.compiled.variable(local);
        // A slot's errors take its name from the tables.
        self.uses_tables |= self.staying.contains(&local);
        match (self.mode, Form::of(self.types.variable(local))) {
            (Mode::Framed, _) => {
                self.slots.insert(local);
                Home::Slot(quote!(#variable))
            }
            _ if self.staying.contains(&local) => Home::Slot(quote!(#variable)),
            (Mode::Procedure(shape), _) if shape.links.contains(&Some(local)) => {
                Home::Unshared(quote!((*#variable)))
            }
            _ if self.borrowed.contains(&local) => Home::Argument(quote!(#variable)),
            (_, Form::Owned) => Home::Unshared(quote!(#variable)),
            (_, form) => Home::Typed(quote!(#variable), form),
        }
    }

    /// How the errors of a variable that has no slot name it.
    pub(super) fn called(&self, local: Local) -> TokenStream {
        let (unit, name) = (self.compiled.unit, &self.compiled.unit.variables[local.0]);
        match matches!(unit.kind, Kind::Body(_)) && !tcl_syntax::name::is_qualified(name) {
            true => quote!(&Called::Local(#name)),
            false => quote!(&Called::Any(#name)),
        }
    }

    /// The step that `build` makes of a variable's slot. One that has none is lent one.
    pub(super) fn in_slot(
        &mut self,
        local: Local,
        build: impl FnOnce(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let Home::Unshared(variable) = self.home(local) else {
            let variable = self.compiled.variable(local);
            return build(quote!(#variable));
        };
        self.tables();
        let (step, lent) = (build(quote!(lent.bound(number))), number(local.0));
        quote!(({
            let (lent, number) = (#variable.lend(), #lent);
            let step = #step;
            #variable.restore(lent);
            step
        }))
    }

    pub(super) fn get(&mut self, place: &Place, want: Want) -> Operand {
        let (local, called) = (place.variable, self.called(place.variable));
        if place.key.is_some() {
            let key = self.values(place.key_parts());
            let step = self.in_slot(local, |array| quote!(run.get_element(#array, #key)));
            return self.perform(step, Form::Owned, want);
        }
        let (step, form) = match self.home(local) {
            Home::Argument(value) => return Form::Lasting.holding(value),
            Home::Slot(slot) if self.compiled.links.contains(&local) => {
                (quote!(run.get_shared(#slot)), Form::Owned)
            }
            Home::Slot(slot) => (quote!(run.get(#slot)), Form::Owned),
            Home::Unshared(variable) => {
                (quote!(run.read_unshared(&#variable, #called)), Form::Borrowed)
            }
            Home::Typed(variable, form) => {
                (quote!(#variable.ok_or_else(|| run.unreadable(false, #called))), form)
            }
        };
        self.perform(step, form, want)
    }

    /// The step that gives a scalar that has no type a `Value`.
    pub(super) fn store(&mut self, local: Local, value: TokenStream) -> TokenStream {
        let called = self.called(local);
        match self.home(local) {
            Home::Unshared(variable) => quote!(run.write_unshared(&mut #variable, #called, #value)),
            _ => self.in_slot(local, |slot| quote!(run.store(#slot, #value))),
        }
    }

    pub(super) fn set(&mut self, place: &Place, value: &Node, want: Want) -> Operand {
        let (local, key, value) =
            (place.variable, self.values(place.key_parts()), self.settled(value));
        let owned = value.owned();
        let step = match (self.home(local), want) {
            _ if place.key.is_some() => {
                self.in_slot(local, |array| quote!(run.set_element(#array, #key, #owned)))
            }
            (Home::Typed(variable, form), _) => {
                let value = self.bind(value.to(form));
                self.push(quote!(#variable = Some(#value);));
                return form.holding(value);
            }
            (Home::Slot(slot), Want::Value) => quote!(run.set(#slot, #owned)),
            (_, Want::Nothing) => self.store(local, owned),
            (_, Want::Value) => {
                let value = self.bind(owned);
                let step = self.store(local, quote!(#value.clone()));
                self.run(step);
                return Form::Owned.holding(value);
            }
        };
        self.perform(step, Form::Owned, want)
    }

    pub(super) fn unset(&mut self, place: &Place, complains: bool) -> TokenStream {
        let key = self.values(place.key_parts());
        self.in_slot(place.variable, |variable| quote!(run.unset(#variable, #key, #complains)))
    }

    /// An expression of type `bool`.
    pub(super) fn exists(&mut self, place: &Place) -> TokenStream {
        let (local, key) = (place.variable, self.values(place.key_parts()));
        let step = match self.home(local) {
            _ if place.key.is_some() => {
                self.in_slot(local, |array| quote!(run.has_element(#array, #key)))
            }
            Home::Slot(slot) => quote!(run.exists(#slot)),
            Home::Argument(_) => return quote!(true),
            Home::Unshared(variable) => {
                return self.bind(quote!(#variable.is_set()));
            }
            Home::Typed(variable, _) => return self.bind(quote!(#variable.is_some())),
        };
        self.result_of(step)
    }

    pub(super) fn change(
        &mut self,
        how: Change,
        place: &Place,
        args: &[Node],
        want: Want,
    ) -> Operand {
        let (local, key) = (place.variable, self.values(place.key_parts()));
        let operands: Vec<_> = args.iter().map(|arg| self.settled(arg)).collect();
        let args: Vec<_> = operands.iter().map(Operand::owned).collect();
        let (name, called) = (variant(how), self.called(local));
        let step = match (how, self.home(local)) {
            _ if place.key.is_some() => self.in_slot(
                local,
                |array| quote!(run.change_element(Change::#name, #array, #key, &[#(#args),*])),
            ),
            (Change::Incr, Home::Typed(variable, form)) => {
                let amount = operands[0].to(form);
                let sum = self.bind(quote!(#variable.unwrap_or(0) + #amount));
                self.push(quote!(#variable = Some(#sum);));
                return form.holding(sum);
            }
            (Change::Incr, Home::Unshared(variable)) => {
                quote!(run.incr_unshared(&mut #variable, #called, #(#args)*))
            }
            (_, Home::Unshared(variable))
                if want == Want::Nothing
                    && let Some(method) = unshared_method(how, args.len()) =>
            {
                let (run, local) = (self.tables(), number(local.0));
                quote!(#run.#method(&mut #variable, #local, #(#args),*))
            }
            _ => self.in_slot(local, |variable| match (how, args.as_slice(), want) {
                (Change::Incr, [amount], _) => quote!(run.incr(#variable, #amount)),
                (Change::LappendAll, [list], _) => quote!(run.lappend_all(#variable, #list)),
                (Change::Append, [suffix], Want::Nothing) => quote!(run.append(#variable, #suffix)),
                (Change::Lappend | Change::Push, [item], Want::Nothing) => {
                    quote!(run.lappend(Change::#name, #variable, #item))
                }
                (Change::Lset, [_, _], Want::Nothing) => quote!(run.lset(#variable, #(#args),*)),
                (Change::Lset, [_, _, _], Want::Nothing) => {
                    quote!(run.lset_twice(#variable, #(#args),*))
                }
                _ => quote!(run.change(Change::#name, #variable, &[#(#args),*])),
            }),
        };
        self.perform(step, Form::Owned, want)
    }

    pub(super) fn lassign(&mut self, list: &Node, locals: &[Local], want: Want) -> Operand {
        let list = self.settled(list);
        let list = self.keep(list);
        let items = self.result_of(quote!(run.items(#list)));
        for (at, local) in locals.iter().enumerate() {
            let at = number(at);
            let step = self.store(*local, quote!(run.nth(#items, #at)));
            self.run(step);
        }
        let used = number(locals.len());
        match want {
            Want::Value => Form::Owned.holding(self.bind(quote!(run.leftover(#items, #used)))),
            Want::Nothing => Operand::empty(),
        }
    }

    pub(super) fn splice(
        &mut self,
        how: Splice,
        args: &[Node],
        target: Option<Local>,
    ) -> TokenStream {
        let (how, list, args) = (variant(how), self.value(&args[0]), self.values(&args[1..]));
        let splice = |target| quote!(run.splice(Splice::#how, #list, #args, #target));
        match target {
            Some(local) => self.in_slot(local, |slot| splice(quote!(Some(#slot)))),
            None => splice(quote!(None)),
        }
    }

    pub(super) fn link(&mut self, links: &Links) -> Operand {
        let kind = variant(links.kind);
        if let Mode::Procedure(shape) = self.mode {
            for (target, local) in &links.pairs {
                let step = match (target, self.home(*local)) {
                    (Node::Literal(literal), Home::Slot(slot)) => {
                        quote!(run.link_sealed(LinkKind::#kind, #literal, #slot))
                    }
                    (_, Home::Unshared(it)) if shape.scalars.contains(local) => {
                        quote!(#it.check_link())
                    }
                    _ => continue,
                };
                self.run(step);
            }
            return Operand::empty();
        }
        if let Some((literal, local)) = links.only_literal() {
            let literal = number(literal);
            let step = self.in_slot(
                local,
                |local| quote!(run.link_literal(LinkKind::#kind, #literal, #local)),
            );
            return self.perform(step, Form::Owned, Want::Nothing);
        }
        let mut kept = |node| {
            let operand = self.settled(node);
            self.keep(operand)
        };
        let namespace = links.namespace.as_ref().map(&mut kept);
        let targets: Vec<_> = links.pairs.iter().map(|(target, _)| kept(target)).collect();
        for (target, (_, local)) in targets.into_iter().zip(&links.pairs) {
            let step = self.in_slot(*local, |local| match &namespace {
                Some(namespace) => {
                    quote!(run.link_member(LinkKind::#kind, #namespace, #target, #local))
                }
                None => quote!(run.link(LinkKind::#kind, #target, #local)),
            });
            self.run(step);
        }
        Operand::empty()
    }

    pub(super) fn computed(&mut self, it: &Computed) -> TokenStream {
        let namespace = optional(it.namespace.as_ref().map(|it| self.settled(it).borrowed()));
        let base = self.settled(&it.base).borrowed();
        let (key, args) = (self.values(it.key_parts()), self.values(&it.args));
        let usage = match it.usage {
            Usage::Change(how) => {
                let how = variant(how);
                quote!(Use::Change(Change::#how))
            }
            other => {
                let other = variant(other);
                quote!(Use::#other)
            }
        };
        let at = number(it.number);
        quote!(run.computed(#at, #usage, #namespace, #base, #key, #args))
    }
}

/// The method that makes such a change to a variable that has no slot, and gives no result.
fn unshared_method(how: Change, args: usize) -> Option<TokenStream> {
    match (how, args) {
        (Change::Append, 1) => Some(quote!(append_unshared)),
        (Change::Lappend | Change::Push, 1) => Some(quote!(lappend_unshared)),
        (Change::Lset, 2) => Some(quote!(lset_unshared)),
        _ => None,
    }
}
