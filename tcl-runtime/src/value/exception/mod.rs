//! Every way in which a command can end other than with a plain result.
//!
//! Errors, `break`, `continue` and `return` all travel up the Rust stack as an [`Exception`]. On
//! the way an error collects its stack trace ([`backtrace`]), and `catch` turns any of them into a
//! dictionary of options that `return` can turn back ([`options`]).

mod backtrace;
mod cause;
mod options;
mod usage;

use std::fmt;

pub(crate) use backtrace::{
    Backtrace, Culprit, Listing, Location, SourceText, SourcedFile, abridge,
};
pub(crate) use cause::Cause;
use tcl_syntax::tree::SyntaxError;

pub(crate) use crate::limit::Halt;
use crate::value::{Value, size};

/// How a command ended.
pub type Outcome<T = Value> = Result<T, Exception>;

/// Makes an error whose message is formatted.
macro_rules! error {
    ($($format:tt)*) => { $crate::value::exception::Exception::formatted(format_args!($($format)*)) };
}
pub(crate) use error;

/// Tcl's completion codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// A plain result. An exception has this status only as the goal of a `return`.
    Ok,
    /// An error.
    Error,
    /// A `return` that has procs left to leave.
    Return,
    /// `break`.
    Break,
    /// `continue`.
    Continue,
    /// A code that the script made up.
    Other(i32),
    /// The script must stop, and nothing in it can catch that.
    Halt,
}

impl From<Halt> for Exception {
    #[cold]
    fn from(halt: Halt) -> Exception {
        Exception::halt(halt)
    }
}

/// An error, or a jump that is looking for its loop or proc.
#[derive(Clone)]
pub struct Exception(Box<Details>);

#[derive(Clone)]
struct Details {
    /// The status that holds once `levels` procs have been left.
    status: Status,
    levels: u32,
    value: Value,
    halt: Option<Halt>,
    code: Option<Value>,
    cause: Option<Cause>,
    /// What `return` was given besides `-code` and `-level`, in order.
    options: Vec<(Value, Value)>,
    backtrace: Backtrace,
    /// Whether the trace already accounts for the command that is failing now.
    logged: bool,
    usage: Option<Box<usage::Usage>>,
}

impl Exception {
    /// An exception with the given status, which is neither `Ok` nor `Return`.
    pub(crate) fn new(status: Status, value: Value) -> Exception {
        Exception(Box::new(Details {
            status,
            levels: 0,
            value,
            halt: None,
            code: None,
            cause: None,
            options: Vec::new(),
            backtrace: Backtrace::default(),
            logged: false,
            usage: None,
        }))
    }

    /// An error with the code `NONE`.
    #[cold]
    pub(crate) fn error(message: impl Into<Value>) -> Exception {
        Exception::new(Status::Error, size::abridged_value(message.into()))
    }

    /// What [`error!`] calls, so that each use of it is little code.
    #[cold]
    #[inline(never)]
    pub(crate) fn formatted(message: fmt::Arguments) -> Exception {
        Exception::new(Status::Error, size::abridged(message))
    }

    /// Stops the whole script.
    #[cold]
    pub(crate) fn halt(halt: Halt) -> Exception {
        let (message, code): (String, &[&str]) = match halt {
            Halt::Exit(status) => (format!("exit {status}"), &["TCL", "EXIT"]),
            Halt::Steps => ("command count limit exceeded".into(), &["TCL", "LIMIT", "COMMANDS"]),
            Halt::Time => ("time limit exceeded".into(), &["TCL", "LIMIT", "TIME"]),
            Halt::Cancelled | Halt::Confined => {
                ("eval canceled".into(), &["TCL", "CANCEL", "IUNWIND"])
            }
            Halt::Unwind => ("coroutine deleted".into(), &["TCL", "COROUTINE", "DELETED"]),
        };
        let mut exception = Exception::new(Status::Halt, message.into()).with_code(code);
        exception.0.halt = Some(halt);
        exception
    }

    /// Makes an error one that nothing in its own interpreter can catch.
    pub(crate) fn confine(mut self) -> Exception {
        (self.0.status, self.0.halt) = (Status::Halt, Some(Halt::Confined));
        self
    }

