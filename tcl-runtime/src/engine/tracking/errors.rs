//! What an error gathers from the frames that it leaves, and what is kept of it once it is caught.

use std::cell::{Cell, RefCell};

use tcl_syntax::lower::{Site, Within};

use crate::engine::Frame;
use crate::engine::code::Code;
use crate::engine::variable::follow;
use crate::value::exception::{Culprit, abridge};
use crate::value::{Exception, Value};

/// What an interpreter keeps of its last error.
struct LastError {
    info_name: Value,
    code_name: Value,
    /// The line of the last command that was added to a trace.
    line: Cell<i32>,
    call_stack: RefCell<Value>,
}

impl Default for LastError {
    fn default() -> LastError {
        let (info_name, code_name) = ("::errorInfo".into(), "::errorCode".into());
        LastError { info_name, code_name, line: Cell::new(1), call_stack: RefCell::default() }
    }
}

impl crate::engine::Vm {
    /// Whether an error can run Tcl, through a trace on `errorInfo` or `errorCode`.
    pub(crate) fn traces_errors(&self) -> bool {
        let variables = self.global().variables.borrow();
        let cells = ["errorInfo", "errorCode"].map(|name| variables.cells().get_str(name).cloned());
        cells.into_iter().flatten().any(|cell| !follow(cell).borrow().traces().is_empty())
    }

    /// `info errorstack`.
    pub(crate) fn last_call_stack(&self) -> Value {
        self.state::<LastError>().call_stack.borrow().clone()
    }
}

impl Frame<'_> {
    /// Adds a command that has failed here, and its line, to the trace of an error.
    #[cold]
    pub(crate) fn log_command(
        &self,
        error: Exception,
        command: impl FnOnce() -> (Culprit, i32),
    ) -> Exception {
        let is_new = error.wants_command();
        self.finish_logging(error.with_command(command), is_new)
    }

    /// As [`Frame::log_command`], for the one at a site of some code and those that it is within.
    pub(crate) fn log_site(&self, code: &Code, site: usize, error: Exception) -> Exception {
        let Some(site) = code.sites.get(site) else { return error };
        let log = |error: Exception, Site { span, origin, .. }: &Site| {
            self.log_command(error, || {
                (
                    Culprit::Command(code.listing.clone(), *span),
                    code.listing.line(*origin, span.start),
                )
            })
        };
        let (mut error, mut within) = (log(error, site), site.within);
        while let Some((body, outer)) = within {
            let remarked = match body {
                Within::Loop(kind) => error.in_body(kind.name()),
                Within::Arm(pattern) => error.with_line_context(|line| {
                    format!("(\"{}\" arm line {line})", abridge(&code.literals[pattern].text(), 50))
                }),
            };
            (error, within) = (log(remarked, &code.sites[outer]), code.sites[outer].within);
        }
        error
    }

    /// As [`Frame::log_command`], for one that has no source text.
    #[cold]
    pub(crate) fn log_words(&self, error: Exception, words: &[Value]) -> Exception {
        self.log_command(error, || (Culprit::Words(Value::from_slice(words)), 1))
    }

    #[inline(never)]
    fn finish_logging(&self, error: Exception, is_new: bool) -> Exception {
        if !error.is_error() {
            return error;
        }
        let last = self.vm().state::<LastError>();
        // An error that is raised with its trace keeps the line of the one that was caught.
        if !error.has_line() {
            return error.at_line(last.line.get());
        }
        last.line.set(error.line());
        if !is_new {
            return error;
        }
        let owner = self.owner();
        let error = match i64::from(owner.level()) - i64::from(self.level()) {
            _ if owner.words().is_empty() => error,
            0 => error.with_step(Culprit::Call(Value::from_slice(owner.words()))),
            levels => error.with_step(Culprit::Up(levels)),
        };
        // A trace on `errorInfo` can see the frames of an error before they are gone.
        let info = self.vm().global().variables.borrow().cells().get_str("errorInfo").cloned();
        if info.is_some_and(|cell| !cell.borrow().traces().is_empty()) {
            self.vm().ignore(self.set(&last.info_name, error.info()));
        }
        error
    }

    /// Sets `errorInfo`, `errorCode` and `info errorstack`, for an error that has been caught.
    pub(crate) fn record_error(&self, error: &Exception) {
        if !error.is_error() && !error.has_earlier_calls() {
            return;
        }
        let (vm, last) = (self.vm(), self.vm().state::<LastError>());
        last.call_stack.replace(error.call_stack());
        if error.is_error() {
            let global = self.global();
            vm.ignore(global.set(&last.info_name, error.info()));
            vm.ignore(global.set(&last.code_name, error.code()));
        }
    }
}
