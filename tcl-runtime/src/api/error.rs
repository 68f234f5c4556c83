//! The error that the host sees.
//!
//! Inside the interpreter an [`Exception`] holds Tcl values, which cannot leave their thread. An
//! [`Error`] is the same thing as plain text, and turns back when a Rust command returns it.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use tcl_syntax::list;

use super::wrapper;
use crate::value::exception::{Cause, Culprit, Halt, Location, Status};
use crate::value::{Exception, Outcome, Value};

/// The result of running Tcl.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a script did not give a result.
///
/// `Display` is Tcl's message. `Debug`, which `main` prints, adds the file, the line and the stack
/// trace. They are also its `source`, so that reporters such as `anyhow` print them.
///
/// ```
/// use tcl_runtime::tcl;
///
/// let error = tcl! {
///     proc share {total people} { expr {$total / $people} }
///     share 10 0
/// }
/// .run()
/// .unwrap_err();
/// assert_eq!(error.to_string(), "divide by zero");
/// assert_eq!(error.code(), "ARITH DIVZERO {divide by zero}");
/// assert!(error.trace().contains("(procedure \"share\" line 1)"));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    code: String,
    trace: String,
    location: Option<Location>,
    /// The return options that the fields above do not cover, as names and values in turn.
    options: Vec<String>,
    halt: Option<Halt>,
    cause: Option<Cause>,
}

/// What sort of [`Error`] it is.
///
/// `Break`, `Continue`, `Return` and `Custom` come only from [`Caller::uplevel`], which leaves it to
/// the command to act on them or pass them on.
///
/// [`Caller::uplevel`]: crate::Caller::uplevel
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An ordinary Tcl error.
    Failure,
    /// `break`.
    Break,
    /// `continue`.
    Continue,
    /// `return`. The message is its value.
    Return,
    /// A completion code that the script made up.
    Custom(i32),
    /// The script called `exit` with this status.
    Exit(i32),
    /// The script used up its [steps](crate::Interp::set_step_budget).
    StepBudget,
    /// The script used up its [time](crate::Interp::set_time_budget).
    TimeBudget,
    /// The script was [cancelled](crate::CancelHandle).
    Cancelled,
}

impl Error {
    /// An error with this message and the code `NONE`.
    ///
    /// ```
    /// use tcl_runtime::{Error, Interp, Result};
    ///
    /// let mut interp = Interp::new();
    /// interp.register("fetch", |key: &str| -> Result<String> {
    ///     Err(Error::new(format!("no key \"{key}\"")).with_code(["STORE", "MISSING", key]))
    /// });
    /// assert_eq!(interp.eval("try {fetch a} trap {STORE MISSING} {} {list none}")?, "none");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(message: impl fmt::Display) -> Error {
        Error(Box::new(Details {
            kind: ErrorKind::Failure,
            message: message.to_string(),
            code: "NONE".into(),
            trace: String::new(),
            location: None,
            options: Vec::new(),
            halt: None,
            cause: None,
        }))
    }

    /// An error with the message of a Rust error, which [`Error::downcast_ref`] gives back.
    ///
    /// To a script it is an ordinary error. The Rust error stays with it through `try`, `uplevel`
    /// and traces, and through a `catch` that throws its options, its code or its message again.
    ///
    /// ```
    /// use std::num::ParseIntError;
    /// use tcl_runtime::{Error, Interp};
    ///
    /// let mut interp = Interp::new();
    /// interp.register("port", |text: &str| text.parse::<u16>().map_err(Error::external));
    /// let error = interp.eval("catch {port x} why how; return -options $how $why").unwrap_err();
    /// assert_eq!(error.downcast_ref::<ParseIntError>(), "x".parse::<u16>().err().as_ref());
    /// ```
    pub fn external(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        error.into().downcast().map_or_else(
            |foreign| {
                let mut error = Error::new(&foreign);
                error.0.cause = Some(Cause(foreign.into()));
                error
            },
            |ours| *ours,
        )
    }

    /// The Rust error that [`Error::external`] was given, or else one of its sources, if it is an `E`.
    pub fn downcast_ref<E: std::error::Error + 'static>(&self) -> Option<&E> {
        chain(self.0.cause()).find_map(|error| error.downcast_ref())
    }

    /// Sets the words of `errorCode`.
    #[must_use]
    pub fn with_code(mut self, words: impl IntoIterator<Item = impl AsRef<str>>) -> Error {
        self.0.code = list::join(words);
        self
    }

    /// Changes the kind, which lets a Rust command act as `break`, `return` or `exit` does.
    #[must_use]
    pub fn with_kind(mut self, kind: ErrorKind) -> Error {
        self.0.kind = kind;
        self.0.options.clear();
        self.0.halt = match kind {
            ErrorKind::Exit(status) => Some(Halt::Exit(status)),
            ErrorKind::StepBudget => Some(Halt::Steps),
            ErrorKind::TimeBudget => Some(Halt::Time),
            ErrorKind::Cancelled => Some(Halt::Cancelled),
            _ => None,
        };
        self
    }

    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// `errorCode`, which is a Tcl list.
    pub fn code(&self) -> &str {
        &self.0.code
    }

    /// `errorInfo`: the message, and the commands that the error passed through.
    pub fn trace(&self) -> &str {
        if self.0.trace.is_empty() { &self.0.message } else { &self.0.trace }
    }

    /// The `.rs` or `.tcl` file of the innermost failing command that has one.
    pub fn file(&self) -> Option<&str> {
        self.0.location.as_ref().map(|location| location.file.as_str())
    }

    /// The line of that command in [`Error::file`], from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.location.as_ref().map(|location| location.line)
    }

    /// Says what was being converted when a conversion failed.
    #[cold]
    pub(crate) fn concerning(mut self, subject: fmt::Arguments<'_>) -> Error {
        self.0.message = format!("{subject}: {}", self.0.message);
        self.0.trace.clear();
        self
    }

    #[cold]
    pub(crate) fn from_exception(exception: Exception) -> Error {
        let kind = kind_of(&exception);
        let is_jump = !matches!(exception.status(), Status::Error | Status::Halt);
        let is_own = |name: &Value| {
            !matches!(&*name.text(), "-code" | "-level") && !name.text().starts_with("-error")
        };
        let options = exception.options();
        let pairs = options.list().unwrap_or_default().chunks_exact(2);
        let options = pairs.filter(|pair| is_jump || is_own(&pair[0])).flatten();
        Error(Box::new(Details {
            kind,
            message: exception.value().to_string(),
            code: exception.code().to_string(),
            trace: if is_jump { String::new() } else { exception.info().to_string() },
            location: exception.location(),
            options: options.map(Value::to_string).collect(),
            halt: exception.halted(),
            cause: exception.cause(),
        }))
    }

    /// Takes the message of an error that wraps this one, less the place and the trace.
    pub(super) fn worded_as(mut self, wrapper: &str) -> Error {
        if self.kind() == ErrorKind::Failure {
            let sources: String = chain(Some(&*self.0)).map(|it| format!(": {it}")).collect();
            wrapper.strip_suffix(&sources).unwrap_or(wrapper).clone_into(&mut self.0.message);
        }
        self
    }

    /// How a command that returned this error ends.
    #[cold]
    pub(crate) fn into_outcome(self) -> Outcome {
        let Details { kind, message, code, trace, location, options, halt, cause } = &*self.0;
        let (message, trace, halt) = (message.as_str(), trace.as_str(), *halt);
        let status = match *kind {
            ErrorKind::Break => Some(Status::Break),
            ErrorKind::Continue => Some(Status::Continue),
            ErrorKind::Return => Some(Status::Return),
            ErrorKind::Custom(number) => Some(Status::Other(number)),
            _ => None,
        };
        if let Some(status) = status {
            let plain = ["-level".into(), 0.into(), "-code".into(), status.number().into()];
            let options: Vec<_> =
                plain.into_iter().chain(options.iter().map(Value::from)).collect();
            let value = cause.iter().fold(message.into(), |value, it| it.carried_by(value));
            return Exception::from_options(&options, value);
        }
        let mut exception = match halt {
            Some(halt) => Exception::halt(halt),
            None if trace.is_empty() || trace == message => Exception::error(message),
            None => Exception::error(trace).with_message(message),
        };
        if halt.is_none() {
            exception = exception.with_code_value(code.into());
        }
        if let Some(location) = location {
            exception = exception.with_step(Culprit::Location(location.clone()));
        }
        if let Some(cause) = cause {
            exception = exception.with_cause(cause.clone());
        }
        let pairs = options.chunks_exact(2);
        Err(pairs.fold(exception, |all, pair| all.with_option(&pair[0], pair[1].as_str().into())))
    }
}

