//! The steps of an attempt to do some work on plain numbers.
//!
//! Each gives `None` or `false` for whatever the general code must deal with. Only the last few have
//! effects, and those cannot fail.

use super::Bound;
use super::unshared::Unshared;
use crate::engine::variable::{Held, Member, VarCell};
use crate::value::{Key, Repr, Value};

/// The small integer that a value is known to spell.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn as_integer(value: &Value) -> Option<i64> {
    value.small_int().or_else(|| value.spelt_int())
}

/// The same, if that is its usual spelling.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn as_usual_integer(value: &Value) -> Option<i64> {
    value.small_int()
}

/// The double that a value is.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn as_double(value: &Value) -> Option<f64> {
    if let Repr::Double(bits) = value.0 { Some(f64::from_bits(bits)) } else { None }
}

/// The same, or the nearest to a small integer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn as_real(value: &Value) -> Option<f64> {
    as_double(value).or(value.small_int().map(|int| int as f64))
}

/// The length of a value that is known to be a list.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn known_length(list: &Value) -> Option<i64> {
    Some(list.known_list()?.len() as i64)
}

/// An item of such a value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn known_item(list: &Value, index: i64) -> Option<&Value> {
    list.known_list()?.get(usize::try_from(index).ok()?)
}

/// `a / b`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn checked_div(a: i64, b: i64) -> Option<i64> {
    match b {
        ..=0 => None,
        _ if b & (b - 1) == 0 => Some(a >> b.trailing_zeros()),
        _ if a >= 0 => Some((a.cast_unsigned() / b.cast_unsigned()).cast_signed()),
        _ => Some(a.div_euclid(b)),
    }
}

/// `a % b`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn checked_rem(a: i64, b: i64) -> Option<i64> {
    match b {
        ..=0 => None,
        _ if b & (b - 1) == 0 => Some(a & (b - 1)),
        _ if a >= 0 => Some((a.cast_unsigned() % b.cast_unsigned()).cast_signed()),
        _ => Some(a.rem_euclid(b)),
    }
}

/// `a ** b`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn checked_pow(a: i64, b: i64) -> Option<i64> {
    if b == 2 { a.checked_mul(a) } else { None }
}

/// `a << b`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn checked_shl(a: i64, b: i64) -> Option<i64> {
    if b & !63 == 0 && a << b >> b == a { Some(a << b) } else { None }
}

/// The low bits of `a << b`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn wrapping_shl(a: i64, b: i64) -> Option<i64> {
    if b & !63 == 0 { Some(a << b) } else { None }
}

/// `a >> b`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn checked_shr(a: i64, b: i64) -> Option<i64> {
    if b & !63 == 0 { Some(a >> b) } else { None }
}

impl Bound<'_> {
    /// The value of a plain scalar.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(self) -> Option<Value> {
        self.0.read(Value::clone)
    }

    /// The integer of one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_integer(self) -> Option<i64> {
        self.0.int().or_else(|| self.peek_other_integer())
    }

    #[inline(never)]
    fn peek_other_integer(self) -> Option<i64> {
        self.0.read(as_integer)?
    }
}

impl Unshared {
    /// The value, if it is a scalar.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&self) -> Option<&Value> {
        if let Held::Value(value) = &*self.0 { Some(value) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek_mut(&mut self) -> Option<&mut Value> {
        if let Held::Value(value) = &mut *self.0 { Some(value) } else { None }
    }

    /// The integer that an element holds in its usual spelling.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_element(&self, key: i64) -> Option<i64> {
        let (Held::Own(cell) | Held::Link(cell)) = &*self.0 else { return None };
        integer_at(cell, key)
    }

    /// Whether it is no array.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_be_scalar(&self) -> bool {
        self.peek().is_some() || !self.is_set()
    }

    /// Whether it is a list whose item can be replaced in place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_replace(&mut self, index: i64) -> bool {
        self.item_mut(index).is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item_mut(&mut self, index: i64) -> Option<&mut Value> {
        self.peek_mut()?.sole_list()?.get_mut(usize::try_from(index).ok()?)
    }

    /// Whether it is a list that has room for an item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_grow(&mut self) -> bool {
        self.peek_mut().and_then(Value::roomy_list).is_some()
    }

    /// Sets it, if it [can be a scalar](Unshared::can_be_scalar).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_integer(&mut self, int: i64) {
        match self.peek_mut() {
            Some(old) => *old = int.into(),
            None => *self = Unshared::holding(Held::Value(int.into())),
        }
    }

    /// Makes the change that [`Unshared::can_replace`] has allowed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn replace_item(&mut self, (index, int): (i64, i64)) {
        if let Some(old) = self.item_mut(index) {
            *old = int.into();
        }
    }

    /// Makes the change that [`Unshared::can_grow`] has allowed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_item(&mut self, int: i64) {
        if let Some(items) = self.peek_mut().and_then(Value::sole_list) {
            items.push(int.into());
        }
    }
}

#[inline(never)]
fn integer_at(array: &VarCell, key: i64) -> Option<i64> {
    match array.try_borrow().ok()?.array()?.elements.members().at(Key::Int(key))? {
        Member::Plain(value) => value.small_int(),
        Member::Cell(_) => None,
    }
}
