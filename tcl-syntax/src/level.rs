//! Levels: how `upvar` and `uplevel` name a frame.

use std::fmt;

use crate::number::{self, Number};

/// A frame, named from the current one or from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// `N`: that many calls above the current frame.
    Relative(u32),
    /// `#N`: that many calls below the top level.
    Absolute(u32),
}

impl Level {
    /// The level that applies when none is given.
    pub const CALLER: Level = Level::Relative(1);

    /// Reads a level, in any spelling of an integer.
    pub fn parse(text: &str) -> Option<Level> {
        match text.strip_prefix('#') {
            Some(digits) => count(digits).map(Level::Absolute),
            None => count(text).map(Level::Relative),
        }
    }
}

/// Whether a word that [`Level::parse`] refuses is still taken for a level, and so is an error
/// rather than the start of `uplevel`'s script.
pub fn looks_like_level(text: &str) -> bool {
    text.starts_with(|first: char| first == '#' || first.is_ascii_digit())
}

fn count(text: &str) -> Option<u32> {
    match number::parse(text)? {
        Number::Int(count) => u32::try_from(i32::try_from(count).ok()?).ok(),
        _ => None,
    }
}

impl fmt::Display for Level {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Level::Relative(count) => write!(out, "{count}"),
            Level::Absolute(count) => write!(out, "#{count}"),
        }
    }
}