fn kind_of(exception: &Exception) -> ErrorKind {
    match (exception.halted(), exception.status()) {
        (Some(Halt::Exit(status)), _) => ErrorKind::Exit(status),
        (Some(Halt::Steps), _) => ErrorKind::StepBudget,
        (Some(Halt::Time), _) => ErrorKind::TimeBudget,
        (Some(_), _) => ErrorKind::Cancelled,
        (None, Status::Break) => ErrorKind::Break,
        (None, Status::Continue) => ErrorKind::Continue,
        (None, Status::Return) => ErrorKind::Return,
        (None, Status::Other(number)) => ErrorKind::Custom(number),
        (None, _) => ErrorKind::Failure,
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        wrapper::offer(self);
        out.pad(match self.0.kind {
            ErrorKind::Break => "invoked \"break\" outside of a loop",
            ErrorKind::Continue => "invoked \"continue\" outside of a loop",
            _ => &self.0.message,
        })
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Location { file, line }) = &self.0.location {
            write!(out, "{file}:{line}: ")?;
        }
        write!(out, "{self}")?;
        self.0.write_steps(out)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if self.0.location.is_some() { Some(&*self.0) } else { self.0.source() }
    }
}

// Nothing can change an error that is shared, whatever its cause is.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

/// An error and its sources.
fn chain<'e>(
    first: Option<&'e (dyn std::error::Error + 'static)>,
) -> impl Iterator<Item = &'e (dyn std::error::Error + 'static)> {
    std::iter::successors(first, |error| error.source())
}

impl Details {
    fn cause(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&*self.cause.as_ref()?.0)
    }

    /// Writes the stack trace, from a new line, without repeating the message.
    fn write_steps(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.trace.strip_prefix(&self.message) {
            _ if self.trace.is_empty() => Ok(()),
            Some(steps) if steps.is_empty() || steps.starts_with('\n') => out.write_str(steps),
            _ => write!(out, "\n{}", self.trace),
        }
    }
}

/// Where the error came from.
impl fmt::Display for Details {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Location { file, line }) = &self.location {
            write!(out, "at {file}:{line}")?;
        }
        self.write_steps(out)
    }
}

/// The cause's own message is the error's, so it is not repeated as a source.
impl std::error::Error for Details {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause()?.source()
    }
}
