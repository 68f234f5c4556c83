//! Indices into lists and strings: `3`, `2+1`, `end`, `end-1`.

use crate::list::is_space;
use crate::number::{self, Number};

/// A position, which need not lie inside the list or string that it is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    /// An offset from the first item.
    Start(i32),
    /// An offset from the last item.
    End(i32),
}

impl Index {
    /// Reads an index.
    pub fn parse(text: &str) -> Option<Index> {
        if let Some(offset) = text.strip_prefix("end") {
            return Some(Index::End(if offset.is_empty() { 0 } else { signed_offset(offset)? }));
        }
        if matches!(text, "e" | "en") {
            return Some(Index::End(0));
        }
        if let Some(int) = integer(text) {
            return Some(Index::Start(int));
        }
        let text = text.trim_start_matches(|c| u8::try_from(c).is_ok_and(is_space));
        let operator = 1 + text.bytes().skip(1).position(|byte| matches!(byte, b'+' | b'-'))?;
        if is_space(text.as_bytes()[operator - 1]) {
            return None;
        }
        let (base, offset) = text.split_at(operator);
        Some(Index::Start(integer(base)?.wrapping_add(signed_offset(offset)?)))
    }

    /// The position that this index names when the last item is at `end`.
    #[inline]
    pub fn resolve(self, end: i64) -> i64 {
        match self {
            Index::Start(offset) => offset.into(),
            Index::End(offset) => end.saturating_add(offset.into()),
        }
    }

    /// tclsh's message for `text` that is not an index.
    pub fn complaint(text: &str) -> String {
        let octal = number::is_bad_octal(text.strip_prefix("end-").unwrap_or(text));
        let hint = if octal { " (looks like invalid octal number)" } else { "" };
        format!("bad index \"{text}\": must be integer?[+-]integer? or end?[+-]integer?{hint}")
    }
}

/// Narrows an integer as Tcl does: anything whose magnitude fits 32 bits, wrapped to signed.
#[inline]
pub fn narrow(int: i64) -> Option<i32> {
    (int.unsigned_abs() <= u64::from(u32::MAX)).then_some(int as i32)
}

fn integer(text: &str) -> Option<i32> {
    match number::parse(text)? {
        Number::Int(int) => narrow(int),
        _ => None,
    }
}

fn signed_offset(text: &str) -> Option<i32> {
    match text.as_bytes() {
        [_, next, ..] if is_space(*next) => None,
        [b'+', ..] => integer(&text[1..]),
        [b'-', ..] => integer(&text[1..]).map(i32::wrapping_neg),
        _ => None,
    }
}
