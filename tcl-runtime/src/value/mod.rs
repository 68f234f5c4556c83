//! Tcl values.
//!
//! Every value is a string, and may also be read as a number, a list, a dictionary or a script.
//! Numbers, single characters and [`Short`] texts sit inline in the 16 bytes of a [`Value`]. Anything
//! else is a shared [`Object`], which remembers each form that it has been read in. Changing a value
//! changes its object in place if nothing else holds it, and a copy otherwise.

mod append;
mod cache;
mod chars;
pub(crate) mod dict;
pub(crate) mod exception;
mod from;
mod held;
mod join;
pub(crate) mod list;
pub(crate) mod math;
mod number;
mod object;
mod print;
mod short;
pub(crate) mod size;
mod spare;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod weight;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

pub(crate) use exception::{Exception, Outcome, error};
pub(crate) use held::Held;
pub(crate) use number::{Numeric, integer_too_large, paid_for};
use object::Form;
pub(crate) use object::Object;
use short::Packed;
pub(crate) use short::Short;
pub(crate) use spare::{forget_spares, room_for};
pub(crate) use table::{Key, Table};
pub(crate) use text::{Text, is_same_text, precision, set_precision};

use crate::limit::{Excess, running, work};

/// A Tcl value.
///
/// `Display` gives its string, and two values are equal when their strings are. Cloning is cheap.
///
/// A list that shares its parts can stand for more text than the size limit allows. Such a value
/// displays as its first few characters and `...`, is equal only to its own clones, and fails to
/// convert to a `String`.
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
    Short(Short),
    /// The [`Value`] drops it, so that it can be recycled.
    Object(ManuallyDrop<Rc<Object>>),
}

const _: () = assert!(size_of::<Option<Value>>() <= 16);

/// The entries of a dictionary.
pub(crate) type Dict = Table<Value, ()>;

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

    /// Whether something else holds its object.
    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        matches!(&self.0, Repr::Object(object) if Rc::strong_count(object) > 1)
    }

    /// The form that the value was made from or first read in.
    #[inline]
    fn first_form(&self) -> Option<&Form> {
        self.object()?.form.get()
    }

    /// Whether the value is a [`Short`] text.
    #[inline]
    pub(crate) fn is_short(&self) -> bool {
        matches!(self.0, Repr::Short(_))
    }

    /// Whether it is inline in the only way that its string can be.
    #[inline(always)]
    fn is_unique(&self) -> bool {
        !matches!(self.0, Repr::Double(_) | Repr::Object(_))
    }

    /// A number that stands for its string, if it is inline in the only way that the string can be.
    #[inline(always)]
    pub(crate) fn inline_bits(&self) -> Option<u64> {
        self.is_unique().then(|| self.payload())
    }

    /// Whether the two share one object, or are the same inline.
    #[inline(always)]
    pub(crate) fn is_identical(&self, other: &Value) -> bool {
        mem::discriminant(&self.0) == mem::discriminant(&other.0)
            && self.payload() == other.payload()
    }

    #[inline(always)]
    fn payload(&self) -> u64 {
        match &self.0 {
            // Less the two counts, this is the word that the `Rc` is, and needs no arm of its own.
            Repr::Object(object) => (Rc::as_ptr(object).addr() - 2 * size_of::<usize>()) as u64,
            Repr::Empty => 0,
            Repr::Int(int) => int.cast_unsigned(),
            Repr::Double(bits) | Repr::Char(bits) => *bits,
            Repr::Short(short) => short.bits(),
        }
    }

    /// Whether the two have the same string. Unlike `==`, it says so if one is too large to read.
    #[inline]
    pub(crate) fn try_eq(&self, other: &Value) -> Outcome<bool> {
        if self.is_identical(other) {
            return Ok(true);
        }
        if self.is_unique() && other.is_unique() { Ok(false) } else { self.try_same_text(other) }
    }

    #[inline(never)]
    fn try_same_text(&self, other: &Value) -> Outcome<bool> {
        Ok(self.compare_texts(other)?)
    }

    #[inline(never)]
    fn same_text(&self, other: &Value) -> bool {
        self.compare_texts(other).map_err(running::fail).unwrap_or(false)
    }

    #[inline(always)]
    fn compare_texts(&self, other: &Value) -> Result<bool, Excess> {
        Ok(match (&self.0, &other.0) {
            (Repr::Object(a), Repr::Object(b))
                if let (Some(a), Some(b)) = (a.text.get(), b.text.get()) =>
            {
                if a.len() == b.len() && a.len() > work::STEP {
                    work::pace(a.len())?;
                }
                is_same_text(a.as_str(), b)
            }
            (Repr::Empty, _) => other.is_empty(),
            (_, Repr::Empty) => self.is_empty(),
            (Repr::Short(short), Repr::Object(object))
            | (Repr::Object(object), Repr::Short(short))
                if let Some(text) = object.text.get() =>
            {
                is_same_text(short.as_bytes(), text)
            }
            _ => self.compare_unprinted(other)?,
        })
    }

    #[inline(never)]
    fn compare_unprinted(&self, other: &Value) -> Result<bool, Excess> {
        // Binary data that is added to between comparisons must not be printed for each.
        let spells =
            |text: Text, bytes: &[u8]| text.chars().eq(bytes.iter().map(|&it| char::from(it)));
        Ok(match (self.pure_bytes(), other.pure_bytes()) {
            (Some(a), Some(b)) => a == b,
            (Some(bytes), None) => spells(other.whole_text()?, bytes),
            (None, Some(bytes)) => spells(self.whole_text()?, bytes),
            (None, None) => *self.whole_text()? == *other.whole_text()?,
        })
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if matches!(self.0, Repr::Object(_))
            && let Repr::Object(object) = mem::take(&mut self.0)
        {
            let object = ManuallyDrop::into_inner(object);
            if Rc::strong_count(&object) == 1 {
                spare::recycle(object);
            }
        }
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Value) -> bool {
        self.is_identical(other)
            || !(self.is_unique() && other.is_unique()) && self.same_text(other)
    }
}

impl Eq for Value {}

impl PartialEq<str> for Value {
    fn eq(&self, other: &str) -> bool {
        match &self.0 {
            Repr::Short(short) => is_same_text(short.as_bytes(), other),
            _ if other.is_empty() => self.is_empty(),
            _ => is_same_text(&*self.text(), other),
        }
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