    /// What becomes of an exception when it leaves its interpreter for another.
    pub(crate) fn release(mut self) -> Exception {
        if self.0.halt == Some(Halt::Confined) {
            (self.0.status, self.0.halt) = (Status::Error, None);
        }
        self
    }

    /// Sets `errorCode` to a list of words.
    #[inline(always)]
    pub(crate) fn with_code<'w>(self, words: impl AsRef<[&'w str]>) -> Exception {
        self.with_code_words(words.as_ref())
    }

    #[cold]
    #[inline(never)]
    fn with_code_words(self, words: &[&str]) -> Exception {
        self.with_code_value(words.iter().copied().map(Value::from).collect())
    }

    /// Sets `errorCode`.
    pub(crate) fn with_code_value(mut self, code: Value) -> Exception {
        self.0.code = Some(code);
        self
    }

    /// Replaces the message, and leaves the old one at the head of the stack trace.
    pub(crate) fn with_message(mut self, message: impl Into<Value>) -> Exception {
        self.0.cause = self.cause();
        let old = std::mem::replace(&mut self.0.value, size::abridged_value(message.into()));
        self.0.backtrace.keep_message(old);
        self
    }

    /// Turns any jump into an error with the same value, as callbacks that cannot jump do.
    pub(crate) fn into_error(self) -> Exception {
        if self.is_traced() { self } else { Exception::error(self.0.value) }
    }

    /// The status that `catch` would report now.
    #[inline]
    pub fn status(&self) -> Status {
        if self.0.levels > 0 { Status::Return } else { self.0.status }
    }

    /// Whether this is an error that the script could catch.
    pub(crate) fn is_error(&self) -> bool {
        self.status() == Status::Error
    }

    /// Why the script must stop, if it must.
    pub(crate) fn halted(&self) -> Option<Halt> {
        self.0.halt
    }

    /// The message of an error, or the result that a jump carries.
    pub(crate) fn value(&self) -> &Value {
        &self.0.value
    }

    /// `errorCode`.
    pub(crate) fn code(&self) -> Value {
        let code = self.0.code.clone().unwrap_or_else(|| "NONE".into());
        match &self.0.cause {
            Some(cause) => cause.carried_by(code),
            None => code,
        }
    }

    fn is_traced(&self) -> bool {
        matches!(self.status(), Status::Error | Status::Halt)
    }

    /// Makes it pass through one proc untouched, as if that had returned it with `-options`.
    pub(crate) fn past_level(mut self) -> Exception {
        if self.halted().is_none() {
            self.0.levels = self.0.levels.saturating_add(1);
        }
        self
    }

    /// What becomes of a `return` when it leaves one proc or sourced file. Anything else passes.
    pub(crate) fn leave_level(mut self) -> Outcome {
        if self.0.levels > 0 {
            self.0.levels -= 1;
            if self.0.levels == 0 && self.0.status == Status::Ok {
                return Ok(self.0.value);
            }
        }
        Err(self)
    }

    /// What becomes of an exception that reaches the top: a result, an error or a halt.
    pub(crate) fn leave_script(self) -> Outcome {
        self.leave_level().map_err(Exception::unexpected)
    }

    /// The error for a jump that found nothing to land on.
    pub(crate) fn unexpected(self) -> Exception {
        let status = self.status();
        let error = match status {
            Status::Error | Status::Halt => return self,
            Status::Break => error!("invoked \"break\" outside of a loop"),
            Status::Continue => error!("invoked \"continue\" outside of a loop"),
            _ => error!("command returned bad code: {}", status.number()),
        };
        error.with_code(["TCL", "UNEXPECTED_RESULT_CODE", &status.number().to_string()])
    }
}

impl From<&SyntaxError> for Exception {
    fn from(syntax: &SyntaxError) -> Exception {
        let error = Exception::error(syntax.message.as_str());
        if syntax.code.is_empty() { error } else { error.with_code(&syntax.code) }
    }
}

impl fmt::Debug for Exception {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}: {}", self.status(), self.0.value)
    }
}
