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
    #[inline]
    pub fn parse(text: &(impl AsRef<[u8]> + ?Sized)) -> Option<Index> {
        match text.as_ref() {
            b"end" | b"en" | b"e" => Some(Index::End(0)),
            [b'e', b'n', b'd', offset @ ..] => signed_offset(offset).map(Index::End),
            text => integer(text).or_else(|| sum(text)).map(Index::Start),
        }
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

#[inline]
fn integer(text: &[u8]) -> Option<i32> {
    if let &[digit @ b'0'..=b'9'] = text {
        return Some((digit - b'0').into());
    }
    match number::parse(str::from_utf8(text).ok()?)? {
        Number::Int(int) => narrow(int),
        _ => None,
    }
}

fn sum(text: &[u8]) -> Option<i32> {
    let text = &text[text.iter().position(|&byte| !is_space(byte))?..];
    let operator = 1 + text[1..].iter().position(|byte| matches!(byte, b'+' | b'-'))?;
    let (base, offset) = text.split_at(operator);
    if is_space(base[operator - 1]) {
        return None;
    }
    Some(integer(base)?.wrapping_add(signed_offset(offset)?))
}

#[inline]
fn signed_offset(text: &[u8]) -> Option<i32> {
    match text {
        [_, next, ..] if is_space(*next) => None,
        [b'+', digits @ ..] => integer(digits),
        [b'-', digits @ ..] => integer(digits).map(i32::wrapping_neg),
        _ => None,
    }
}
