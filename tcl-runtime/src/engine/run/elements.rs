//! Array elements.
//!
//! A key comes in the parts that it was written in, so that `$grid($x,$y)` is looked up without
//! making a value of the key. That is made only for a new element, a trace or an error.

use tcl_syntax::lower::Change;

use super::{Bound, Run, Step};
use crate::engine::variable::{Array, Member, Slot, change};
use crate::value::{Key, Outcome, Repr, Value, size};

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

/// The quick ways to use an element. Each declines one that has a trace or would give an error.
impl Slot {
    /// Works on an array that has no trace of its own, with the key that `parts` spell.
    #[inline(always)]
    pub(super) fn keyed<T>(
        &self,
        parts: &[Value],
        work: impl FnOnce(&mut Array, Key) -> Option<T>,
    ) -> Option<T> {
        match parts {
            [only] if let Some(key) = Key::inline(only) => self.array(
                #[inline(always)]
                |array, _| work(array, key),
            ),
            _ => self.keyed_by_text(parts, work),
        }
    }

    #[inline(never)]
    fn keyed_by_text<T>(
        &self,
        parts: &[Value],
        work: impl FnOnce(&mut Array, Key) -> Option<T>,
    ) -> Option<T> {
        self.array(
            #[inline(always)]
            |array, _| {
                Key::of_parts(
                    parts,
                    #[inline(always)]
                    |key| work(array, key),
                )?
            },
        )
    }

    /// The value of an element that has no cell, in an array that serves as a list. This calls nothing.
    #[inline(always)]
    fn counted(&self, parts: &[Value]) -> Option<Value> {
        let [Value(Repr::Int(key))] = parts else { return None };
        self.array(
            #[inline(always)]
            |array, _| match array.elements.members_mut().counted(*key)? {
                Member::Plain(value) => Some(value.clone()),
                Member::Cell(_) => None,
            },
        )
    }

    #[inline(always)]
    pub(super) fn element(&self, parts: &[Value]) -> Option<Value> {
        self.keyed(
            parts,
            #[inline(always)]
            |array, key| array.elements.members().at(key)?.plain(),
        )
    }

    #[inline(always)]
    pub(super) fn set_element(&self, parts: &[Value], value: &Value) -> Option<()> {
        self.keyed(
            parts,
            #[inline(always)]
            |array, key| match array.elements.members_mut().at_mut(key) {
                Some(member) => member.modify(|old| *old = value.clone()),
                None => array.add(key, parts, value.clone()),
            },
        )
    }

    #[inline(always)]
    pub(super) fn change_element(
        &self,
        how: Change,
        parts: &[Value],
        args: &[Value],
    ) -> Option<Outcome> {
        self.keyed(
            parts,
            #[inline(always)]
            |array, key| match array.elements.members_mut().at_mut(key) {
                Some(member) => member.modify(
                    #[inline(always)]
                    |value| change::apply(how, value, args).map(|()| value.clone()),
                ),
                None if how == Change::Lset => None,
                None => match change::first(how, args) {
                    Ok(value) => array.add(key, parts, value.clone()).map(|()| Ok(value)),
                    failure => Some(failure),
                },
            },
        )
    }

    #[inline(always)]
    pub(super) fn has_element(&self, parts: &[Value]) -> Option<bool> {
        self.keyed(
            parts,
            #[inline(always)]
            |array, key| match array.elements.members_mut().at_mut(key) {
                Some(member) => member.modify(|_| true),
                None => Some(false),
            },
        )
    }
}

impl Run<'_> {
    /// `$name(key)`.
    #[inline(never)]
    pub fn get_element(&self, array: Bound, parts: &[Value]) -> Step {
        match array.0.counted(parts) {
            Some(value) => Ok(value),
            None => self.get_any_element(array, parts),
        }
    }

    #[inline(never)]
    fn get_any_element(&self, array: Bound, parts: &[Value]) -> Step {
        array.0.element(parts).map_or_else(|| self.read(array, parts), Ok)
    }

    /// `set name(key) value`.
    #[inline(never)]
    pub fn set_element(&self, array: Bound, parts: &[Value], value: Value) -> Step {
        match array.0.set_element(parts, &value) {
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
        match array.0.change_element(how, parts, args) {
            Some(outcome) => self.step(outcome),
            None => self.change_any(how, array, parts, args),
        }
    }

    /// `info exists name(key)`.
    #[inline(never)]
    pub fn has_element(&self, array: Bound, parts: &[Value]) -> Step<bool> {
        match array.0.has_element(parts) {
            Some(has) => Ok(has),
            None if array.0.has_no_cell() => Ok(false),
            None => self.exists_any(array, parts),
        }
    }
}
