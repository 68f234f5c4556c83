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
            quoted.column += first_column(source);
        }
        Excerpt { literal, quoted }
    }
}

/// The column at which a script starts, from 0. One that is written as tokens starts within its
/// invocation, perhaps at a comment that has no token to ask.
fn first_column(source: &Source) -> usize {
    let call = Span::call_site();
    let invocation = call.source_text().filter(|_| source.literal.is_none()).unwrap_or_default();
    match invocation.rfind(&source.text[source.preamble..]).map(|start| &invocation[..start]) {
        None => source.first_column,
        Some(before) => match before.rsplit_once('\n') {
            Some((_, line)) => line.chars().count(),
            None => call.start().column + before.chars().count(),
        },
    }
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.quoted.fmt(formatter)
    }
}
