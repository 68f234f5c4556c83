//! `string`.
//!
//! Indices count characters. A subcommand that changes nothing returns the value that it was given,
//! with whatever forms that has gathered.

mod case;
mod class;
mod compare;
mod edit;
mod map;
mod search;

use std::ops::Range;

use tcl_syntax::glob::Case;

use crate::engine::command::Builtin;
use crate::text::option::{self, Miss};
use crate::value::{Exception, Outcome, Value};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("string bytelength", bytelength),
    Builtin::pure("string cat", edit::cat),
    Builtin::pure("string compare", compare::compare),
    Builtin::pure("string equal", compare::equal),
    Builtin::pure("string first", search::first),
    Builtin::pure("string index", index),
    Builtin::framed("string is", class::is),
    Builtin::pure("string last", search::last),
    Builtin::pure("string length", length),
    Builtin::pure("string map", map::map),
    Builtin::pure("string match", compare::matches),
    Builtin::pure("string range", range),
    Builtin::pure("string repeat", edit::repeat),
    Builtin::pure("string replace", edit::replace),
    Builtin::pure("string reverse", edit::reverse),
    Builtin::pure("string tolower", case::tolower),
    Builtin::pure("string totitle", case::totitle),
    Builtin::pure("string toupper", case::toupper),
    Builtin::pure("string trim", edit::trim),
    Builtin::pure("string trimleft", edit::trimleft),
    Builtin::pure("string trimright", edit::trimright),
    Builtin::pure("string wordend", search::wordend),
    Builtin::pure("string wordstart", search::wordstart),
];

fn length(args: &[Value]) -> Outcome {
    Ok(args[0].char_count().into())
}

/// Tcl's own encoding spends two bytes on a NUL.
fn bytelength(args: &[Value]) -> Outcome {
    let text = args[0].try_text()?;
    Ok((text.len() + memchr::memchr_iter(0, text.as_bytes()).count()).into())
}

fn index(args: &[Value]) -> Outcome {
    let at = usize::try_from(position(&args[0], &args[1])?).ok();
    Ok(at.and_then(|at| args[0].char_at(at)).map_or(Value::EMPTY, Value::from))
}

fn range(args: &[Value]) -> Outcome {
    let Range { start, end } = span(position(&args[0], &args[1])?, position(&args[0], &args[2])?);
    Ok(args[0].char_range(start, end))
}

/// The character of `string` that `index` names, which may lie outside it.
#[inline]
fn position(string: &Value, index: &Value) -> Outcome<i64> {
    match index.small_int().map(i32::try_from) {
        Some(Ok(at)) => Ok(at.into()),
        _ => index.index(string.char_count() as i64 - 1),
    }
}

/// The characters from `first` to `last`, without those before the start.
#[inline]
fn span(first: i64, last: i64) -> Range<usize> {
    usize::try_from(first).unwrap_or(0)..usize::try_from(last + 1).unwrap_or(0)
}

/// Whether `word` is `option`, or shortens it to no less than a dash and a letter.
fn abbreviates(word: &Value, option: &str) -> bool {
    word.with_utf8(|word| word.len() > 1 && option.as_bytes().starts_with(word))
}

#[cold]
fn bad_option(word: &Value, options: &[&str]) -> Exception {
    option::refusal(Miss::Bad, word, "option", options)
}

/// Reads `?-nocase? first second`.
#[inline]
fn case_and_operands(args: &[Value]) -> Outcome<(Case, &Value, &Value)> {
    match args {
        [first, second] => Ok((Case::Sensitive, first, second)),
        [option, first, second] if abbreviates(option, "-nocase") => {
            Ok((Case::Ignore, first, second))
        }
        _ => Err(bad_option(&args[0], &["-nocase"])),
    }
}
