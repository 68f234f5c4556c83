//! The stack trace of an error, which Tcl calls `errorInfo`.
//!
//! Most errors that are caught are never printed, so a trace is kept as a list of [`Culprit`]s that
//! point into the source, and becomes text only when something reads it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use tcl_syntax::parse;
use tcl_syntax::tree::Span;

use super::Exception;
use crate::limit::memory::Charge;
use crate::value::Value;

/// Source text that code was made from.
#[derive(Clone)]
pub(crate) enum SourceText {
    /// A macro's input, with its file and the line on which it starts there.
    Compiled {
        text: &'static str,
        file: &'static str,
        first_line: u32,
    },
    /// Text that was met at run time, with its name and the line on which it starts there.
    Named {
        text: Rc<str>,
        file: Rc<str>,
        first_line: u32,
    },
    Sourced(Rc<SourcedFile>),
    /// Any other text that was met at run time.
    Evaluated(Rc<str>),
}

/// A file that `source` has read.
pub(crate) struct SourcedFile {
    pub(crate) name: Value,
    pub(crate) text: Box<str>,
    /// Where its lines start, once `info frame` has needed that.
    pub(crate) line_starts: OnceCell<Rc<[usize]>>,
}

/// The source of one script or proc body.
#[derive(Clone)]
pub(crate) struct Listing {
    pub(crate) source: SourceText,
    /// Whether the script stands in braces, where a backslash and a newline read as a space.
    pub(crate) braced: bool,
}

/// A line of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) file: String,
    pub(crate) line: u32,
}

/// One thing that an error passed through.
#[derive(Clone)]
pub(crate) enum Culprit {
    /// A command in the source.
    Command(Listing, Span),
    /// A command that was built as a list.
    Words(Value),
    /// A proc, with the words that called it and the line of its body.
    Procedure(Value, i32),
    /// The words that made the frame in which the command before it ran.
    Call(Value),
    /// How many levels up `uplevel` ran the command before it.
    Up(i64),
    /// A remark in parentheses.
    Context(String),
    /// Where the error was, for text that has no file of its own.
    Location(Location),
}

#[derive(Clone, Default)]
pub(crate) struct Backtrace {
    /// What the trace starts with, if not the message.
    pub(super) head: Option<Value>,
    /// The message that the first steps were taken with, if it has been replaced since.
    first_message: Option<Value>,
    /// The line of the failing command in the innermost script that has not been left yet.
    pub(super) line: Option<i32>,
    /// What `-errorstack` starts with, if `return` was given one.
    pub(super) earlier_calls: Option<Value>,
    steps: Vec<Culprit>,
}

impl Listing {
    /// The whole source, of which the script may be a part.
    pub(crate) fn text(&self) -> &str {
        match &self.source {
            SourceText::Compiled { text, .. } => text,
            SourceText::Named { text, .. } | SourceText::Evaluated(text) => text,
            SourceText::Sourced(file) => &file.text,
        }
    }

    /// The file that errors in it name, and the line on which it starts there. `source` names its
    /// own file as an error leaves it.
    pub(crate) fn file(&self) -> Option<(&str, u32)> {
        match &self.source {
            SourceText::Compiled { file, first_line, .. } => Some((file, *first_line)),
            SourceText::Named { file, first_line, .. } => Some((file, *first_line)),
            SourceText::Sourced(_) | SourceText::Evaluated(_) => None,
        }
    }

    /// The listing of a braced word, if this one has a name.
    pub(crate) fn part(&self, span: Span) -> Option<Listing> {
        let SourceText::Named { text, file, first_line } = &self.source else { return None };
        let first_line = first_line.saturating_add(newlines(&text[..span.start]));
        let (text, file) = (span.of(text).into(), Rc::clone(file));
        Some(Listing { source: SourceText::Named { text, file, first_line }, braced: true })
    }

    /// A part of the source, as the script sees it.
    pub(crate) fn quote(&self, span: Span) -> Cow<'_, str> {
        let raw = span.of(self.text());
        if self.braced { parse::braced_value(raw) } else { raw.into() }
    }

    /// The line on which `offset` lies, in a script that starts at `start`.
    pub(crate) fn line(&self, start: usize, offset: usize) -> i32 {
        let newlines = newlines(&self.quote(Span { start, end: offset }));
        i32::try_from(newlines).unwrap_or(i32::MAX).saturating_add(1)
    }
}

fn newlines(text: &str) -> u32 {
    u32::try_from(memchr::memchr_iter(b'\n', text.as_bytes()).count()).unwrap_or(u32::MAX)
}

impl Backtrace {
    /// Has the trace start with a message that is about to be replaced.
    pub(super) fn keep_message(&mut self, message: Value) {
        let place = if self.steps.is_empty() { &mut self.head } else { &mut self.first_message };
        place.get_or_insert(message);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.head.is_none() && self.steps.is_empty()
    }
}

impl Exception {
    /// Adds a step to the trace of an error. Jumps have no trace.
    pub(crate) fn with_step(mut self, step: Culprit) -> Exception {
        if self.is_traced() {
            self.0.backtrace.steps.push(step);
        }
        self
    }

    /// Adds a remark such as `(-compare command)` to the trace of an error.
    pub(crate) fn with_context(self, context: impl Into<String>) -> Exception {
        self.with_line_context(|_| context.into())
    }

    /// Adds a remark that names the line on which the script just left had failed.
    #[inline]
    pub(crate) fn with_line_context(self, context: impl FnOnce(i32) -> String) -> Exception {
        match self.is_traced().then(|| context(self.line())) {
            Some(context) => self.with_remark(context),
            None => self,
        }
    }

    #[cold]
    #[inline(never)]
    fn with_remark(self, remark: String) -> Exception {
        self.with_step(Culprit::Context(remark))
    }

