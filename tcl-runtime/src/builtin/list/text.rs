//! Between lists and plain text: `join` and `split`.

use crate::value::{Outcome, Short, Value, room_for, size};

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
        size::check_size(length)?;
    }
    let mut out = Vec::with_capacity(length + Short::CAPACITY);
    first.write_to(&mut out);
    for element in rest {
        match separator.as_bytes() {
            &[byte] => out.push(byte),
            bytes => out.extend_from_slice(bytes),
        }
        element.write_to(&mut out);
        size::check_size(out.len())?;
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
        size::check_elements(count)?;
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
    size::check_elements(count)?;
    let mut pieces = room_for(count);
    let mut start = 0;
    for (at, length) in separators.chain([(text.len(), 0)]) {
        pieces.push(Value::from(&text[start..at]));
        start = at + length;
    }
    Ok(pieces.into())
}
