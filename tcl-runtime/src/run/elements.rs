//! Array elements.
//!
//! A key comes in the parts that it was written in, so that `$grid($x,$y)` is looked up without
//! making a value of the key. That is made only for a new element, a trace or an error.

use tcl_syntax::lower::Change;

use super::{Bound, Run, Step};
use crate::value::Value;
use crate::variable::{Array, Owner, VarCell, change};

/// What a quick look at an array found.
enum Look<T> {
    /// A plain scalar, and what was made of it.
    Plain(T),
    Absent,
    /// Something for the general path.
    Other,
}

impl Array {
    /// The element with this key, or `None` if the key is too long to be joined on the stack.
    #[inline(always)]
    fn element(&self, key: &[Value]) -> Option<Option<&VarCell>> {
        match key {
            [whole] => Some(self.elements.get(whole)),
            parts => Value::with_joined(parts, |text| self.elements.get_str(text)),
        }
    }
}

/// Works on the value of an element, if neither it nor its array has a trace.
#[inline(always)]
fn look<T>(array: Bound, key: &[Value], work: impl FnOnce(&mut Value) -> T) -> Look<T> {
    let found = array.0.array(|array, _| match array.element(key)? {
        Some(cell) => cell.try_borrow_mut().ok()?.plain_mut().map(work).map(Look::Plain),
        None => Some(Look::Absent),
    });
    found.unwrap_or(Look::Other)
}

impl Run<'_> {
    /// `$name(key)`.
    #[inline(never)]
    pub fn get_element(&self, array: Bound, key: &[Value]) -> Step {
        match look(array, key, |value| value.clone()) {
            Look::Plain(value) => Ok(value),
            _ => self.read(array, key),
        }
    }

    /// `set name(key) value`.
    #[inline(never)]
    pub fn set_element(&self, array: Bound, key: &[Value], value: Value) -> Step {
        match look(array, key, |old| *old = value.clone()) {
            Look::Plain(()) => Ok(value),
            Look::Absent => self.add_element(array, key, value),
            Look::Other => self.write(array, key, value),
        }
    }

    /// As [`Run::change`], for an element.
    #[inline(never)]
    pub fn change_element(&self, how: Change, array: Bound, key: &[Value], args: &[Value]) -> Step {
        match look(array, key, |value| change::apply(how, value, args).map(|()| value.clone())) {
            Look::Plain(outcome) => self.step(outcome),
            Look::Absent if how != Change::Lset => {
                self.add_element(array, key, self.step(change::first(how, args))?)
            }
            _ => self.change_any(how, array, key, args),
        }
    }

    /// `info exists name(key)`.
    #[inline(never)]
    pub fn has_element(&self, array: Bound, key: &[Value]) -> bool {
        match look(array, key, |_| ()) {
            Look::Plain(()) => true,
            Look::Absent => false,
            Look::Other => !array.0.is_unset() && self.exists_any(array, key),
        }
    }

    /// Adds an element that has just been found absent.
    #[inline(never)]
    fn add_element(&self, array: Bound, key: &[Value], value: Value) -> Step {
        let key = self.step(Value::join(key))?;
        array.0.array(|array: &mut Array, owner: Owner| {
            array.searches = None;
            Some(array.elements.add_scalar(key, owner, value.clone()))
        });
        Ok(value)
    }
}
