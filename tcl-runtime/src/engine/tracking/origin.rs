//! Finding the file and line of a command in progress.
//!
//! A script that is met at run time is only text. But if that text is a literal word of a command
//! that led to it, it stands where that word does, and so on outwards until a file is reached.

use std::borrow::Cow;

use tcl_syntax::tree::{Part, Quoting, Span, Word};
use tcl_syntax::{parse, stack};

use super::{Activity, Routine, Tracker};
use crate::engine::Vm;
use crate::value::Value;

/// Where a text lies in a file.
struct Origin {
    file: Value,
    first_line: usize,
    /// Where in the text each later line of the file has its first character that is not blank.
    /// Braces turn a backslash and a newline into a space, so the text alone cannot tell.
    line_starts: Vec<usize>,
}

impl Origin {
    fn of_file(file: Value, first_line: usize, text: &str) -> Origin {
        let after_indent =
            |newline: usize| text.len() - text[newline + 1..].trim_start_matches([' ', '\t']).len();
        let line_starts = memchr::memchr_iter(b'\n', text.as_bytes()).map(after_indent).collect();
        Origin { file, first_line, line_starts }
    }

    fn lines_before(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }

    /// The origin of the value of a word whose content lies at `span` of this one's `text`.
    fn of_word(self, text: &str, span: Span) -> Origin {
        let (before, through) = (self.lines_before(span.start), self.lines_before(span.end));
        let (mut read, mut written) = (span.start, 0);
        let fold = |start: &usize| {
            written += parse::braced_value(&text[read..*start]).len();
            read = *start;
            written
        };
        let line_starts = self.line_starts[before..through].iter().map(fold).collect();
        Origin { file: self.file, first_line: self.first_line + before, line_starts }
    }

    /// The origin of what follows `offset`.
    fn after(self, offset: usize) -> Origin {
        let before = self.lines_before(offset);
        let line_starts = self.line_starts[before..].iter().map(|start| start - offset).collect();
        Origin { file: self.file, first_line: self.first_line + before, line_starts }
    }
}

impl Activity {
    /// The file that the command stands in, and its line. A safe interpreter learns of no files.
    pub(super) fn place(&self, vm: &Vm) -> Option<(Value, usize)> {
        let origin = self.origin(vm).filter(|_| !vm.is_safe())?;
        let line = origin.first_line + origin.lines_before(self.site.span.start);
        let file = (vm.hooks.normalize_path)(vm, &origin.file.text());
        Some((file.unwrap_or(origin.file), line))
    }

    /// Where the text of its listing lies.
    fn origin(&self, vm: &Vm) -> Option<Origin> {
        let text = self.listing.text();
        if let Some((file, first_line)) = self.listing.file() {
            return Some(Origin::of_file(file.into(), first_line as usize, text));
        }
        if let Some(file) = self.file.as_ref().filter(|file| file.text == *text) {
            return Some(Origin::of_file(file.name.clone(), 1, text));
        }
        let giver = match &self.owner.routine {
            Some(Routine::Procedure(command, _)) if self.is_in_body => {
                vm.state::<Tracker>().definitions.borrow().get(&command.as_ptr())?.1.clone()
            }
            _ => self.outer.clone()?,
        };
        // The nearest command may have taken it from inside a word, as `apply` and `subst` do.
        let givers = std::iter::successors(Some(&*giver), |activity| activity.outer.as_deref());
        let (giver, (word, offset)) = givers
            .enumerate()
            .find_map(|(distance, giver)| Some((giver, giver.word_with(text, distance == 0)?)))?;
        let outer = stack::guard(|| giver.origin(vm))?;
        Some(outer.of_word(giver.listing.text(), word).after(offset))
    }

    /// The content of the literal word of this command that is `text`, or that has it as a part,
    /// and where in the word's value it starts.
    fn word_with(&self, text: &str, may_be_part: bool) -> Option<(Span, usize)> {
        let source = self.listing.text();
        if self.site.span.of(source).len() < text.len() {
            return None;
        }
        let script = parse::script(source, self.site.span);
        script.commands.first()?.words.iter().find_map(|word| {
            let (content, value) = plain_value(source, word)?;
            if *value == *text {
                return Some((content, 0));
            }
            let is_enclosed = |start: &usize| {
                value[..*start].ends_with(['{', '[', '"'])
                    && value[start + text.len()..].starts_with(['}', ']', '"'])
            };
            let mut starts = value.match_indices(text).map(|(start, _)| start);
            Some((content, starts.find(is_enclosed).filter(|_| may_be_part)?))
        })
    }
}

/// The content and value of a word that needs no substitution, other than of line continuations.
fn plain_value<'s>(source: &'s str, word: &Word) -> Option<(Span, Cow<'s, str>)> {
    let inset = usize::from(word.quoting != Quoting::Bare);
    let content = Span { start: word.span.start + inset, end: word.span.end - inset };
    let value = parse::braced_value(content.of(source));
    matches!(&word.parts[..], [Part::Text(text)] if *text == value).then_some((content, value))
}
