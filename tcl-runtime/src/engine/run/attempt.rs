//! The steps of an attempt to work out an expression on plain integers.
//!
//! None has an effect, and each gives `None` for whatever the general code must deal with.

use super::Bound;
use crate::value::Value;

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
