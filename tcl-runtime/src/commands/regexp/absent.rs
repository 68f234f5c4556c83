//! `regexp` and `regsub` without the feature `regex`.

use crate::command::Builtin;
use crate::regex;

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("regexp", |_| Err(regex::unavailable())),
    Builtin::pure("regsub", |_| Err(regex::unavailable())),
];
