//! Variables by name that get a cell only when they need one: the elements of an array, and the
//! locals that have no slot.

use std::mem;
use std::rc::Rc;

use super::table::{is_due_for_sweep, is_garbage};
use super::{Owner, State, Var, VarCell};
use crate::value::{Table, Value};

/// One variable of a [`LazyTable`].
pub(crate) enum Member {
    /// A scalar that has never been linked to or traced.
    Plain(Value),
    Cell(VarCell),
}

/// Variables by name. Vacant cells are swept out as in a [`VarTable`](super::VarTable).
#[derive(Default)]
pub(crate) struct LazyTable {
    members: Table<Member>,
    size_after_sweep: usize,
}

impl Member {
    pub(crate) fn cell(&self) -> Option<&VarCell> {
        if let Member::Cell(cell) = self { Some(cell) } else { None }
    }

    pub(crate) fn is_set(&self) -> bool {
        self.cell().is_none_or(|cell| cell.borrow().is_set())
    }

    /// Its value, if it is a scalar that can be read without firing a trace.
    #[inline(always)]
    pub(crate) fn plain(&self) -> Option<Value> {
        match self {
            Member::Plain(value) => Some(value.clone()),
            Member::Cell(cell) => cell.try_borrow().ok()?.plain().cloned(),
        }
    }

    /// Changes such a value in place.
    #[inline(always)]
    pub(crate) fn modify<T>(&mut self, change: impl FnOnce(&mut Value) -> T) -> Option<T> {
        let mut var;
        Some(change(match self {
            Member::Plain(value) => value,
            Member::Cell(cell) => {
                var = cell.try_borrow_mut().ok()?;
                var.plain_mut()?
            }
        }))
    }

    /// Its cell, which is made now if it had none.
    #[inline]
    pub(crate) fn share(&mut self, owner: Owner) -> VarCell {
        match self {
            Member::Cell(cell) => Rc::clone(cell),
            Member::Plain(value) => {
                let cell = Var::cell(owner, State::Scalar(mem::take(value)));
                *self = Member::Cell(Rc::clone(&cell));
                cell
            }
        }
    }
}

impl LazyTable {
    /// Every variable, unset ones included.
    #[inline(always)]
    pub(crate) fn members(&self) -> &Table<Member> {
        &self.members
    }

    /// As [`LazyTable::members`], to change them.
    #[inline(always)]
    pub(crate) fn members_mut(&mut self) -> &mut Table<Member> {
        &mut self.members
    }

    /// The variables that have cells, with their names.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (&Value, &VarCell)> {
        self.members.iter().filter_map(|(name, member)| Some((name, member.cell()?)))
    }

    /// The cell of that name, if there is such a variable.
    pub(crate) fn share(&mut self, name: &Value, owner: Owner) -> Option<VarCell> {
        Some(self.members.get_mut(name)?.share(owner))
    }

    /// Adds an unset cell under a name that has no variable.
    pub(crate) fn add(&mut self, name: Value, owner: Owner) -> VarCell {
        if is_due_for_sweep(self.members.len(), self.size_after_sweep) {
            self.members.retain(|_, member| !member.cell().is_some_and(is_garbage));
            self.size_after_sweep = self.members.len();
        }
        let cell = Var::cell(owner, State::Unset);
        self.members.insert(name, Member::Cell(Rc::clone(&cell)));
        cell
    }

    /// Sets a new variable or a plain scalar, and says whether it was one of those.
    #[inline]
    pub(crate) fn write(&mut self, name: &Value, value: &Value) -> bool {
        let member = self.members.get_or_insert_with(name, || Member::Plain(Value::EMPTY));
        member.modify(|old| *old = value.clone()).is_some()
    }

    /// Unsets a variable that has no cell, and says whether it was one.
    pub(crate) fn remove_plain(&mut self, name: &Value) -> bool {
        self.members.remove_if(name, |member| member.cell().is_none()).is_some()
    }

    /// Forgets the cell of that name if it is vacant and nothing else holds it.
    pub(crate) fn release(&mut self, name: &Value) {
        self.members.remove_if(name, |member| member.cell().is_some_and(is_garbage));
    }
}
