//! `regexp` and `regsub`.
//!
//! With `-all`, each search starts where the last match ended, or one character later if that was
//! empty, and sees no text before it.

mod regsub;
mod switches;

use std::ops::Range;

use crate::command::Builtin;
use crate::exception::{Exception, Outcome};
use crate::frame::Frame;
use crate::limits;
use crate::regex::{Matcher, Regex, Wanted};
use crate::value::Value;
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
    let (string, names) = (&words[1], &words[2..]);
    let text = string.try_text()?;
    let reported = if switches.inline { regex.groups() + 1 } else { names.len() };
    let wanted = match reported {
        0 if !switches.all => Wanted::Verdict,
        0 | 1 => Wanted::Whole,
        _ => Wanted::Groups,
    };
    let start = switches.start(string);
    let mut at = if start == 0 { 0 } else { string.byte_offset(start) };
    let excess = if start == 0 { 0 } else { start.saturating_sub(string.char_count()) };
    // Beyond its end a string is an empty one that does not start a line.
    let searched = if excess > 0 { " " } else { &*text };
    at = if excess > 0 { searched.len() } else { at };
    let report = |group: Option<Range<usize>>| match group {
        Some(_) if excess > 0 && switches.indices => indices(start..start),
        Some(bytes) if switches.indices => {
            indices(string.char_offset(bytes.start)..string.char_offset(bytes.end))
        }
        None if switches.indices => Value::from_iter([-1, -1].map(Value::from)),
        Some(bytes) if bytes.len() == text.len() => string.clone(),
        Some(bytes) => searched[bytes].into(),
        None => Value::EMPTY,
    };
    let mut matcher = Matcher::new(&regex, searched, Some(frame.vm()));
    let (mut count, mut inline, mut bytes) = (0usize, Vec::new(), 0);
    while matcher.find(at, wanted)? {
        count += 1;
        if switches.inline {
            // Nested groups repeat the text, so the list can be far larger than the string.
            bytes += (0..reported)
                .filter_map(|group| matcher.group(group))
                .map(|group| group.len())
                .sum::<usize>();
            limits::check_size(if switches.indices { 0 } else { bytes })?;
            limits::check_elements(inline.len() + reported)?;
            inline.extend((0..reported).map(|group| report(matcher.group(group))));
        }
        for (group, name) in names.iter().enumerate() {
            frame.set(name, report(matcher.group(group)))?;
        }
        match matcher.group(0).map(|whole| resumption(searched, whole)) {
            Some(next) if switches.all && next < searched.len() => at = next,
            _ => break,
        }
    }
    Ok(if switches.inline { Value::from_list(inline) } else { count.into() })
}

/// The first and last of some characters.
fn indices(characters: Range<usize>) -> Value {
    Value::from_list(vec![characters.start.into(), (characters.end as i64 - 1).into()])
}

/// Where the search goes on after a match. That is beyond the text if the match was empty there.
#[inline]
fn resumption(text: &str, whole: Range<usize>) -> usize {
    let skipped = || text[whole.end..].chars().next().map_or(1, char::len_utf8);
    whole.end + if whole.is_empty() { skipped() } else { 0 }
}
