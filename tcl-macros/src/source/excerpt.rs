//! A quoted line with carets under it, for text that rustc has no spans into.

use super::Source;
use proc_macro2::Span;
use std::fmt;
use std::ops::Range;
use tcl_syntax::tree;

/// How many bytes of a long line are shown on each side of the fault.
const MARGIN: usize = 80;

/// One line of a string or a file, with a part marked.
pub(crate) struct Excerpt<'s> {
    /// The string or path in the Rust source.
    pub literal: Span,
    /// The file.
    pub file: &'s str,
    /// The line, from 1.
    pub line: u32,
    /// The column of the marked part, in characters from 1.
    pub column: usize,
    /// The line's text.
    pub text: &'s str,
    /// The bytes of `text` that are marked.
    pub marked: Range<usize>,
}

impl<'s> Excerpt<'s> {
    pub(super) fn new(source: &'s Source, at: tree::Span, literal: Span) -> Self {
        let all = source.text.as_str();
        let at_start = all.floor_char_boundary(at.start);
        let start = all[..at_start].rfind('\n').map_or(0, |newline| newline + 1);
        let end = all[at_start..].find('\n').map_or(all.len(), |length| at_start + length);
        let indent = if start == source.preamble { source.first_column } else { 0 };
        Excerpt {
            literal,
            file: &source.file,
            line: source.line(at_start),
            column: indent + all[start..at_start].chars().count() + 1,
            text: &all[start..end],
            marked: at_start - start..all.ceil_char_boundary(at.end).clamp(at_start, end) - start,
        }
    }
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Excerpt { file, line, column, text, marked, .. } = self;
        let start = text.floor_char_boundary(marked.start.saturating_sub(MARGIN));
        let end = text.floor_char_boundary(marked.start + MARGIN);
        let ellipsis = |clipped| if clipped { "..." } else { "" };
        let shown = |range: Range<usize>| text[range].replace('\t', "    ");

        let before = ellipsis(start > 0).to_owned() + &shown(start..marked.start);
        let rest = shown(marked.start..end) + ellipsis(end < text.len());
        let indent = " ".repeat(before.chars().count());
        let carets = "^".repeat(shown(marked.start..marked.end.min(end)).chars().count().max(1));
        let gutter = " ".repeat(line.to_string().len());
        writeln!(formatter, "{gutter}--> {file}:{line}:{column}")?;
        writeln!(formatter, "{line} | {before}{rest}")?;
        write!(formatter, "{gutter} | {indent}{carets}")
    }
}
