//! The variables of [sealed](super::sealed) code, which are Rust locals.
//!
//! The commonest operations are done in place. For anything else the variable is moved into a
//! slot for a moment, so that each command's meaning is still written once.

use std::mem::{self, ManuallyDrop};

use tcl_syntax::lower::Change;

use super::{Bound, Raised, Run, Step, lists};
use crate::engine::variable::{Action, Held, Name, Scope, Slot, State, change};
use crate::value::{Repr, Value};

/// A variable that nothing else can see: unset, a scalar, or the cell of an array.
///
/// It is not dropped but released, since a drop on every path that can unwind would keep it out of
/// the registers.
pub struct Unshared(pub(super) ManuallyDrop<Held>);

/// The slot that an [`Unshared`] is in for the length of one operation, or that a namespace's variable
/// has in a sealed proc.
pub struct Lent(ManuallyDrop<Slot>);

/// How a variable is named in an error.
#[derive(Clone, Copy)]
pub enum Called {
    /// It is a local of a proc, and so is there even while it is not set.
    Local(&'static str),
    /// It may be a namespace's.
    Any(&'static str),
}

impl Called {
    pub(super) fn text(self) -> &'static str {
        let (Called::Local(text) | Called::Any(text)) = self;
        text
    }
}

impl Unshared {
    /// One that is not set.
    pub const UNSET: Unshared = Unshared::holding(Held::Unset);

    /// What a callee is given for an element that cannot be. The error is waiting.
    pub(super) const UNLINKED: Unshared = Unshared::holding(Held::Elsewhere);

    #[inline(always)]
    pub(super) const fn holding(held: Held) -> Unshared {
        Unshared(ManuallyDrop::new(held))
    }

    #[inline(always)]
    pub(super) fn into_held(self) -> Held {
        ManuallyDrop::into_inner(self.0)
    }

    /// A parameter.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(argument: &Value) -> Unshared {
        Unshared::holding(Held::Value(argument.clone()))
    }

    /// Moves it out, and leaves it unset.
    #[inline(always)]
    pub fn take(&mut self) -> Unshared {
        mem::replace(self, Unshared::UNSET)
    }

    /// Frees what it holds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn release(mut self) {
        if let Held::Value(value) = &mut *self.0 {
            drop(mem::take(value));
        } else if self.is_set() {
            release_array(self.into_held());
        }
    }

    /// `info exists`.
    #[inline]
    pub fn is_set(&self) -> bool {
        !matches!(*self.0, Held::Unset)
    }

    /// `upvar`, for a variable that was passed by name.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check_link(&self) -> Step<()> {
        if let Held::Elsewhere = *self.0 { Err(Raised(())) } else { Ok(()) }
    }

    /// It after an error, which may have given a cell to a variable that is no array.
    #[inline(always)]
    pub fn settled(self) -> Unshared {
        if let Held::Own(_) = *self.0 { self.without_cell() } else { self }
    }

    #[inline(never)]
    fn without_cell(self) -> Unshared {
        let held = self.into_held();
        let Held::Own(cell) = &held else { return Unshared::holding(held) };
        let bare = match &cell.borrow().state {
            State::Scalar(value) => Some(Held::Value(value.clone())),
            State::Unset => Some(Held::Unset),
            _ => None,
        };
        Unshared::holding(bare.unwrap_or(held))
    }

    /// Gives `work` a slot that it is in.
    #[inline(always)]
    pub(super) fn as_slot<T>(&mut self, work: impl FnOnce(&Slot) -> T) -> T {
        let lent = self.lend();
        let result = work(&lent.0);
        self.restore(lent);
        result
    }

    /// Moves it into a slot, until [`Unshared::restore`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend(&mut self) -> Lent {
        Lent(ManuallyDrop::new(Slot::new(self.take().into_held())))
    }

    /// Takes back what [`Unshared::lend`] gave.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restore(&mut self, lent: Lent) {
        *self = Unshared::holding(lent.0.replace(Held::Unset));
    }
}

#[inline(never)]
fn release_array(_cell: Held) {}

impl Lent {
    /// The slot for a link that is yet to be made, or else for a qualified name.
    #[inline(always)]
    pub fn shared(is_link: bool) -> Lent {
        Lent(ManuallyDrop::new(Slot::new(if is_link { Held::Unset } else { Held::Elsewhere })))
    }

    /// Lets go of the variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn release(&self) {
        self.0.release();
    }

    /// It as the variable with this number.
    #[inline(always)]
    pub fn bound(&self, number: usize) -> Bound<'_> {
        Bound(&self.0, number)
    }
}

