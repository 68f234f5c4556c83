//! What a table is searched for: the string of a value, in the form that is quickest to compare.

use std::hash::Hasher;

use foldhash::SharedSeed;
use foldhash::fast::FoldHasher;

use crate::value::{Object, Repr, Value};

/// A key. One that spells an integer or one character is always that variant.
#[derive(Clone, Copy)]
pub(crate) enum Key<'a> {
    Int(i64),
    Char(u64),
    Text(&'a str),
}

/// All of a short key, so that a search need not visit the key itself, or the hash of a long one.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(Rust, packed(4))]
pub(super) struct Print {
    head: u64,
    /// Its low byte is the length of the text, or one of the three below.
    tail: u32,
}

const INT: u32 = 253;
const CHAR: u32 = 254;
const LONG: u32 = 255;

impl Print {
    /// Whether no other key has this print.
    #[inline(always)]
    pub(super) fn is_exact(self) -> bool {
        self.tail != LONG
    }

    #[inline(always)]
    pub(super) fn hash(self) -> u64 {
        hash(|hasher| hasher.write_u128(u128::from(self.tail) << 64 | u128::from(self.head)))
    }
}

#[inline(always)]
fn hash(write: impl FnOnce(&mut FoldHasher)) -> u64 {
    let mut hasher = FoldHasher::with_seed(0, SharedSeed::global_random());
    write(&mut hasher);
    hasher.finish()
}

impl<'a> Key<'a> {
    #[inline(always)]
    pub(crate) fn new(text: &'a str) -> Key<'a> {
        // Most text is plainly no integer and no one character.
        if let [first @ ..128, rest @ ..] = text.as_bytes()
            && !rest.is_empty()
            && !((first.is_ascii_digit() || *first == b'-') && rest.iter().all(u8::is_ascii_digit))
        {
            return Key::Text(text);
        }
        match Value::inline(text) {
            Some(Value(Repr::Int(int))) => Key::Int(int),
            Some(Value(Repr::Char(code))) => Key::Char(code),
            _ => Key::Text(text),
        }
    }

    /// Gives `then` the key that a value spells.
    #[inline(always)]
    pub(super) fn of<T>(value: &Value, then: impl FnOnce(Key<'_>) -> T) -> T {
        let text;
        then(match value.0 {
            Repr::Int(int) => Key::Int(int),
            Repr::Char(code) => Key::Char(code),
            Repr::Object(ref object) => Key::new(object.text()),
            _ => {
                text = value.text();
                Key::new(&text)
            }
        })
    }

    /// Gives `then` the key that `parts` spell together, if that needs no allocation.
    #[inline(always)]
    pub(crate) fn of_parts<T>(parts: &[Value], then: impl FnOnce(Key<'_>) -> T) -> Option<T> {
        let mut joined;
        Some(then(match parts {
            [Value(Repr::Int(int))] => Key::Int(*int),
            [Value(Repr::Char(code))] => Key::Char(*code),
            _ => Key::new(match parts {
                [Value(Repr::Object(object))] => object.try_text().ok()?,
                _ => {
                    joined = Default::default();
                    crate::value::join::fill(&mut joined, parts)?;
                    &joined
                }
            }),
        }))
    }

    /// What the index of a table keeps of it.
    #[inline(always)]
    pub(super) fn print(self) -> Print {
        let bytes = match self {
            Key::Int(int) => return Print { head: int.cast_unsigned(), tail: INT },
            Key::Char(code) => return Print { head: code, tail: CHAR },
            Key::Text(text) => text.as_bytes(),
        };
        // The pieces may overlap. With the length, they still spell the text.
        let length = bytes.len() as u32;
        match (bytes.len(), bytes.first_chunk::<4>(), bytes.last_chunk::<4>()) {
            (..=8, Some(&first), Some(&last)) => {
                let [first, last] = [first, last].map(|it| u64::from(u32::from_le_bytes(it)));
                Print { head: first << 32 | last, tail: length }
            }
            (..=11, _, Some(&last)) if let Some(&first) = bytes.first_chunk() => Print {
                head: u64::from_le_bytes(first),
                tail: u32::from_le_bytes(last) & !0xff | length,
            },
            (..4, ..) => Print {
                head: bytes.iter().fold(0, |head, &it| head << 8 | u64::from(it)),
                tail: length,
            },
            _ => Print { head: hash(|hasher| hasher.write(bytes)), tail: LONG },
        }
    }

    /// One byte, which tells most of a handful of keys apart.
    #[inline(always)]
    pub(super) fn tag(self) -> u8 {
        match self {
            Key::Int(int) => int as u8,
            Key::Char(code) => code as u8,
            Key::Text(text) => match text.as_bytes() {
                [first, .., last] => (first << 3 ^ last).wrapping_add((text.len() * 37) as u8),
                _ => 0,
            },
        }
    }

    /// `value`, which this key was made from, as it is stored.
    #[inline]
    pub(crate) fn stored(self, value: &Value) -> Value {
        match (self, &value.0) {
            (Key::Text(_), Repr::Object(_)) => value.clone(),
            // The text of a double would follow `tcl_precision`.
            _ => self.to_value(),
        }
    }

    #[inline]
    pub(crate) fn to_value(self) -> Value {
        match self {
            Key::Int(int) => int.into(),
            Key::Char(code) => Value(Repr::Char(code)),
            Key::Text("") => Value::EMPTY,
            Key::Text(text) => Value::from_object(Object::with_text(text.into())),
        }
    }
}
