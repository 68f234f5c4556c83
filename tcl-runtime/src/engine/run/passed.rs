//! Elements that sealed code passes by name.
//!
//! The callee can reach neither the array nor another name for the element. So the value is moved out
//! for the length of the call, and the callee takes it for a scalar like any other.

use std::mem;

use super::unshared::{Called, Unshared};
use super::{Run, Step};
use crate::engine::variable::{Action, Array, Held, Member, Missing, Name, Place, Slot, State};
use crate::value::{Key, Value};

/// An element that is out of its array.
pub struct Element {
    /// What the callee is given.
    pub variable: Unshared,
    /// Its place in the array's table.
    place: usize,
}

impl Element {
    #[inline(always)]
    fn take(array: &mut Array, key: Key) -> Option<Element> {
        let members = array.elements.members_mut();
        let place = members.search(key)?;
        let held = match members.in_place(place)? {
            Member::Plain(value) => Held::Value(mem::take(value)),
            Member::Cell(cell) => match &mut cell.borrow_mut().state {
                State::Scalar(value) => Held::Value(mem::take(value)),
                _ => Held::Unset,
            },
        };
        Some(Element { variable: Unshared::holding(held), place })
    }

    /// Ends the call.
    #[inline(never)]
    pub fn put_back(self, array: &mut Unshared) {
        let Held::Value(value) = self.variable.settled().into_held() else { return };
        array.as_slot(|slot| {
            slot.array(|array, _| {
                match array.elements.members_mut().in_place(self.place)? {
                    Member::Plain(old) => *old = value,
                    Member::Cell(cell) => cell.borrow_mut().state = State::Scalar(value),
                }
                Some(())
            })
        });
    }
}

impl Run<'_> {
    /// Takes an element out. If the variable is no array, the callee's link will fail.
    #[inline(never)]
    pub fn take_element(
        &self,
        array: &mut Unshared,
        name: &Called,
        parts: &[Value],
    ) -> Step<Element> {
        array.as_slot(|slot| match slot.keyed(parts, Element::take) {
            Some(element) => Ok(element),
            None => self.take_new_element(slot, name, parts),
        })
    }

    #[inline(never)]
    fn take_new_element(&self, slot: &Slot, name: &Called, parts: &[Value]) -> Step<Element> {
        let (base, key) = (name.text().into(), self.step(Value::join(parts))?);
        self.step(key.as_key())?;
        let made = match slot.value().map_or_else(|| slot.share(), |_| None) {
            Some(cell) => Place::within(cell, Some(&key), true).map(drop),
            None => Err(Missing::NotArray),
        };
        if let Err(missing) = made {
            self.frame
                .vm()
                .raise(Name { base: &base, key: Some(&key) }.missing(Action::Access, missing));
        }
        let taken = slot.array(|array, _| Key::of(&key, |key| Element::take(array, key)));
        Ok(taken.unwrap_or(Element { variable: Unshared::UNLINKED, place: 0 }))
    }
}
