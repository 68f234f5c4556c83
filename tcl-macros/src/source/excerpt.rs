//! A quoted line with carets under it, for text that rustc has no spans into.

use super::Source;
use proc_macro2::Span;
use std::fmt;
use tcl_syntax::{check, tree};

/// One line of a string or a file, with a part marked.
pub(crate) struct Excerpt<'s> {
    /// The string or path in the Rust source.
    pub literal: Span,
    quoted: check::Excerpt<'s>,
}

impl<'s> Excerpt<'s> {
    pub(super) fn new(source: &'s Source, at: tree::Span, literal: Span) -> Self {
        let file = check::File { name: &source.file, text: &source.text, is_dependency: false };
        let mut quoted = check::Excerpt::new(&file, at);
        quoted.line = source.line(at.start) as usize;
        if at.start >= source.preamble && quoted.line == source.first_line as usize {
            quoted.column += source.first_column;
        }
        Excerpt { literal, quoted }
    }
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.quoted.fmt(formatter)
    }
}
