//! Variables by name, as commands use them.

use std::rc::Rc;

use tcl_syntax::name;

use super::{Action, Missing, Name, Place, Scope, Slot, VarCell};
use crate::engine::Frame;
use crate::value::{Outcome, Value};

impl Name<'_> {
    /// Gives `work` the parts of a name that may be written `array(key)`.
    pub(crate) fn parse<T>(written: &Value, work: impl FnOnce(Name) -> T) -> T {
        let parts = written.inline_bits().map_or_else(|| split(written), |_| None);
        work(
            parts
                .as_ref()
                .map_or(Name::whole(written), |Parts([base, key])| Name { base, key: Some(key) }),
        )
    }
}

/// The array and the key in the name of an element.
#[derive(Clone)]
struct Parts([Value; 2]);

#[inline(never)]
fn split(written: &Value) -> Option<Parts> {
    let text = written.can_be_key().then(|| written.text()).filter(|it| it.ends_with(')'))?;
    if let Some(known) = written.peek_cached::<Parts>() {
        return Some(known.clone());
    }
    let (base, key) = name::split_element(&text)?;
    let parts = Parts([base.into(), key.into()]);
    // Such a name is slow to look up, and its array's part will remember the answer.
    if base.starts_with("::") {
        written.cached(|| parts.clone());
    }
    Some(parts)
}

impl Frame<'_> {
    /// The value of a variable or element.
    pub(crate) fn get(&self, name: &Value) -> Outcome {
        self.get_through(self.slot(name), name)
    }

    /// As [`Frame::get`], with the name's [`Frame::slot`] found already.
    #[inline]
    pub(crate) fn get_through(&self, slot: Option<&Slot>, name: &Value) -> Outcome {
        match slot.and_then(|slot| slot.read(Value::clone)) {
            Some(value) => Ok(value),
            None => self.get_by_lookup(name),
        }
    }

    #[inline(never)]
    fn get_by_lookup(&self, name: &Value) -> Outcome {
        self.read_unslotted(name).map_or_else(|| Name::parse(name, |name| self.read(name)), Ok)
    }

    /// Sets a variable or element, and gives the value that its traces left.
    pub(crate) fn set(&self, name: &Value, value: Value) -> Outcome {
        self.set_through(self.slot(name), name, value)
    }

    /// As [`Frame::set`], with the name's [`Frame::slot`] found already.
    #[inline]
    pub(crate) fn set_through(&self, slot: Option<&Slot>, name: &Value, value: Value) -> Outcome {
        let is_written = match slot {
            Some(slot) => slot.write(value.clone()).is_ok(),
            None => name.can_be_key() && self.write_unslotted(name, &value),
        };
        if is_written { Ok(value) } else { self.set_by_lookup(name, value) }
    }

    #[inline(never)]
    fn set_by_lookup(&self, name: &Value, value: Value) -> Outcome {
        Name::parse(name, |name| self.write(name, value))
    }

    /// The value of an element.
    pub(crate) fn get_element(&self, array: &Value, key: &Value) -> Outcome {
        self.read(Name { base: array, key: Some(key) })
    }

    /// Sets an element.
    pub(crate) fn set_element(&self, array: &Value, key: &Value, value: Value) -> Outcome {
        self.write(Name { base: array, key: Some(key) }, value)
    }

    /// `info exists`.
    pub(crate) fn exists(&self, name: &Value) -> bool {
        match self.slot(name) {
            Some(slot) if slot.is_unset() => false,
            Some(slot) if slot.read(|_| ()).is_some() => true,
            _ => Name::parse(name, |name| self.name_exists(name)),
        }
    }

    /// Unsets a variable or element.
    pub(crate) fn unset(&self, name: &Value) -> Outcome<()> {
        Name::parse(name, |name| self.unset_name(name))
    }

    /// As [`Frame::unset`], where it need not exist.
    pub(crate) fn discard(&self, name: &Value) {
        if !self.slot(name).is_some_and(Slot::is_unset) {
            Name::parse(name, |name| self.discard_name(name));
        }
    }

    /// The place that a name means, made if need be.
    pub(crate) fn place(&self, name: Name, action: Action) -> Outcome<Place> {
        self.locate(name, Scope::Frame, true).map_err(|missing| name.missing(action, missing))
    }

    /// The place that a name means.
    pub(crate) fn locate(&self, name: Name, scope: Scope, create: bool) -> Result<Place, Missing> {
        Place::within(self.find(name.base, scope, create)?, name.key, create)
    }

    pub(crate) fn read(&self, name: Name) -> Outcome {
        let base = self.find(name.base, Scope::Frame, false);
        let plain = |base: &VarCell| match name.key.filter(|key| key.can_be_key()) {
            Some(key) => base.borrow_mut().plain_array()?.elements.members().get(key)?.plain(),
            None => None,
        };
        if let Some(value) = base.as_ref().ok().and_then(plain) {
            return Ok(value);
        }
        name.readable(base.and_then(|base| Place::within(base, name.key, false)))?.read(self, name)
    }

    pub(crate) fn write(&self, name: Name, value: Value) -> Outcome {
        self.place(name, Action::Set)?.write(self, name, value)
    }

    pub(crate) fn name_exists(&self, name: Name) -> bool {
        self.locate(name, Scope::Frame, false).is_ok_and(|place| place.exists(self, name))
    }

    pub(crate) fn unset_name(&self, name: Name) -> Outcome<()> {
        self.remove(name).map_err(|missing| name.missing(Action::Unset, missing))?
    }

    pub(crate) fn discard_name(&self, name: Name) {
        if let Ok(outcome) = self.remove(name) {
            self.vm().ignore(outcome);
        }
    }

    /// Unsets what a name means, if it can be found.
    fn remove(&self, name: Name) -> Result<Outcome<()>, Missing> {
        if name.key.is_none() && self.slot(name.base).is_some_and(Slot::clear) {
            return Ok(Ok(()));
        }
        if let Some(key) = name.key
            && let Ok(base) = self.find(name.base, Scope::Frame, false)
            && base.borrow_mut().plain_array().is_some_and(|array| array.remove_plain(key))
        {
            return Ok(Ok(()));
        }
        let place = self.locate(name, Scope::Frame, false)?;
        // An element that was made only for the array's read traces is not there to be unset.
        let is_phantom = place.array.is_some()
            && Rc::strong_count(&place.cell) == 2
            && place.cell.borrow().is_vacant();
        let outcome = if is_phantom { Err(Missing::Element) } else { Ok(place.unset(self, name)) };
        let Place { array, cell } = place;
        drop(cell);
        match array.zip(name.key) {
            Some((array, key)) => {
                if let Some(array) = array.borrow_mut().array_mut() {
                    array.elements.release(key);
                }
            }
            None => self.namespace().variables.borrow_mut().release(name.base),
        }
        outcome
    }
}

impl Name<'_> {
    /// Words a failed lookup as the error of a read.
    pub(crate) fn readable(self, found: Result<Place, Missing>) -> Outcome<Place> {
        found.map_err(|missing| match missing {
            Missing::Element => Action::Read.classify(self.missing(Action::Read, missing)),
            _ => self.missing(Action::Read, missing),
        })
    }
}
