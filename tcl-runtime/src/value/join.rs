//! Joining the strings of several values, as a word with substitutions does.

use arrayvec::ArrayString;

use super::{Packed, Repr, Short, Value};
use crate::value::{Outcome, size};

/// Text up to this long is put together on the stack.
const ON_STACK: usize = 96;

impl Value {
    /// The strings of `parts`, one after another.
    pub(crate) fn join(parts: &[Value]) -> Outcome {
        match parts {
            // `$list[set list {}]` must give the list itself, so that it can be changed in place.
            [only] | [only, Value(Repr::Empty)] | [Value(Repr::Empty), only] => Ok(only.clone()),
            [Value(Repr::Char(code)), Value(Repr::Int(int @ 1..))] if *code == u64::from(b'-') => {
                Ok((-int).into())
            }
            _ if let Some(short) = short(parts) => {
                size::check_size(short.len()).map(|()| short.into())
            }
            _ => {
                let mut text = ArrayString::new();
                match fill(&mut text, parts) {
                    Some(()) => size::check_size(text.len()).map(|()| text.as_str().into()),
                    None => join_long(parts),
                }
            }
        }
    }

    /// Adds the strings of `parts`, or fails and adds none.
    pub(crate) fn extend_text(&mut self, parts: &[Value]) -> Outcome<()> {
        match (&self.0, Value::join(parts)?) {
            (_, Value(Repr::Empty)) => Ok(()),
            (Repr::Object(_), rest) => self.append(&rest),
            (_, rest) => Value::join(&[self.clone(), rest]).map(|whole| *self = whole),
        }
    }
}

/// The short text that `parts` spell, if they are all inline.
#[inline(always)]
pub(super) fn short<'v>(parts: impl IntoIterator<Item = &'v Value>) -> Option<Short> {
    Packed::join(parts)?.short()
}

/// Joins `parts`, if they fit and need no list to be printed.
#[inline(never)]
pub(super) fn fill(text: &mut ArrayString<ON_STACK>, parts: &[Value]) -> Option<()> {
    for part in parts {
        match part.0 {
            Repr::Empty => {}
            Repr::Char(code @ ..128) => text.try_push(char::from(code as u8)).ok()?,
            Repr::Int(int @ 0..10_000) => push_digits(text, int as u32)?,
            Repr::Short(ref short) => {
                short.as_bytes().iter().try_for_each(|it| text.try_push((it & 0x7f).into())).ok()?
            }
            Repr::Object(_) => text.try_push_str(part.existing_text()?).ok()?,
            _ => push_any(text, part)?,
        }
    }
    Some(())
}

/// Adds a number of up to four digits, which takes less time than a call to copy them.
#[inline(always)]
fn push_digits(text: &mut ArrayString<ON_STACK>, int: u32) -> Option<()> {
    for unit in [1000, 100, 10, 1] {
        if int >= unit || unit == 1 {
            text.try_push(char::from(b'0' + (int / unit % 10) as u8)).ok()?;
        }
    }
    Some(())
}

#[inline(never)]
fn push_any(text: &mut ArrayString<ON_STACK>, part: &Value) -> Option<()> {
    match part.0 {
        Repr::Int(int) => text.try_push_str(itoa::Buffer::new().format(int)).ok(),
        _ => text.try_push_str(&part.text()).ok(),
    }
}

#[inline(never)]
fn join_long(parts: &[Value]) -> Outcome {
    let mut least = 0;
    for part in parts {
        least += part.least_text_length()?;
        size::check_size(least)?;
    }
    let mut text = String::with_capacity(least + parts.len());
    parts.iter().for_each(|part| text.push_str(&part.text()));
    size::check_size(text.len()).map(|()| text.into())
}
