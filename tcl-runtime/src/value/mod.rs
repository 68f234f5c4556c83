//! Tcl values.
//!
//! Every value is a string, and may also be read as a number, a list, a dictionary or a script.
//! Numbers and single characters sit inline in the 16 bytes of a [`Value`]. Anything else is a
//! shared [`Object`], which remembers each form that it has been read in. Changing a value changes
//! its object in place if nothing else holds it, and a copy otherwise.

mod chars;
mod from;
mod join;
mod list;
mod number;
mod object;
mod print;
mod table;
#[cfg(test)]
mod tests;
mod text;

use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::{any::Any, fmt};

pub(crate) use number::{Numeric, integer_too_large};
use object::Form;
pub(crate) use object::Object;
pub(crate) use table::{Key, Table};
pub(crate) use text::{Text, is_same_text, precision, set_precision};

use crate::exception::Outcome;

/// A Tcl value.
///
/// `Display` gives its string, and two values are equal when their strings are. Cloning is cheap.
#[derive(Clone, Default)]
pub struct Value(pub(crate) Repr);

/// Every payload is one integer-like word, so that a value travels in two registers.
#[derive(Clone, Default)]
pub(crate) enum Repr {
    #[default]
    Empty,
    Int(i64),
    /// The bits of an `f64`.
    Double(u64),
    /// One Unicode scalar value that is not an ASCII digit.
    Char(u64),
    Object(Rc<Object>),
}

const _: () = assert!(size_of::<Option<Value>>() <= 16);

/// The entries of a dictionary.
pub(crate) type Dict = Table<Value>;

impl Value {
    /// The empty string, which is also the empty list and the empty dictionary.
    pub(crate) const EMPTY: Value = Value(Repr::Empty);

    #[inline]
    fn object(&self) -> Option<&Object> {
        match &self.0 {
            Repr::Object(object) => Some(object),
            _ => None,
        }
    }

    /// The object, if nothing else can see a change to it.
    #[inline]
    fn unshared(&mut self) -> Option<&mut Object> {
        match &mut self.0 {
            Repr::Object(object) => Rc::get_mut(object),
            _ => None,
        }
    }

    /// The form that the value was made from or first read in.
    #[inline]
    fn first_form(&self) -> Option<&Form> {
        self.object()?.form.get()
    }

    /// What an earlier [`Value::cached`] made of this value.
    #[inline]
    pub(crate) fn peek_cached<T: 'static>(&self) -> Option<&T> {
        self.object()?.find(|form| match form {
            Form::Cached(any) => any.downcast_ref(),
            _ => None,
        })
    }

    /// The `T` that `make` derives from this value's string, made once if the value has an object.
    pub(crate) fn cached<T: 'static>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        self.recall().unwrap_or_else(|| self.remember(make()))
    }

    /// Like [`Value::cached`], for a `T` that the string may not describe.
    pub(crate) fn try_cached<T: 'static>(
        &self,
        make: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<Rc<T>> {
        self.recall().map_or_else(|| Ok(self.remember(make()?)), Ok)
    }

    #[inline]
    fn find_cached<T: 'static>(&self) -> Option<&Rc<dyn Any>> {
        self.object()?.find(|form| match form {
            Form::Cached(any) if any.is::<T>() => Some(any),
            _ => None,
        })
    }

    #[inline]
    fn recall<T: 'static>(&self) -> Option<Rc<T>> {
        Rc::clone(self.find_cached::<T>()?).downcast().ok()
    }

    fn remember<T: 'static>(&self, made: T) -> Rc<T> {
        let made = Rc::new(made);
        if let Some(object) = self.object() {
            object.add(Form::Cached(made.clone()));
        }
        made
    }

    /// A test for being equal to this value, which is quicker than `==` when it is used often.
    pub(crate) fn matcher(&self) -> impl Fn(&Value) -> bool {
        let text = self.text();
        let int = self.small_int().or_else(|| tcl_syntax::number::canonical_int(&text));
        move |other| match other.0 {
            Repr::Int(other) => int == Some(other),
            _ => *other == *text,
        }
    }

    /// Whether the two share one object, or are the same integer or character.
    #[inline]
    pub(crate) fn is_identical(&self, other: &Value) -> bool {
        match (&self.0, &other.0) {
            (Repr::Int(a), Repr::Int(b)) => a == b,
            (Repr::Char(a), Repr::Char(b)) => a == b,
            (Repr::Object(a), Repr::Object(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    #[inline(never)]
    fn same_text(&self, other: &Value) -> bool {
        match (&self.0, &other.0) {
            (Repr::Object(a), Repr::Object(b)) => is_same_text(a.text(), b.text()),
            (Repr::Empty, _) => other.is_empty(),
            (_, Repr::Empty) => self.is_empty(),
            (Repr::Int(_), Repr::Char(_)) | (Repr::Char(_), Repr::Int(_)) => false,
            _ => *self.text() == *other.text(),
        }
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Value) -> bool {
        match (&self.0, &other.0) {
            (Repr::Int(a), Repr::Int(b)) => a == b,
            (Repr::Char(a), Repr::Char(b)) => a == b,
            (Repr::Object(a), Repr::Object(b)) if Rc::ptr_eq(a, b) => true,
            (Repr::Int(_) | Repr::Double(_) | Repr::Char(_), Repr::Empty) => false,
            _ => self.same_text(other),
        }
    }
}

impl Eq for Value {}

impl PartialEq<str> for Value {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        if other.is_empty() { self.is_empty() } else { *self.text() == *other }
    }
}

impl PartialEq<&str> for Value {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text().hash(state);
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.text())
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&*self.text(), out)
    }
}
