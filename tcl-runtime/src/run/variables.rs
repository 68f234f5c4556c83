//! Variables by number.
//!
//! Each method first tries the slot's quick way, and otherwise does what the command of that name
//! would do.

use tcl_syntax::lower::{Change, LinkKind, Local};

use super::Run;
use crate::exception::Outcome;
use crate::frame::bad_level;
use crate::value::{Repr, Value};
use crate::variable::{Action, Held, Missing, Name, Place, Scope, Slot, VarCell, change, follow};

impl Run<'_> {
    /// `$name`.
    #[inline]
    pub fn get(&self, local: Local) -> Outcome {
        match self.slot(local).and_then(|slot| slot.read(Value::clone)) {
            Some(value) => Ok(value),
            None => self.read(local, None),
        }
    }

    /// `set name value`, where the result is not wanted.
    #[inline]
    pub fn store(&self, local: Local, value: Value) -> Outcome<()> {
        let refused = match self.slot(local) {
            Some(slot) => slot.write(value),
            None => Err(value),
        };
        refused.or_else(|value| self.store_slowly(local, value))
    }

    /// `set name value`.
    pub fn set(&self, local: Local, value: Value) -> Outcome {
        match self.slots[local.0].write(value.clone()) {
            Ok(()) => Ok(value),
            Err(_) => self.write(local, None, value),
        }
    }

    /// `incr name amount`.
    #[inline]
    pub fn incr(&self, local: Local, amount: Value) -> Outcome {
        let sum = self.slot(local).and_then(|slot| slot.modify(|value| add_to(value, &amount))?);
        match sum {
            Some(sum) => Ok(sum.into()),
            None => self.incr_slowly(local, amount),
        }
    }

    /// `$name(key)`.
    pub fn get_element(&self, array: Local, key: Value) -> Outcome {
        match self.slots[array.0].element(&key, |cell| cell?.borrow().plain().cloned()) {
            Some(value) => Ok(value),
            None => self.read(array, Some(&key)),
        }
    }

    /// `set name(key) value`.
    pub fn set_element(&self, array: Local, key: Value, value: Value) -> Outcome {
        let assign = |old: &mut Value| *old = value.clone();
        match self.slots[array.0].element(&key, |cell| cell?.borrow_mut().plain_mut().map(assign)) {
            Some(()) => Ok(value),
            None => self.write(array, Some(&key), value),
        }
    }

    /// `append`, `lappend` and the other commands that change a variable in place.
    pub fn change(&self, how: Change, local: Local, key: Option<Value>, args: &[Value]) -> Outcome {
        let slot = self.slots[local.0];
        let apply = |value: &mut Value| change::apply(how, value, args).map(|()| value.clone());
        let quick = match &key {
            Some(key) => slot.element(key, |cell| cell?.borrow_mut().plain_mut().map(apply)),
            None if slot.is_unset() && how != Change::Lset => {
                return self.set(local, apply(&mut change::initial(how))?);
            }
            None => slot.modify(apply),
        };
        quick.unwrap_or_else(|| {
            let name = self.name(local, key.as_ref());
            self.frame.change_found(how, name, |create| self.locate(local, name, create), args)
        })
    }

    /// `info exists`.
    pub fn exists(&self, local: Local, key: Option<Value>) -> bool {
        let slot = self.slots[local.0];
        let quick = match &key {
            _ if slot.is_unset() => Some(false),
            None => slot.read(|_| true),
            Some(key) => slot.element(key, |cell| match cell {
                Some(cell) => cell.borrow().plain().map(|_| true),
                None => Some(false),
            }),
        };
        quick.unwrap_or_else(|| {
            let name = self.name(local, key.as_ref());
            self.locate(local, name, false).is_ok_and(|place| place.exists(self.frame, name))
        })
    }

    /// `lassign`.
    pub fn assign(&self, list: Value, locals: &[Local]) -> Outcome {
        let items = list.list()?;
        self.assign_items(locals, items, 0)?;
        Ok(items.get(locals.len()..).map_or(Value::EMPTY, |rest| rest.to_vec().into()))
    }

    /// Gives variables the items from `start` on, or the empty string where there are too few.
    #[inline]
    pub fn assign_items(&self, locals: &[Local], items: &[Value], start: usize) -> Outcome<()> {
        for (offset, local) in locals.iter().enumerate() {
            self.store(*local, items.get(start + offset).cloned().unwrap_or_default())?;
        }
        Ok(())
    }

    /// One link of `upvar`, `global` or `variable`.
    pub fn link(&self, kind: LinkKind, target: Value, local: Local) -> Outcome<()> {
        let frame = self.frame;
        let target = match kind {
            LinkKind::Caller => {
                frame.caller().ok_or_else(|| bad_level(1))?.link_target(&target, Scope::Frame)?
            }
            LinkKind::Global => frame.link_target(&target, Scope::Namespace(frame.vm().global()))?,
            LinkKind::Namespace => frame.declare(&target, Action::Access)?,
        };
        let refused = self.slots[local.0].link(target);
        refused.or_else(|target| frame.link(self.name(local, None).base, target))
    }

    /// The slot of a variable. It always has one, but this way needs no code to panic with.
    #[inline]
    pub(super) fn slot(&self, local: Local) -> Option<&Slot> {
        self.slots.get(local.0).copied()
    }

    #[inline(never)]
    fn store_slowly(&self, local: Local, value: Value) -> Outcome<()> {
        self.write(local, None, value).map(drop)
    }

    #[inline(never)]
    fn incr_slowly(&self, local: Local, amount: Value) -> Outcome {
        self.change(Change::Incr, local, None, &[amount])
    }

    #[inline(never)]
    fn read(&self, local: Local, key: Option<&Value>) -> Outcome {
        let name = self.name(local, key);
        name.readable(self.locate(local, name, false))?.read(self.frame, name)
    }

    #[inline(never)]
    fn write(&self, local: Local, key: Option<&Value>, value: Value) -> Outcome {
        let name = self.name(local, key);
        let place = self.locate(local, name, true).map_err(|it| name.missing(Action::Set, it))?;
        place.write(self.frame, name, value)
    }

    fn name<'n>(&'n self, local: Local, key: Option<&'n Value>) -> Name<'n> {
        Name { base: &self.code.layout.names()[local.0], key }
    }

    fn locate(&self, local: Local, name: Name, create: bool) -> Result<Place, Missing> {
        Place::within(self.cell(local, name.base, create)?, name.key, create)
    }

    /// The cell of a variable. One that lives outside the slots is noted in its slot for next time.
    pub(super) fn cell(&self, local: Local, name: &Value, create: bool) -> Result<VarCell, Missing> {
        let slot = self.slots[local.0];
        if let Some(cell) = slot.share().or_else(|| slot.found()) {
            return Ok(cell);
        }
        let found = self.frame.find_outside_slots(name, Scope::Frame, create)?;
        slot.replace(if found.lasting { Held::Found(found.cell.clone()) } else { Held::Elsewhere });
        Ok(follow(found.cell))
    }
}

/// Adds one small integer to another in place.
#[inline]
fn add_to(value: &mut Value, amount: &Value) -> Option<i64> {
    let (Repr::Int(int), Repr::Int(amount)) = (&mut value.0, &amount.0) else { return None };
    *int = int.checked_add(*amount)?;
    Some(*int)
}