impl Run<'_> {
    /// `$name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_unshared<'v>(&self, variable: &'v Unshared, name: &Called) -> Step<&'v Value> {
        match &*variable.0 {
            Held::Value(value) => Ok(value),
            _ => Err(self.unreadable(variable.is_set(), name)),
        }
    }

    /// The error for reading an array, or else a variable that is not set.
    #[cold]
    #[inline(never)]
    pub fn unreadable(&self, is_array: bool, name: &Called) -> Raised {
        let (is_local, base) = (matches!(name, Called::Local(_)), Value::from(name.text()));
        let name = Name::whole(&base);
        self.frame.vm().raise(match is_array {
            true => name.refuse(Action::Read, "variable is array"),
            _ if !is_local && let Err(missing) = self.frame.find(&base, Scope::Frame, false) => {
                name.missing(Action::Read, missing)
            }
            _ => name.refuse(Action::Read, "no such variable"),
        })
    }

    /// `set name value`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_unshared(&self, variable: &mut Unshared, name: &Called, value: Value) -> Step<()> {
        if let Held::Value(old) = &mut *variable.0 {
            drop(mem::replace(old, value));
        } else if variable.is_set() {
            return Err(self.unwritable(name, value));
        } else {
            *variable = Unshared::holding(Held::Value(value));
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn unwritable(&self, name: &Called, _value: Value) -> Raised {
        self.frame
            .vm()
            .raise(Name::whole(&name.text().into()).refuse(Action::Set, "variable is array"))
    }

    /// `append name suffix`, where the result is not wanted.
    #[inline(never)]
    pub fn append_unshared(
        &self,
        variable: &mut Unshared,
        number: usize,
        suffix: Value,
    ) -> Step<()> {
        match &mut *variable.0 {
            Held::Value(value) => self.step(value.append(&suffix)),
            _ => self.change_lent(Change::Append, variable, number, &[suffix]),
        }
    }

    /// `lappend name item`, where the result is not wanted. No trace can tell it from `Push`.
    #[inline(never)]
    pub fn lappend_unshared(
        &self,
        variable: &mut Unshared,
        number: usize,
        item: Value,
    ) -> Step<()> {
        if let Held::Value(list) = &mut *variable.0
            && let Some(items) = list.roomy_list()
        {
            items.push(item);
            return Ok(());
        }
        self.lappend_growing(variable, number, item)
    }

    #[inline(never)]
    fn lappend_growing(&self, variable: &mut Unshared, number: usize, item: Value) -> Step<()> {
        let pushed = match &mut *variable.0 {
            Held::Value(list) => list.push_in_place(item),
            _ => Err(item),
        };
        pushed.or_else(|item| self.change_lent(Change::Lappend, variable, number, &[item]))
    }

    /// `lset name index item`, where the result is not wanted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lset_unshared(
        &self,
        variable: &mut Unshared,
        number: usize,
        index: Value,
        item: Value,
    ) -> Step<()> {
        if let Held::Value(list) = &mut *variable.0
            && let Some(old) = lists::place(list, &index)
        {
            mem::forget(index);
            drop(mem::replace(old, item));
            return Ok(());
        }
        let mut moved = variable.take();
        let step = self.change_lent(Change::Lset, &mut moved, number, &[index, item]);
        *variable = moved;
        step
    }

    #[cold]
    #[inline(never)]
    fn change_lent(
        &self,
        how: Change,
        variable: &mut Unshared,
        number: usize,
        args: &[Value],
    ) -> Step<()> {
        variable.as_slot(|slot| self.change(how, Bound(slot, number), args).map(drop))
    }

    /// `incr name amount`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn incr_unshared(&self, variable: &mut Unshared, name: &Called, amount: Value) -> Step {
        if let Held::Value(value) = &mut *variable.0
            && let Some(sum) = change::add_to(value, &amount)
        {
            mem::forget(amount);
            return Ok(Value(Repr::Int(sum)));
        }
        let mut moved = variable.take();
        let sum = self.incr_other(&mut moved, name, amount);
        *variable = moved;
        sum
    }

    #[cold]
    #[inline(never)]
    fn incr_other(&self, variable: &mut Unshared, name: &Called, amount: Value) -> Step {
        let mut sum = if let Held::Value(value) = &*variable.0 { value.clone() } else { 0.into() };
        self.step(change::apply(Change::Incr, &mut sum, &[amount]))?;
        self.write_unshared(variable, name, sum.clone()).map(|()| sum)
    }
}
