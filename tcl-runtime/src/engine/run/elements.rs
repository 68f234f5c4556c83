//! Array elements.
//!
//! A key comes in the parts that it was written in, so that `$grid($x,$y)` is looked up without
//! making a value of the key. That is made only for a new element, a trace or an error.

use tcl_syntax::lower::Change;

use super::{Bound, Run, Step};
use crate::engine::variable::{Array, Member, change};
use crate::value::{Key, Value, size};

/// Works on an array that has no trace of its own, with the key that `parts` spell.
#[inline(always)]
fn keyed<T>(
    array: Bound,
    parts: &[Value],
    work: impl FnOnce(&mut Array, Key) -> Option<T>,
) -> Option<T> {
    array.0.array(|array, _| Key::of_parts(parts, |key| work(array, key))?)
}

impl Array {
    /// Adds the element that a search has just found absent.
    #[inline(never)]
    fn add(&mut self, key: Key, parts: &[Value], value: Value) -> Option<()> {
        let name = match (key, parts) {
            (_, [whole]) => key.stored(whole),
            (Key::Text(text), _) if text.len() > size::size_limit() => return None,
            _ => key.to_value(),
        };
        self.searches = None;
        self.elements.members_mut().add(key, name, Member::Plain(value));
        Some(())
    }
}

impl Run<'_> {
    /// `$name(key)`.
    #[inline(never)]
    pub fn get_element(&self, array: Bound, parts: &[Value]) -> Step {
        match keyed(array, parts, |array, key| array.elements.members().at(key)?.plain()) {
            Some(value) => Ok(value),
            None => self.read(array, parts),
        }
    }

    /// `set name(key) value`.
    #[inline(never)]
    pub fn set_element(&self, array: Bound, parts: &[Value], value: Value) -> Step {
        let set = |array: &mut Array, key: Key| match array.elements.members_mut().at_mut(key) {
            Some(member) => member.modify(|old| *old = value.clone()),
            None => array.add(key, parts, value.clone()),
        };
        match keyed(array, parts, set) {
            Some(()) => Ok(value),
            None => self.write(array, parts, value),
        }
    }

    /// As [`Run::change`], for an element.
    #[inline(never)]
    pub fn change_element(
        &self,
        how: Change,
        array: Bound,
        parts: &[Value],
        args: &[Value],
    ) -> Step {
        let apply = |value: &mut Value| change::apply(how, value, args).map(|()| value.clone());
        let change = |array: &mut Array, key: Key| match array.elements.members_mut().at_mut(key) {
            Some(member) => member.modify(apply),
            None if how == Change::Lset => None,
            None => match change::first(how, args) {
                Ok(value) => array.add(key, parts, value.clone()).map(|()| Ok(value)),
                failure => Some(failure),
            },
        };
        match keyed(array, parts, change) {
            Some(outcome) => self.step(outcome),
            None => self.change_any(how, array, parts, args),
        }
    }

    /// `info exists name(key)`.
    #[inline(never)]
    pub fn has_element(&self, array: Bound, parts: &[Value]) -> bool {
        let has = |array: &mut Array, key: Key| match array.elements.members_mut().at_mut(key) {
            Some(member) => member.modify(|_| true),
            None => Some(false),
        };
        keyed(array, parts, has)
            .unwrap_or_else(|| !array.0.is_unset() && self.exists_any(array, parts))
    }
}
