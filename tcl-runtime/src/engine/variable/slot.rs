//! Slots: the numbered variables of a frame, and the quick ways to use them.
//!
//! Each quick method handles a set, untraced variable and declines anything else. The caller then
//! takes the general path through `access`, which also words the errors.

use std::cell::Cell;
use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

use super::{Array, Owner, State, Var, VarCell, follow};
use crate::value::{Repr, Value};

/// Where code keeps a variable whose name it knew when it was lowered.
pub struct Slot(Cell<Held>);

/// What a slot holds.
#[derive(Clone)]
pub(crate) enum Held {
    /// A scalar that nothing else refers to.
    Value(Value),
    /// The frame's own variable, once it is an array, is traced or has been linked to.
    Own(VarCell),
    /// A link to another variable.
    Link(VarCell),
    /// A variable that lives outside the slots, once its name has been looked up.
    Found(VarCell),
    /// A variable that lives outside the slots.
    Elsewhere,
    /// A local that is not set.
    Unset,
}

impl Held {
    #[inline(always)]
    fn cell(&self) -> Option<&VarCell> {
        match self {
            Held::Own(cell) | Held::Link(cell) | Held::Found(cell) => Some(cell),
            _ => None,
        }
    }

    /// Whether it is a local that owns no memory, and so can be overwritten without a drop.
    #[inline(always)]
    fn is_bare(&self) -> bool {
        matches!(self, Held::Unset)
            || matches!(self, Held::Value(it) if !matches!(it.0, Repr::Object(_)))
    }
}

impl Slot {
    #[inline]
    pub(crate) const fn new(held: Held) -> Slot {
        Slot(Cell::new(held))
    }

    /// Lends out the contents, which `work` must not reach in any other way. Where it only looks,
    /// this compiles to plain loads, with no flag to check as a `RefCell` would have.
    #[inline(always)]
    fn with<T>(&self, work: impl FnOnce(&mut Held) -> T) -> T {
        // Without a drop on the way out of a panic, it can stay in registers.
        let mut held = ManuallyDrop::new(self.0.replace(Held::Unset));
        let result = work(&mut held);
        self.fill(ManuallyDrop::into_inner(held));
        result
    }

    /// Overwrites a slot that [is bare](Slot::is_bare).
    #[inline(always)]
    pub(crate) fn fill(&self, held: Held) {
        mem::forget(self.0.replace(held));
    }

    #[inline]
    pub(crate) fn replace(&self, held: Held) -> Held {
        self.0.replace(held)
    }

    pub(crate) fn held(&self) -> Held {
        self.with(|held| held.clone())
    }

    /// Whether it is a local that owns no memory.
    #[inline(always)]
    pub(crate) fn is_bare(&self) -> bool {
        self.with(|held| held.is_bare())
    }

    /// Whether it is a local with no value, no trace and no link.
    #[inline(always)]
    pub(crate) fn is_unset(&self) -> bool {
        self.with(|held| matches!(held, Held::Unset))
    }

    /// Whether it stands for a variable that has not been looked up.
    #[inline(always)]
    pub(crate) fn is_elsewhere(&self) -> bool {
        self.with(|held| matches!(held, Held::Elsewhere))
    }

    /// Whether it is a local that has never needed a cell.
    #[inline(always)]
    pub(crate) fn has_no_cell(&self) -> bool {
        self.with(|held| matches!(held, Held::Value(_) | Held::Unset))
    }

    /// Whether it is such a local, or an untraced array that has no other name.
    #[inline(always)]
    pub(crate) fn is_private(&self) -> bool {
        self.with(|held| match held {
            Held::Own(cell) if Rc::strong_count(cell) == 1 => {
                cell.try_borrow().is_ok_and(|var| var.array().is_some() && var.is_untraced())
            }
            _ => matches!(held, Held::Value(_) | Held::Unset),
        })
    }

    /// The value of a local that has never needed a cell.
    #[inline(always)]
    pub(crate) fn value(&self) -> Option<Value> {
        self.with(|held| if let Held::Value(value) = held { Some(value.clone()) } else { None })
    }

    /// The value of a local that holds a small integer.
    #[inline(always)]
    pub(crate) fn int(&self) -> Option<i64> {
        self.with(|held| if let Held::Value(value) = held { value.small_int() } else { None })
    }

