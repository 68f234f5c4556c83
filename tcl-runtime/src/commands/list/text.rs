//! Between lists and plain text: `concat`, `join` and `split`.

use std::slice;

use compact_str::CompactString;
use smallvec::SmallVec;
use tcl_syntax::list::{self, Protection};

use crate::exception::Outcome;
use crate::limits;
use crate::value::{Short, Value, room_for};

/// `concat`. Values that were built as lists give one that was too.
pub(crate) fn concat(values: &[Value]) -> Outcome {
    if let Some(parts) = as_lists(values) {
        return super::joined(&parts);
    }
    let mut out = CompactString::default();
    for value in values {
        let text = value.try_text()?;
        let text = trim(&text);
        let gap = if out.is_empty() || text.is_empty() { "" } else { " " };
        limits::check_size(out.len() + gap.len() + text.len())?;
        out.push_str(gap);
        out.push_str(text);
    }
    Ok(out.into())
}

/// The elements of each value, if listing them all gives the same text as joining the values.
fn as_lists(values: &[Value]) -> Option<SmallVec<[&[Value]; 4]>> {
    values.iter().find_map(Value::pure_list)?;
    let mut parts = SmallVec::new();
    for value in values.iter().filter(|value| !value.is_empty()) {
        parts.push(match value.pure_list() {
            // A leading `#` is quoted only at the start of a list.
            Some([first, ..]) if !parts.is_empty() && starts_with_hash(first) => return None,
            Some(elements) => elements,
            None if Protection::of(&value.text(), true) == Protection::None => {
                slice::from_ref(value)
            }
            None => return None,
        });
    }
    Some(parts)
}

fn starts_with_hash(value: &Value) -> bool {
    value.pure_list().is_none() && value.pure_dict().is_none() && value.text().starts_with('#')
}

/// Removes the white space around `text`, but not so as to leave a backslash last.
fn trim(text: &str) -> &str {
    let is_space = |c| u8::try_from(c).is_ok_and(list::is_space);
    let text = text.trim_start_matches(is_space);
    let trimmed = text.trim_end_matches(is_space);
    if trimmed.ends_with('\\') { &text[..text.len().min(trimmed.len() + 1)] } else { trimmed }
}

pub(super) fn join(args: &[Value]) -> Outcome {
    let elements = args[0].list()?;
    let separator = args.get(1).map(Value::try_text).transpose()?;
    let separator = separator.as_deref().unwrap_or(" ");
    let [first, rest @ ..] = elements else { return Ok(Value::EMPTY) };
    if rest.is_empty() {
        return Ok(first.clone());
    }
    let mut length = separator.len().saturating_mul(rest.len());
    for element in elements {
        length = length.saturating_add(element.least_text_length()?);
        limits::check_size(length)?;
    }
    let mut out = Vec::with_capacity(length + Short::CAPACITY);
    first.write_to(&mut out);
    for element in rest {
        match separator.as_bytes() {
            &[byte] => out.push(byte),
            bytes => out.extend_from_slice(bytes),
        }
        element.write_to(&mut out);
        limits::check_size(out.len())?;
    }
    Ok(Value::from_utf8(out))
}

pub(super) fn split(args: &[Value]) -> Outcome {
    let text = args[0].try_text()?;
    let separators = args.get(1).map(Value::try_text).transpose()?;
    let separators = separators.as_deref().unwrap_or(" \t\n\r");
    if text.is_empty() {
        return Ok(Value::EMPTY);
    }
    if separators.is_empty() {
        let count = text.chars().count();
        limits::check_elements(count)?;
        let mut elements = room_for(count);
        elements.extend(text.chars().map(Value::from));
        return Ok(elements.into());
    }
    if let &[separator] = separators.as_bytes() {
        return cut(&text, memchr::memchr_iter(separator, text.as_bytes()).map(|at| (at, 1)));
    }
    let mut ascii = [false; 256];
    separators.bytes().filter(u8::is_ascii).for_each(|byte| ascii[usize::from(byte)] = true);
    if separators.is_ascii() {
        let found = text.bytes().enumerate().filter(|&(_, byte)| ascii[usize::from(byte)]);
        return cut(&text, found.map(|(at, _)| (at, 1)));
    }
    let mut others: Vec<char> = separators.chars().filter(|c| !c.is_ascii()).collect();
    others.sort_unstable();
    let separates =
        |c: char| if c.is_ascii() { ascii[c as usize] } else { others.binary_search(&c).is_ok() };
    cut(&text, text.char_indices().filter(|&(_, c)| separates(c)).map(|(at, c)| (at, c.len_utf8())))
}

/// The pieces of `text` between separators, each of which is given as an offset and a length.
fn cut(text: &str, separators: impl Iterator<Item = (usize, usize)> + Clone) -> Outcome {
    let count = separators.clone().count() + 1;
    limits::check_elements(count)?;
    let mut pieces = room_for(count);
    let mut start = 0;
    for (at, length) in separators.chain([(text.len(), 0)]) {
        pieces.push(Value::from(&text[start..at]));
        start = at + length;
    }
    Ok(pieces.into())
}
