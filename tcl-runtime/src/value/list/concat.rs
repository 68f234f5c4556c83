//! `concat`, which joins lists as text.

use std::slice;

use compact_str::CompactString;
use smallvec::SmallVec;
use tcl_syntax::list::{self, Protection};

use crate::value::{Outcome, Value, size};

/// The most room that is set aside before the size limit has been asked.
const MOST_FORESEEN: usize = 4096;

/// `concat`. Values that were built as lists give one that was too.
pub(crate) fn concat(values: &[Value]) -> Outcome {
    if let Some(parts) = as_lists(values) {
        return super::joined(&parts);
    }
    let expected = values.iter().map(|value| value.existing_text().map_or(1, str::len) + 1);
    let mut out =
        CompactString::with_capacity(expected.fold(0, usize::saturating_add).min(MOST_FORESEEN));
    for value in values {
        let text = value.try_text()?;
        let text = trim(&text);
        let gap = if out.is_empty() || text.is_empty() { "" } else { " " };
        size::check_size(out.len() + gap.len() + text.len())?;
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
            None if is_bare(value) => slice::from_ref(value),
            None => return None,
        });
    }
    Some(parts)
}

fn is_bare(value: &Value) -> bool {
    value.try_text().is_ok_and(|text| Protection::of(&text, true) == Protection::None)
}

fn starts_with_hash(value: &Value) -> bool {
    let is_nested = value.pure_list().is_some() || value.pure_dict().is_some();
    !is_nested && value.try_text().map_or(true, |text| text.starts_with('#'))
}

/// Removes the white space around `text`, but not so as to leave a backslash last.
fn trim(text: &str) -> &str {
    let is_space = |c| u8::try_from(c).is_ok_and(list::is_space);
    let text = text.trim_start_matches(is_space);
    let trimmed = text.trim_end_matches(is_space);
    if trimmed.ends_with('\\') { &text[..text.len().min(trimmed.len() + 1)] } else { trimmed }
}
