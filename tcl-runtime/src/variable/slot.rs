//! Slots: the numbered variables of a frame, and the quick ways to use them.
//!
//! Each quick method handles a set, untraced variable and declines anything else. The caller then
//! takes the general path through `access`, which also words the errors.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Owner, State, Var, VarCell, follow};
use crate::value::Value;

/// Where code keeps a variable whose name it knew when it was lowered.
pub(crate) struct Slot(RefCell<Held>);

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
    #[inline]
    fn cell(&self) -> Option<&VarCell> {
        match self {
            Held::Own(cell) | Held::Link(cell) | Held::Found(cell) => Some(cell),
            _ => None,
        }
    }
}

impl Slot {
    #[inline]
    pub(crate) const fn new(held: Held) -> Slot {
        Slot(RefCell::new(held))
    }

    #[inline]
    pub(crate) fn replace(&self, held: Held) -> Held {
        self.0.replace(held)
    }

    #[inline]
    pub(crate) fn held_mut(&mut self) -> &mut Held {
        self.0.get_mut()
    }

    pub(crate) fn held(&self) -> Held {
        self.0.borrow().clone()
    }

    /// The cell that was found by name, if the name must still mean it. Links are followed.
    pub(crate) fn found(&self) -> Option<VarCell> {
        let Held::Found(cell) = &*self.0.borrow() else { return None };
        let var = cell.borrow();
        (var.is_set() && !var.orphaned).then(|| follow(Rc::clone(cell)))
    }

    /// Whether it is a local with no value, no trace and no link.
    #[inline]
    pub(crate) fn is_unset(&self) -> bool {
        matches!(*self.0.borrow(), Held::Unset)
    }

    /// Looks at the value of a plain scalar.
    #[inline]
    pub(crate) fn read<T>(&self, look: impl FnOnce(&Value) -> T) -> Option<T> {
        match &*self.0.try_borrow().ok()? {
            Held::Value(value) => Some(look(value)),
            held => held.cell()?.try_borrow().ok()?.plain().map(look),
        }
    }

    /// Changes the value of a plain scalar in place.
    #[inline]
    pub(crate) fn modify<T>(&self, change: impl FnOnce(&mut Value) -> T) -> Option<T> {
        match &mut *self.0.try_borrow_mut().ok()? {
            Held::Value(value) => Some(change(value)),
            held => held.cell()?.try_borrow_mut().ok()?.plain_mut().map(change),
        }
    }

    /// Sets a plain scalar or an unset local, or else hands the value back.
    #[inline]
    pub(crate) fn write(&self, value: Value) -> Result<(), Value> {
        let Ok(mut held) = self.0.try_borrow_mut() else { return Err(value) };
        match &mut *held {
            Held::Value(old) => *old = value,
            // Forgetting `Unset` frees nothing, and spares a call to its drop code.
            unset @ Held::Unset => std::mem::forget(std::mem::replace(unset, Held::Value(value))),
            Held::Own(cell) | Held::Link(cell) | Held::Found(cell) => {
                let Ok(mut var) = cell.try_borrow_mut() else { return Err(value) };
                let Some(old) = var.plain_mut() else { return Err(value) };
                *old = value;
            }
            Held::Elsewhere => return Err(value),
        }
        Ok(())
    }

    /// Looks at an element, or at its absence, in an untraced array.
    #[inline]
    pub(crate) fn element<T>(
        &self,
        key: &Value,
        look: impl FnOnce(Option<&VarCell>) -> Option<T>,
    ) -> Option<T> {
        let held = self.0.try_borrow().ok()?;
        let var = held.cell()?.try_borrow().ok()?;
        look(var.plain_array()?.elements.get(key))
    }

    /// The cell of a local, which is made now if it had none. Links are followed.
    #[inline]
    pub(crate) fn share(&self) -> Option<VarCell> {
        let held = &mut *self.0.borrow_mut();
        match held {
            Held::Own(cell) | Held::Link(cell) => Some(follow(Rc::clone(cell))),
            Held::Found(_) | Held::Elsewhere => None,
            Held::Value(value) => {
                let state = State::Scalar(std::mem::take(value));
                Some(promote(held, state))
            }
            Held::Unset => Some(promote(held, State::Unset)),
        }
    }

    /// Makes the slot a link, if it is unset or a link, or else hands the target back.
    #[inline]
    pub(crate) fn link(&self, target: VarCell) -> Result<(), VarCell> {
        match &mut *self.0.borrow_mut() {
            unset @ Held::Unset => std::mem::forget(std::mem::replace(unset, Held::Link(target))),
            Held::Link(old) => *old = target,
            _ => return Err(target),
        }
        Ok(())
    }
}

fn promote(held: &mut Held, state: State) -> VarCell {
    let cell = Var::cell(Owner::Frame, state);
    *held = Held::Own(Rc::clone(&cell));
    cell
}