    /// Adds the remark for an error in the body of a command such as `foreach`.
    pub(crate) fn in_body(self, command: &str) -> Exception {
        self.with_line_context(|line| format!("(\"{command}\" body line {line})"))
    }

    /// Records the command that failed, unless the trace already accounts for it.
    pub(crate) fn with_command(mut self, command: impl FnOnce() -> (Culprit, i32)) -> Exception {
        if !self.is_traced() || std::mem::take(&mut self.0.logged) {
            return self;
        }
        let (step, line) = command();
        self.0.backtrace.line = Some(line);
        self.with_step(step)
    }

    /// Keeps the command that is failing now out of the trace.
    pub(crate) fn logged(mut self) -> Exception {
        self.0.logged = self.is_traced();
        self
    }

    /// Whether the trace waits for the command that is failing now.
    pub(crate) fn wants_command(&self) -> bool {
        self.is_traced() && !self.0.logged
    }

    /// Sets `-errorline`.
    pub(crate) fn at_line(mut self, line: i32) -> Exception {
        self.0.backtrace.line = Some(line);
        self
    }

    /// Whether a command or `return` has set `-errorline`.
    pub(crate) fn has_line(&self) -> bool {
        self.0.backtrace.line.is_some()
    }

    /// `-errorline`.
    pub(crate) fn line(&self) -> i32 {
        self.0.backtrace.line.unwrap_or(1)
    }

    /// `errorInfo`, whose text is made when it is first read.
    pub(crate) fn info(&self) -> Value {
        let backtrace = self.0.backtrace.clone();
        let size = |step: &Culprit| match step {
            Culprit::Context(remark) => size_of::<Culprit>() + remark.len(),
            _ => size_of::<Culprit>(),
        };
        let _memory = Charge::new(backtrace.steps.iter().map(size).sum());
        Value::lazy(Rc::new(Info { message: self.0.value.clone(), backtrace, _memory }))
    }

    /// Whether `return` was given an `-errorstack` for it.
    pub(crate) fn has_earlier_calls(&self) -> bool {
        self.0.backtrace.earlier_calls.is_some()
    }

    /// `-errorstack`: the command that failed, and the frame of each command in the trace.
    pub(crate) fn call_stack(&self) -> Value {
        let Backtrace { earlier_calls, steps, .. } = &self.0.backtrace;
        let inner = |step: &Culprit| match step {
            Culprit::Command(listing, span) => {
                Some(Value::lazy(Rc::new(Quote(listing.clone(), *span))))
            }
            Culprit::Words(words) => Some(words.clone()),
            _ => None,
        };
        let mut stack = Vec::with_capacity(steps.len() + 1);
        match earlier_calls {
            Some(calls) => stack.extend_from_slice(calls.list().unwrap_or_default()),
            None => stack.extend(
                steps.iter().find_map(inner).into_iter().flat_map(|it| ["INNER".into(), it]),
            ),
        }
        for step in steps {
            match step {
                Culprit::Call(words) => stack.extend(["CALL".into(), words.clone()]),
                Culprit::Up(levels) => stack.extend(["UP".into(), (*levels).into()]),
                _ => {}
            }
        }
        stack.into()
    }

    /// The command in the source that the trace ends with.
    pub(crate) fn last_command(&self) -> Option<(Listing, Span)> {
        let is_shown = |step: &&Culprit| !matches!(step, Culprit::Call(_) | Culprit::Up(_));
        match self.0.backtrace.steps.iter().rfind(is_shown)? {
            Culprit::Command(listing, span) => Some((listing.clone(), *span)),
            _ => None,
        }
    }

    /// The innermost place in a file that the error passed through.
    pub(crate) fn location(&self) -> Option<Location> {
        self.0.backtrace.steps.iter().find_map(|step| match step {
            Culprit::Location(location) => Some(location.clone()),
            Culprit::Command(listing, span) => {
                let (file, first_line) = listing.file()?;
                let line = first_line.saturating_add(newlines(&listing.text()[..span.start]));
                Some(Location { file: file.into(), line })
            }
            _ => None,
        })
    }
}

/// Cuts `text` to at most `bytes` and marks the cut, as traces do.
#[inline(never)]
pub(crate) fn abridge(text: &str, bytes: usize) -> Cow<'_, str> {
    if text.len() <= bytes {
        return text.into();
    }
    format!("{}...", &text[..text.floor_char_boundary(bytes)]).into()
}

struct Info {
    message: Value,
    backtrace: Backtrace,
    _memory: Charge,
}

/// A command's text, which is made when it is first read.
struct Quote(Listing, Span);

impl fmt::Display for Quote {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.quote(self.1))
    }
}

impl fmt::Display for Info {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Backtrace { head, first_message, steps, .. } = &self.backtrace;
        write!(out, "{}", head.as_ref().or(first_message.as_ref()).unwrap_or(&self.message))?;
        for (index, step) in steps.iter().enumerate() {
            let first = index == 0 && head.is_none();
            let verb = if first { "while executing" } else { "invoked from within" };
            let mut command = |text: &str| write!(out, "\n    {verb}\n\"{}\"", abridge(text, 150));
            match step {
                Culprit::Command(listing, span) => command(&listing.quote(*span))?,
                Culprit::Words(words) => command(&words.text())?,
                Culprit::Procedure(words, line) => {
                    let name = words.list().ok().and_then(<[Value]>::first);
                    let name = name.unwrap_or(words).text();
                    write!(out, "\n    (procedure \"{}\" line {line})", abridge(&name, 60))?;
                }
                Culprit::Context(context) => write!(out, "\n    {context}")?,
                Culprit::Call(_) | Culprit::Up(_) | Culprit::Location(_) => {}
            }
        }
        Ok(())
    }
}
