//! Making values from Rust's types, each in the smallest representation that has the same string.

use std::borrow::Cow;
use std::fmt::Display;
use std::rc::Rc;

use compact_str::CompactString;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use tcl_syntax::number::{self, Number};

use super::{Dict, Form, Packed, Repr, Value};

impl Value {
    /// The string with one character for each of `bytes`.
    pub(crate) fn from_bytes(bytes: Vec<u8>) -> Value {
        match bytes[..] {
            [] => Value::EMPTY,
            [byte] => char::from(byte).into(),
            _ => Value::from_form(Form::Bytes(Box::new(bytes))),
        }
    }

    /// The string that has been put together from the bytes of others.
    pub(crate) fn from_utf8(bytes: Vec<u8>) -> Value {
        String::from_utf8(bytes).unwrap_or_default().into()
    }

    /// A value whose text is written when it is first read.
    pub(crate) fn lazy(text: Rc<dyn Display>) -> Value {
        Value::from_form(Form::Lazy(text))
    }

    /// `text` without an object, if it needs none.
    #[inline(never)]
    pub(super) fn inline(text: &str) -> Option<Value> {
        match Packed::new(text).and_then(Packed::short) {
            Some(short) => Some(short.into()),
            None => Value::character_or_integer(text),
        }
    }

    /// `text`, with an object unless it is one character or an integer.
    #[inline(always)]
    pub(crate) fn never_short(text: &str) -> Value {
        match text.as_bytes() {
            [b'-' | b'0'..=b'9', ..] | [] | [_] | [128..=255, ..] => Value::maybe_inline(text),
            _ => Value::copy_of(text),
        }
    }

    #[inline(never)]
    fn copy_of(text: &str) -> Value {
        Value::from_text(text.into())
    }

    #[inline(never)]
    fn maybe_inline(text: &str) -> Value {
        Value::character_or_integer(text).unwrap_or_else(|| Value::copy_of(text))
    }

    #[inline(always)]
    fn character_or_integer(text: &str) -> Option<Value> {
        if text.len() <= char::MAX.len_utf8() {
            let mut chars = text.chars();
            match (chars.next(), chars.next()) {
                (None, _) => return Some(Value::EMPTY),
                (Some(only), None) => return Some(only.into()),
                _ => {}
            }
        }
        number::canonical_int(text).map(Value::from)
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(int: i64) -> Value {
        Value(Repr::Int(int))
    }
}

impl From<i32> for Value {
    #[inline]
    fn from(int: i32) -> Value {
        i64::from(int).into()
    }
}

impl From<usize> for Value {
    #[inline]
    fn from(count: usize) -> Value {
        i64::try_from(count).map_or_else(|_| Value::from_big(count.into()), Value::from)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        i64::from(truth).into()
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(double: f64) -> Value {
        Value(Repr::Double(double.to_bits()))
    }
}

impl From<char> for Value {
    #[inline]
    fn from(c: char) -> Value {
        Value(c.to_digit(10).map_or(Repr::Char(c.into()), |digit| Repr::Int(digit.into())))
    }
}

impl From<&str> for Value {
    #[inline(never)]
    fn from(text: &str) -> Value {
        Packed::new(text)
            .and_then(Packed::short)
            .map_or_else(|| Value::never_short(text), Value::from)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        CompactString::from(text).into()
    }
}

impl From<Cow<'_, str>> for Value {
    fn from(text: Cow<'_, str>) -> Value {
        match text {
            Cow::Borrowed(text) => text.into(),
            Cow::Owned(text) => text.into(),
        }
    }
}

#[doc(hidden)]
impl From<CompactString> for Value {
    fn from(text: CompactString) -> Value {
        Value::inline(&text).unwrap_or_else(|| Value::from_text(text))
    }
}

impl Value {
    #[cold]
    fn from_big(big: BigInt) -> Value {
        big.to_i64().map_or_else(|| Value::from_form(Form::Big(Box::new(big))), Value::from)
    }
}

#[doc(hidden)]
impl From<BigInt> for Value {
    fn from(big: BigInt) -> Value {
        Value::from_big(big)
    }
}

#[doc(hidden)]
impl From<Number> for Value {
    fn from(number: Number) -> Value {
        match number {
            Number::Int(int) => int.into(),
            Number::Big(big) => big.into(),
            Number::Double(double) => double.into(),
        }
    }
}

impl Value {
    #[inline(never)]
    pub(crate) fn from_list(elements: Vec<Value>) -> Value {
        if elements.is_empty() { Value::EMPTY } else { Value::from_form(Form::List(elements)) }
    }

    /// The list of all the elements of `parts`.
    #[inline(always)]
    pub(crate) fn from_parts(parts: &[&[Value]]) -> Value {
        match parts.iter().map(|part| part.len()).sum() {
            0 => Value::EMPTY,
            count => Value::filled_list(count, |elements| {
                parts.iter().for_each(|part| elements.extend_from_slice(part));
            }),
        }
    }

    /// The list of these elements.
    #[inline(never)]
    pub(crate) fn from_slice(elements: &[Value]) -> Value {
        Value::from_parts(&[elements])
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(elements: I) -> Value {
        Vec::from_iter(elements).into()
    }
}

impl From<Dict> for Value {
    #[inline(never)]
    fn from(dict: Dict) -> Value {
        if dict.is_empty() { Value::EMPTY } else { Value::from_form(Form::Dict(Box::new(dict))) }
    }
}
