//! Finding the file and line of a command in progress.
//!
//! A script that is met at run time is only text. But if that text is a literal word of a command
//! that led to it, it stands where that word does, and so on outwards until a file is reached. A proc
//! keeps the commands that led to its definition, and the search is made when a script first asks.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::{Rc, Weak};

use smallvec::SmallVec;
use tcl_syntax::parse;
use tcl_syntax::tree::{Part, Quoting, Span, Word};

use super::FRAME_WORK;
use crate::engine::code::Code;
use crate::engine::command::{Command, Kind};
use crate::engine::frame::Running;
use crate::engine::namespace::Namespace;
use crate::engine::procedure::{Parameters, Procedure};
use crate::engine::{Frame, Vm};
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::exception::{Listing, SourceText, SourcedFile};
use crate::value::{Outcome, Value, size};

/// A proc forgets where it was defined if this many, each defined by the one before, led to it.
const MOST_GENERATIONS: u32 = 8;

/// The work of parsing one byte.
const PARSE_WORK: usize = 4;

/// The text of a command in progress.
#[derive(Clone)]
pub(super) enum Spot {
    /// It stands in code, whose line 1 starts at `start`.
    Code { listing: Listing, span: Span, start: usize, within: Within },
    /// It is a whole script, which is also a list.
    Words(Value),
}

#[derive(Clone)]
pub(super) enum Within {
    Script,
    Lambda,
    Body(Rc<Definition>),
}

/// Where a proc or a method was defined.
pub(super) struct Definition {
    command: OnceCell<Weak<Command>>,
    /// The commands that were in progress and are long enough to have the body in them.
    spots: Box<[Spot]>,
    /// Whether the first of those is the one that made the definition.
    is_direct: bool,
    generation: u32,
    origin: OnceCell<Option<Origin>>,
    _memory: Charge,
}

/// Where a text lies in a file.
#[derive(Clone)]
struct Origin {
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

impl Definition {
    pub(super) fn of(code: &Code) -> Option<Rc<Definition>> {
        code.definition.clone()?.downcast().ok()
    }

    fn new(frame: &Frame, procedure: &Procedure) -> Definition {
        let (mut spots, mut is_direct) = (SmallVec::<[Spot; 4]>::new(), false);
        // Compiled code knows its place, and a safe interpreter learns of no files.
        if procedure.native().is_none() && !frame.vm().is_safe() {
            let (body, mut is_first) = (procedure.body.text(), true);
            for spot in frame.waiting().inspect(|_| work::charge(FRAME_WORK)).filter_map(Spot::of) {
                let may_have_it =
                    spot.length() >= body.len() && spot.generation() < MOST_GENERATIONS;
                is_direct |= std::mem::take(&mut is_first) && may_have_it;
                let is_enough = may_have_it && spot.may_know_file() && spot.ends_with_word(&body);
                spots.extend(may_have_it.then_some(spot));
                if is_enough {
                    break;
                }
            }
        }
        spots.truncate(spots.iter().rposition(Spot::may_know_file).map_or(0, |last| last + 1));
        Definition {
            command: OnceCell::new(),
            generation: spots.iter().map(|spot| spot.generation() + 1).max().unwrap_or(0),
            _memory: Charge::new(size_of::<Definition>() + size_of_val(&spots[..])),
            spots: spots.into_boxed_slice(),
            is_direct,
            origin: OnceCell::new(),
        }
    }

    /// The full name of the proc, unless it has been deleted.
    pub(super) fn name(&self) -> Option<Value> {
        let command = self.command.get()?.upgrade().filter(|command| !command.is_deleted())?;
        Some(command.full_name())
    }

    fn origin(&self, body: &str) -> Outcome<Option<Origin>> {
        if let Some(known) = self.origin.get() {
            return Ok(known.clone());
        }
        let found = search(body, &self.spots, self.is_direct)?;
        Ok(self.origin.get_or_init(|| found).clone())
    }
}

impl Frame<'_> {
    /// The body of a method, as the command in progress defines it.
    pub(crate) fn new_method(&self, parameters: Parameters, body: Value) -> Procedure {
        let mut procedure = Procedure::new(parameters, body);
        procedure.definition = Some(Rc::new(Definition::new(self, &procedure)));
        procedure
    }

    /// Creates a proc, as the command in progress defines it.
    pub(crate) fn define_procedure(&self, home: &Rc<Namespace>, name: Value, mut it: Procedure) {
        let definition = Rc::new(Definition::new(self, &it));
        it.definition = Some(definition.clone());
        let command = self.define(home, name, Kind::Procedure(Box::new(it)));
        definition.command.get_or_init(|| Rc::downgrade(&command));
    }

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
        self.eval_part(&Listing { source, braced: false }, Span::whole(&text), 0)
    }
}

impl Spot {
    /// The command that a frame has called, if any.
    pub(super) fn of(frame: &Frame) -> Option<Spot> {
        let (code, within) = match frame.running() {
            Running::Nothing => return None,
            Running::Words(words)
                if words.pure_list().is_none() && words.existing_text().is_none() =>
            {
                return Some(Spot::Words(Value::never_short(&words.text())));
            }
            Running::Words(words) => return Some(Spot::Words(words.clone())),
            Running::Script(code) => (code, Within::Script),
            Running::Body(code) => {
                (code, Definition::of(code).map_or(Within::Lambda, Within::Body))
            }
        };
        let site = code.sites.get(frame.site())?;
        Some(Spot::Code {
            listing: code.listing.clone(),
            span: site.span,
            start: site.origin,
            within,
        })
    }

    pub(super) fn is_in_body(&self) -> bool {
        matches!(self, Spot::Code { within: Within::Lambda | Within::Body(_), .. })
    }

    pub(super) fn command(&self) -> Value {
        match self {
            Spot::Code { listing, span, .. } => listing.quote(*span).into(),
            Spot::Words(words) => words.clone(),
        }
    }

    /// Its line in its own script.
    pub(super) fn line(&self) -> i32 {
        match self {
            Spot::Code { listing, span, start, .. } => listing.line(*start, span.start),
            Spot::Words(_) => 1,
        }
    }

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

    /// The script that it is a part of, and which part. A list that was never text has none.
    fn source(&self) -> Option<(&str, Span)> {
        match self {
            Spot::Code { listing, span, .. } => Some((listing.text(), *span)),
            Spot::Words(words) => words.existing_text().map(|text| (text, Span::whole(text))),
        }
    }

    fn length(&self) -> usize {
        self.source().map_or(0, |(_, span)| span.end - span.start)
    }

    fn ends_with_word(&self, text: &str) -> bool {
        let command = self.source().map_or("", |(source, span)| span.of(source));
        command
            .strip_suffix('}')
            .and_then(|it| it.strip_suffix(text))
            .is_some_and(|it| it.ends_with('{'))
    }

    fn definition(&self) -> Option<&Definition> {
        match self {
            Spot::Code { within: Within::Body(definition), .. } => Some(definition),
            _ => None,
        }
    }

    fn generation(&self) -> u32 {
        self.definition().map_or(0, |definition| definition.generation)
    }

    fn may_know_file(&self) -> bool {
        let Spot::Code { listing, .. } = self else { return false };
        !matches!(listing.source, SourceText::Evaluated(_))
            || self.definition().is_some_and(|it| !it.spots.is_empty())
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
fn search<'s>(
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
