//! Finding the file and line of a command in progress.
//!
//! A script that is met at run time is only text. But if that text is a literal word of a command
//! that led to it, it stands where that word does, and so on outwards until a file is reached.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use tcl_syntax::parse;
use tcl_syntax::tree::{Part, Quoting, Span, Word};

use super::Spot;
use crate::engine::{Frame, Vm};
use crate::limit::work;
use crate::value::exception::{Listing, SourceText, SourcedFile};
use crate::value::{Outcome, Value, size};

/// The work of parsing one byte.
const PARSE_WORK: usize = 4;

/// Where a text lies in a file.
#[derive(Clone)]
pub(super) struct Origin {
    file: Value,
    first_line: usize,
    /// Where in the text each later line of the file has its first character that is not blank.
    /// Braces turn a backslash and a newline into a space, so the text alone cannot tell.
    line_starts: Rc<[usize]>,
}

fn line_starts(text: &str) -> Rc<[usize]> {
    work::charge(text.len());
    let after_indent =
        |newline: usize| text.len() - text[newline + 1..].trim_start_matches([' ', '\t']).len();
    memchr::memchr_iter(b'\n', text.as_bytes()).map(after_indent).collect()
}

impl Origin {
    /// That of a listing which knows its own file.
    fn of_listing(listing: &Listing) -> Option<Origin> {
        if let SourceText::Sourced(file) = &listing.source {
            let line_starts = Rc::clone(file.line_starts.get_or_init(|| line_starts(&file.text)));
            return Some(Origin { file: file.name.clone(), first_line: 1, line_starts });
        }
        let (file, first_line) = listing.file()?;
        let line_starts = line_starts(listing.text());
        Some(Origin { file: file.into(), first_line: first_line as usize, line_starts })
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

impl Frame<'_> {
    /// Runs the text of a file.
    pub(crate) fn eval_file(&self, name: &Value, script: &Value) -> Outcome {
        // Text that has a name of its own keeps its code.
        if script.peek_cached::<Listing>().is_some() {
            return self.eval(script);
        }
        let (vm, text) = (self.vm(), script.try_text()?);
        // The script may change the working directory before it asks for its name.
        let is_relative = std::path::Path::new(&*name.text()).is_relative();
        let full = is_relative.then(|| (vm.hooks.normalize_path)(vm, &name.text()).ok()).flatten();
        let (name, line_starts) = (full.unwrap_or_else(|| name.clone()), OnceCell::new());
        let file = SourcedFile { name, text: (*text).into(), line_starts };
        let source = SourceText::Sourced(Rc::new(file));
        self.eval_listing(Listing { source, braced: false })
    }
}

impl Spot {
    /// The file that it stands in, and its line there. `outer` are the commands that led to it.
    pub(super) fn place(&self, vm: &Vm, outer: &[Spot]) -> Outcome<Option<(Value, usize)>> {
        let Some((text, span)) = self.source().filter(|_| !vm.is_safe()) else { return Ok(None) };
        let origin = self.own_origin().unwrap_or_else(|| search(text, outer, true))?;
        Ok(origin.map(|origin| {
            let line = origin.first_line + origin.lines_before(span.start);
            let file = (vm.hooks.normalize_path)(vm, &origin.file.text());
            (file.unwrap_or(origin.file), line)
        }))
    }

    /// Where its script lies, unless that depends on the commands that led to it.
    fn own_origin(&self) -> Option<Outcome<Option<Origin>>> {
        let Spot::Code { listing, .. } = self else { return None };
        match Origin::of_listing(listing) {
            None => Some(self.definition()?.origin(listing.text())),
            known => Some(Ok(known)),
        }
    }

    /// The content of the literal word of this command that is `text`, or that has it as a part,
    /// and where in the word's value it starts.
    fn word_with(&self, text: &str, may_be_part: bool) -> Option<(Span, usize)> {
        let (source, span) = self.source().filter(|_| self.length() >= text.len())?;
        work::charge(self.length() * PARSE_WORK);
        let script = parse::script(source, span);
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

/// Where a script lies, if one of the commands that led to it has it as a word. The command that ran
/// it, which is the first if `is_direct`, may have taken it from inside a word, as `apply` does.
pub(super) fn search<'s>(
    mut text: &'s str,
    spots: &'s [Spot],
    mut is_direct: bool,
) -> Outcome<Option<Origin>> {
    let mut words = Vec::new();
    for spot in spots {
        size::check_pending()?;
        let found = spot.word_with(text, is_direct).zip(spot.source());
        is_direct = found.is_some();
        let Some(((word, offset), (source, _))) = found else { continue };
        text = source;
        words.push((source, word, offset));
        if let Some(outermost) = spot.own_origin() {
            let inwards = |origin: Origin, &(source, word, offset): &(&str, Span, usize)| {
                origin.of_word(source, word).after(offset)
            };
            return Ok(outermost?.map(|origin| words.iter().rfold(origin, inwards)));
        }
    }
    Ok(None)
}

/// The content and value of a word that needs no substitution, other than of line continuations.
fn plain_value<'s>(source: &'s str, word: &Word) -> Option<(Span, Cow<'s, str>)> {
    let inset = usize::from(word.quoting != Quoting::Bare);
    let content = Span { start: word.span.start + inset, end: word.span.end - inset };
    let value = parse::braced_value(content.of(source));
    matches!(&word.parts[..], [Part::Text(text)] if *text == value).then_some((content, value))
}
