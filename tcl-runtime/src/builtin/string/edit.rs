//! The subcommands that join, repeat, reverse and cut strings.

use compact_str::CompactString;

use super::{position, span};
use crate::text::unicode::Class;
use crate::value::{Outcome, Value, size};

pub(super) fn cat(args: &[Value]) -> Outcome {
    if args.iter().all(|part| part.pure_bytes().is_none()) {
        return Value::join(args);
    }
    let mut joined = Value::EMPTY;
    args.iter().try_for_each(|part| joined.append(part))?;
    Ok(joined)
}

pub(super) fn repeat(args: &[Value]) -> Outcome {
    let count = usize::try_from(args[1].int32()?).unwrap_or(0);
    if count == 1 {
        return Ok(args[0].clone());
    }
    if let Some(bytes) = args[0].pure_bytes() {
        size::check_size(bytes.len().saturating_mul(count))?;
        return Ok(Value::from_bytes(bytes.repeat(count)));
    }
    let text = args[0].try_text()?;
    size::check_size(text.len().saturating_mul(count))?;
    Ok(str::repeat(&text, count).into())
}

pub(super) fn replace(args: &[Value]) -> Outcome {
    let string = &args[0];
    let (first, last) = (position(string, &args[1])?, position(string, &args[2])?);
    if last < first || last < 0 || first >= string.char_count() as i64 {
        return Ok(string.clone());
    }
    let removed = span(first, last);
    let text = string.try_text()?;
    let before = &text[..string.byte_offset(removed.start)];
    let after = &text[string.byte_offset(removed.end)..];
    let nothing = Value::EMPTY;
    let middle = args.get(3).unwrap_or(&nothing).try_text()?;
    let length = before.len() + middle.len() + after.len();
    size::check_size(length)?;
    let mut result = CompactString::with_capacity(length);
    result.extend([before, &middle, after]);
    Ok(result.into())
}

pub(super) fn reverse(args: &[Value]) -> Outcome {
    if let Some(bytes) = args[0].pure_bytes() {
        return Ok(Value::from_bytes(bytes.iter().rev().copied().collect()));
    }
    let text = args[0].try_text()?;
    if text.is_ascii() {
        return Ok(Value::from_utf8(text.bytes().rev().collect()));
    }
    let mut reversed = String::with_capacity(text.len());
    reversed.extend(text.chars().rev());
    Ok(reversed.into())
}

#[derive(Clone, Copy, PartialEq)]
enum Ends {
    Left,
    Right,
    Both,
}

pub(super) fn trim(args: &[Value]) -> Outcome {
    trim_ends(args, Ends::Both)
}

pub(super) fn trimleft(args: &[Value]) -> Outcome {
    trim_ends(args, Ends::Left)
}

pub(super) fn trimright(args: &[Value]) -> Outcome {
    trim_ends(args, Ends::Right)
}

fn trim_ends(args: &[Value], ends: Ends) -> Outcome {
    // A short text has no white space.
    if let [only] = args
        && only.is_short()
    {
        return Ok(only.clone());
    }
    let text = args[0].try_text()?;
    let kept = match args.get(1) {
        None => without(&text, ends, |c| c == '\0' || Class::SPACE.contains(c)),
        Some(unwanted) => {
            let unwanted = unwanted.try_text()?;
            if unwanted.len() <= 64 {
                without(&text, ends, |c| unwanted.chars().any(|other| other == c))
            } else {
                let unwanted: foldhash::HashSet<char> = unwanted.chars().collect();
                without(&text, ends, |c| unwanted.contains(&c))
            }
        }
    };
    Ok(if kept.len() == text.len() { args[0].clone() } else { kept.into() })
}

fn without(text: &str, ends: Ends, unwanted: impl Fn(char) -> bool) -> &str {
    let text = if ends == Ends::Right { text } else { text.trim_start_matches(&unwanted) };
    if ends == Ends::Left { text } else { text.trim_end_matches(&unwanted) }
}
