//! `string first`, `string last`, `string wordstart` and `string wordend`.

use memchr::memmem;

use super::position;
use crate::text::unicode::Class;
use crate::value::{Outcome, Value};

/// Text up to this long is searched sooner than a searcher is prepared.
const SHORT_TEXT: usize = 64;

pub(super) fn first(args: &[Value]) -> Outcome {
    let (needle, haystack) = (&args[0], &args[1]);
    let start = args.get(2).map_or(Ok(0), |index| position(haystack, index))?;
    let start = usize::try_from(start).unwrap_or(0);
    if let Some(haystack) = haystack.pure_bytes() {
        let bytes = needle.exact_bytes()?;
        return Ok(index_of(bytes.and_then(|needle| find(&needle, haystack, start))));
    }
    let start = if start == 0 { 0 } else { haystack.byte_offset(start) };
    let found = find(needle.try_text()?.as_bytes(), haystack.try_text()?.as_bytes(), start);
    Ok(index_of(found.map(|at| haystack.char_offset(at))))
}

fn find(needle: &[u8], haystack: &[u8], start: usize) -> Option<usize> {
    let rest = haystack.get(start..)?;
    let found = match needle {
        [] => None,
        &[byte] => memchr::memchr(byte, rest),
        _ if rest.len() <= SHORT_TEXT => rest.windows(needle.len()).position(|it| fits(it, needle)),
        _ => memmem::find(rest, needle),
    };
    Some(start + found?)
}

pub(super) fn last(args: &[Value]) -> Outcome {
    let (needle, haystack) = (args[0].try_text()?, &args[1]);
    let text = haystack.try_text()?;
    let end = match args.get(2) {
        Some(index) => haystack.byte_offset(super::span(0, position(haystack, index)?).end),
        None => text.len(),
    };
    let found = match needle.as_bytes() {
        [] => None,
        &[byte] => memchr::memrchr(byte, &text.as_bytes()[..end]),
        needle if end <= SHORT_TEXT => {
            text.as_bytes()[..end].windows(needle.len()).rposition(|it| fits(it, needle))
        }
        needle => memmem::rfind(&text.as_bytes()[..end], needle),
    };
    Ok(index_of(found.map(|at| haystack.char_offset(at))))
}

#[inline(always)]
fn fits(window: &[u8], needle: &[u8]) -> bool {
    window.first() == needle.first() && window == needle
}

fn index_of(found: Option<usize>) -> Value {
    found.map_or(Value::from(-1), Value::from)
}

pub(super) fn wordstart(args: &[Value]) -> Outcome {
    let string = &args[0];
    let at = usize::try_from(position(string, &args[1])?).unwrap_or(0);
    let after = string.char_count().min(at + 1);
    let before = &string.text()[..string.byte_offset(after)];
    Ok(after.saturating_sub(word_length(before.chars().rev())).into())
}

pub(super) fn wordend(args: &[Value]) -> Outcome {
    let string = &args[0];
    let at = usize::try_from(position(string, &args[1])?).unwrap_or(0);
    let rest = &string.text()[string.byte_offset(at)..];
    Ok(string.char_count().min(at + word_length(rest.chars())).into())
}

/// A word is a run of word characters, or any one other character.
fn word_length(chars: impl Iterator<Item = char>) -> usize {
    chars.take_while(|&c| Class::WORD.contains(c)).count().max(1)
}