    /// The cell that was found by name, if the name must still mean it. Links are followed.
    pub(crate) fn found(&self) -> Option<VarCell> {
        let Held::Found(cell) = self.held() else { return None };
        let is_current = cell.borrow().is_set() && !cell.borrow().orphaned;
        is_current.then(|| follow(cell))
    }

    /// Looks at the value of a plain scalar.
    #[inline(always)]
    pub(crate) fn read<T>(&self, look: impl FnOnce(&Value) -> T) -> Option<T> {
        self.with(|held| match held {
            Held::Value(value) => Some(look(value)),
            held => held.cell()?.try_borrow().ok()?.plain().map(look),
        })
    }

    /// Changes the value of a plain scalar in place.
    #[inline(always)]
    pub(crate) fn modify<T>(&self, change: impl FnOnce(&mut Value) -> T) -> Option<T> {
        self.with(
            #[inline(always)]
            |held| match held {
                Held::Value(value) => Some(change(value)),
                held => held.cell()?.try_borrow_mut().ok()?.plain_mut().map(change),
            },
        )
    }

    /// Sets a plain scalar or an unset local, or else hands the value back.
    #[inline(always)]
    pub(crate) fn write(&self, mut value: Value) -> Result<(), Value> {
        if self.is_bare() {
            self.fill(Held::Value(value));
            return Ok(());
        }
        self.modify(|old| mem::swap(old, &mut value)).ok_or(value)
    }

    /// Empties it at the end of its frame. The cell of the frame's own variable is handed over.
    #[inline(always)]
    pub(crate) fn release(&self) -> Option<VarCell> {
        let mut held = ManuallyDrop::new(self.replace(Held::Unset));
        if let Held::Value(value) = &mut *held {
            drop(mem::take(value));
        } else if let Held::Link(_) = *held {
            if let Held::Link(cell) = ManuallyDrop::into_inner(held) {
                drop(cell);
            }
        } else if !matches!(*held, Held::Unset) {
            return own_cell(ManuallyDrop::into_inner(held));
        }
        None
    }

    /// Unsets a scalar that nothing else refers to, and says whether it was one.
    pub(crate) fn clear(&self) -> bool {
        self.with(|held| matches!(held, Held::Value(_)).then(|| *held = Held::Unset).is_some())
    }

    /// Works on an array that has no trace of its own.
    #[inline(always)]
    pub(crate) fn array<T>(&self, work: impl FnOnce(&mut Array, Owner) -> Option<T>) -> Option<T> {
        self.with(
            #[inline(always)]
            |held| {
                let mut var = held.cell()?.try_borrow_mut().ok()?;
                let owner = var.owner.of_elements();
                work(var.plain_array()?, owner)
            },
        )
    }

    /// The cell of a local, which is made now if it had none. Links are followed.
    #[inline(always)]
    pub(crate) fn share(&self) -> Option<VarCell> {
        self.with(|held| match held {
            Held::Own(cell) | Held::Link(cell) => Some(follow(Rc::clone(cell))),
            Held::Found(_) | Held::Elsewhere => None,
            Held::Value(_) | Held::Unset => Some(promote(held)),
        })
    }

    /// Makes the slot a link, if it is unset or a link, or else hands the target back.
    #[inline(always)]
    pub(crate) fn link(&self, target: VarCell) -> Result<(), VarCell> {
        if self.is_unset() {
            self.fill(Held::Link(target));
            return Ok(());
        }
        self.relink(target)
    }

    #[inline(never)]
    fn relink(&self, target: VarCell) -> Result<(), VarCell> {
        let old = self.with(|held| match held {
            Held::Link(old) => Ok(mem::replace(old, target)),
            _ => Err(target),
        });
        old.map(drop)
    }
}

#[inline(never)]
fn own_cell(held: Held) -> Option<VarCell> {
    if let Held::Own(cell) = held { Some(cell) } else { None }
}

/// Moves a local into a cell.
#[inline(never)]
fn promote(held: &mut Held) -> VarCell {
    let state = match held {
        Held::Value(value) => State::Scalar(mem::take(value)),
        _ => State::Unset,
    };
    let cell = Var::cell(Owner::Frame, state);
    *held = Held::Own(Rc::clone(&cell));
    cell
}
