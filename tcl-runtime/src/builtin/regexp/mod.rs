//! `regexp` and `regsub`.
//!
//! With `-all`, each search starts where the last match ended, or one character later if that was
//! empty, and sees no text before it.

mod regsub;
mod switches;

use std::ops::Range;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::text::regex::{Matcher, Regex, Wanted};
use crate::value::{Exception, Outcome, Value, size};
use switches::Switches;

pub(super) const COMMANDS: &[Builtin] =
    &[Builtin::framed("regexp", regexp), Builtin::framed("regsub", regsub::regsub)];

fn regexp(frame: &Frame, args: &[Value]) -> Outcome {
    let (switches, words) = Switches::parse(args, switches::OF_REGEXP)?;
    if words.len() < if switches.about { 1 } else { 2 } {
        return Err(Exception::wrong_args("regexp"));
    }
    if switches.inline && words.len() != 2 {
        return Err(Exception::error("regexp match variables not allowed when using -inline")
            .with_code(["TCL", "OPERATION", "REGEXP", "MIX_VAR_INLINE"]));
    }
    let regex = Regex::of(&words[0], switches.options)?;
    if switches.about {
        let features = regex.features().map(Value::from).collect();
        return Ok(Value::from_iter([regex.groups().into(), features]));
    }
    search(frame, &regex, &switches, &words[1], &words[2..])
}

fn search(
    frame: &Frame,
    regex: &Regex,
    switches: &Switches,
    string: &Value,
    names: &[Value],
) -> Outcome {
    let reported = if switches.inline { regex.groups() + 1 } else { names.len() };
    let wanted = match reported {
        0 if !switches.all => Wanted::Verdict,
        0 | 1 => Wanted::Whole,
        _ => Wanted::Groups,
    };
    let (whole, start) = (string.try_text()?, switches.start(string));
    // Beyond its end a string is an empty one that does not start a line.
    let is_beyond = start > 0 && start > string.char_count();
    let (text, mut at) = match start {
        0 => (&*whole, 0),
        _ if is_beyond => (" ", 1),
        _ => (&*whole, string.byte_offset(start)),
    };
    let report = |group: Option<Range<usize>>| match group {
        Some(_) if switches.indices && is_beyond => indices(start..start),
        Some(bytes) if switches.indices => {
            indices(string.char_offset(bytes.start)..string.char_offset(bytes.end))
        }
        None if switches.indices => Value::from_iter([-1, -1].map(Value::from)),
        Some(bytes) if bytes.len() == whole.len() => string.clone(),
        Some(bytes) => text[bytes].into(),
        None => Value::EMPTY,
    };
    let tick = || frame.vm().tick().and_then(|()| frame.vm().poll());
    let mut matcher = Matcher::new(regex, text, Some(&tick));
    let (mut count, mut inline, mut copied) = (0usize, Vec::new(), 0);
    while matcher.find(at, wanted)? {
        count += 1;
        for group in (0..reported).filter(|_| switches.inline).map(|group| matcher.group(group)) {
            // Nested groups repeat the text, so the list can be far larger than the string.
            copied += group.as_ref().filter(|_| !switches.indices).map_or(0, Range::len);
            size::check_size(copied)?;
            size::check_elements(inline.len() + 1)?;
            inline.push(report(group));
        }
        size::spend(reported * size_of::<Value>())?;
        for (group, name) in names.iter().enumerate() {
            frame.set(name, report(matcher.group(group)))?;
        }
        match matcher.group(0).filter(|_| switches.all).map(|found| resumption(text, found)) {
            Some(next) if next < text.len() => at = next,
            _ => break,
        }
    }
    Ok(if switches.inline { Value::from_list(inline) } else { count.into() })
}

/// The first and last of some characters.
fn indices(characters: Range<usize>) -> Value {
    Value::from_slice(&[characters.start.into(), (characters.end as i64 - 1).into()])
}

/// Where the search goes on after a match. That is beyond the text if the match was empty there.
#[inline]
fn resumption(text: &str, whole: Range<usize>) -> usize {
    let skipped = || text[whole.end..].chars().next().map_or(1, char::len_utf8);
    whole.end + if whole.is_empty() { skipped() } else { 0 }
}
