//! `regexp` and `regsub` without the feature `regex`.

use crate::engine::command::Builtin;
use crate::text::regex;

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("regexp", |_| Err(regex::unavailable())),
    Builtin::pure("regsub", |_| Err(regex::unavailable())),
];
