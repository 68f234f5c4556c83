//! Findings as text.

use super::{File, Finding, Note};
use crate::tree::Span;
use std::fmt;
use std::ops::Range;

/// How many bytes of a long line are shown on each side of the fault.
const MARGIN: usize = 80;

impl Finding {
    /// All that is said of the finding, with a quoted line for each of its places in `files`.
    pub fn render(&self, files: &[File]) -> String {
        let quote = |file: usize, at| Excerpt::new(&files[file], at).to_string();
        self.describe(Some(quote(self.file, self.at)), |note| quote(note.file, note.at))
    }

    /// The same, where the caller quotes the lines. It may show the finding's own `place` otherwise.
    pub fn describe(&self, place: Option<String>, quote: impl Fn(&Note) -> String) -> String {
        let mut lines = vec![self.message.clone()];
        lines.extend(place);
        lines.push(format!("{}: {}", self.check.name(), self.reason));
        lines.extend(self.notes.iter().map(|note| format!("note: {}\n{}", note.text, quote(note))));
        lines.push(format!("help: {}", self.help));
        lines.join("\n")
    }
}

/// One line of a file, with carets under a part of it.
pub struct Excerpt<'s> {
    /// The file's name.
    pub file: &'s str,
    /// The line, from 1.
    pub line: usize,
    /// The column of the marked part, in characters from 1.
    pub column: usize,
    text: &'s str,
    /// The bytes of `text` that are marked.
    marked: Range<usize>,
}

impl<'s> Excerpt<'s> {
    /// The line of `file` on which `at` starts.
    pub fn new(file: &File<'s>, at: Span) -> Self {
        let (all, (line, column)) = (file.text, file.position(at.start));
        let first = all.floor_char_boundary(at.start);
        let start = all[..first].rfind('\n').map_or(0, |newline| newline + 1);
        let end = all[first..].find('\n').map_or(all.len(), |length| first + length);
        let marked = first - start..all.ceil_char_boundary(at.end).clamp(first, end) - start;
        Excerpt { file: file.name, line, column, text: &all[start..end], marked }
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
