//! Joining the strings of several values, as a word with substitutions does.

use arrayvec::ArrayString;
use compact_str::CompactString;

use super::text::character;
use super::{Repr, Value};
use crate::exception::Outcome;
use crate::limits;

/// Text up to this long is put together on the stack.
const SHORT: usize = 96;

impl Value {
    /// The strings of `parts`, one after another.
    pub(crate) fn join(parts: &[Value]) -> Outcome {
        match parts {
            // `$list[set list {}]` must give the list itself, so that it can be changed in place.
            [only] | [only, Value(Repr::Empty)] | [Value(Repr::Empty), only] => Ok(only.clone()),
            [Value(Repr::Char(code)), Value(Repr::Int(int @ 1..))] if *code == u64::from(b'-') => {
                Ok((-int).into())
            }
            _ => match Value::with_joined(parts, |text| (text.len(), Value::from(text))) {
                Some((size, joined)) => limits::check_size(size).map(|()| joined),
                None => join_long(parts),
            },
        }
    }

    /// Gives `work` the joined text of `parts`, if it is short and needs no list to be printed.
    #[inline(always)]
    pub(crate) fn with_joined<T>(parts: &[Value], work: impl FnOnce(&str) -> T) -> Option<T> {
        let mut text = ArrayString::new();
        fill(&mut text, parts).map(|()| work(&text))
    }
}

#[inline(never)]
fn fill(text: &mut ArrayString<SHORT>, parts: &[Value]) -> Option<()> {
    for part in parts {
        match part.0 {
            Repr::Empty => {}
            Repr::Char(code) => text.try_push(character(code)).ok()?,
            Repr::Int(digit @ 0..10) => text.try_push(char::from(b'0' + digit as u8)).ok()?,
            Repr::Int(int) => text.try_push_str(itoa::Buffer::new().format(int)).ok()?,
            Repr::Double(_) => text.try_push_str(&part.text()).ok()?,
            Repr::Object(_) => text.try_push_str(part.existing_text()?).ok()?,
        }
    }
    Some(())
}

#[inline(never)]
fn join_long(parts: &[Value]) -> Outcome {
    let mut least = 0;
    for part in parts {
        least += part.least_text_length()?;
        limits::check_size(least)?;
    }
    let mut text = CompactString::with_capacity(least + parts.len());
    parts.iter().for_each(|part| part.write_to(&mut text));
    limits::check_size(text.len()).map(|()| text.into())
}
