//! A script that is ready to run, as the macros give it.

mod trace;

use std::fmt;
use std::process::ExitCode;

use crate::builtin::source::{self, Contents};
use crate::engine::Frame;
use crate::engine::code::native::Native;
use crate::engine::frame::{Call, Role};
use crate::system::files::{self, Embedded, Program};
use crate::system::{channel, native, path};
use crate::value::Outcome;
use crate::{ErrorKind, Interp, Result, Value};

/// Tcl that has been compiled by [`tcl!`](crate::tcl) or [`include_tcl!`](crate::include_tcl),
/// with the values of its `#![with]` and the files that it embeds.
///
/// Give it to [`Interp::run`], by reference to run it more than once.
#[derive(Clone)]
#[must_use = "a script does nothing until it is run"]
pub struct Script {
    pub(super) origin: Origin,
    pub(super) variables: Vec<(&'static str, Value)>,
    /// The namespace that it runs in, without the leading `::`.
    pub(super) namespace: Option<&'static str>,
    /// Whether it runs as the whole process.
    pub(super) is_main: bool,
}

/// Where a script comes from.
#[derive(Clone)]
pub enum Origin {
    /// It is written in a macro.
    Inline(&'static Native),
    /// The file with this path on the build machine.
    Included(&'static Native, &'static str),
    /// A macro that embeds files.
    Program(&'static Native, &'static Program),
    /// Text that was given at run time, after its name.
    Text(Value, Value),
}

impl Script {
    /// Runs the script in an interpreter of its own.
    ///
    /// ```
    /// assert_eq!(tcl_runtime::tcl! { string reverse stressed }.run()?, "desserts");
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    pub fn run(&self) -> Result<Value> {
        Interp::new().run(self)
    }

    /// Runs the script as the whole process, as tclsh runs a file.
    ///
    /// `argv` and `argc` have the process's arguments, and `argv0` is `info script`. An error that
    /// nothing catches puts its trace on standard error, and gives the status 1. Otherwise the status
    /// is that of `exit`, or 0.
    ///
    /// ```
    /// fn main() -> std::process::ExitCode {
    ///     tcl_runtime::tcl! { puts "$argc arguments: $argv" }.main()
    /// }
    /// ```
    pub fn main(&self) -> ExitCode {
        let mut interp = Interp::new();
        let outcome = interp.run(Script { is_main: true, ..self.clone() });
        let run = |work: &dyn Fn(&Frame) -> Outcome| interp.host.run(|frame| work(frame));
        let leave = |status: i32| run(&|frame| frame.eval_words(&["exit".into(), status.into()]));
        // tclsh too ends by calling `exit`, which the script may have replaced.
        let (status, last) = match outcome {
            Ok(_) => (0, leave(0)),
            Err(error) if matches!(error.kind(), ErrorKind::Exit(_)) => (0, Err(error)),
            Err(error) => {
                drop(run(&|frame| {
                    channel::log(frame, error.trace());
                    Ok(Value::EMPTY)
                }));
                (1, leave(1))
            }
        };
        if let Err(ErrorKind::Exit(status)) = last.map_err(|error| error.kind()) {
            return ExitCode::from(status as u8);
        }
        drop(run(&|frame| {
            channel::flush_all(frame);
            Ok(Value::EMPTY)
        }));
        ExitCode::from(status as u8)
    }

    pub(super) fn new(origin: Origin) -> Script {
        Script { origin, variables: Vec::new(), namespace: None, is_main: false }
    }

    /// A script from text, which runs as a file of this name would.
    pub(crate) fn from_text(name: &str, script: Value) -> Script {
        Script::new(Origin::Text(name.into(), script))
    }

    fn run_as_main(&self, frame: &Frame) -> Outcome {
        let vm = frame.vm();
        let mut arguments = std::env::args_os().map(|word| Value::from(native::from_os(vm, &word)));
        let called = arguments.next().unwrap_or_default();
        let executable = || std::env::current_exe().map(|file| path::name(vm, &file).into());
        let name = self.name().unwrap_or_else(|| executable().unwrap_or(called));
        if let Origin::Included(native, file) = self.origin {
            files::stand_in(vm, Embedded::file(file).compiled(native));
        }
        let arguments: Vec<_> = arguments.collect();
        frame.set(&"argc".into(), arguments.len().into())?;
        frame.set(&"argv".into(), arguments.into())?;
        frame.set(&"argv0".into(), name.clone())?;
        self.enter(frame, |frame| match self.contents() {
            Contents::Compiled(native) => {
                let outcome = source::as_script_file(frame, &name, || frame.run_native(native));
                source::leave(outcome.map_err(|it| trace::complete(it, native.source.text)), &name)
            }
            text => source::run(frame, &name, &text),
        })
    }

    pub(crate) fn run_in(&self, frame: &Frame) -> Outcome {
        if self.is_main {
            return self.run_as_main(frame);
        }
        self.enter(frame, |frame| match (self.contents(), self.name()) {
            (Contents::Compiled(native), None) => frame.run_native(native),
            (Contents::Compiled(native), Some(name)) => {
                // A safe interpreter learns nothing of the file system.
                let name = if frame.vm().is_safe() { Value::EMPTY } else { name };
                source::as_script_file(frame, &name, || frame.run_native(native))
            }
            (text, name) => source::run(frame, &name.unwrap_or_default(), &text),
        })
    }

    /// Does `work` in the script's namespace, with its files and variables in place.
    fn enter(&self, frame: &Frame, work: impl FnOnce(&Frame) -> Outcome) -> Outcome {
        let vm = frame.vm();
        if let Origin::Program(_, program) = self.origin {
            files::mount(vm, program);
        }
        let Some(path) = self.namespace else {
            for (name, value) in &self.variables {
                frame.set(&Value::from(*name), value.clone())?;
            }
            return work(frame);
        };
        let namespace = &vm.make_namespace(vm.global(), path);
        for (name, value) in &self.variables {
            frame.set(&format!("::{path}::{name}").into(), value.clone())?;
        }
        let words = &["namespace", "eval", path].map(Value::from);
        frame.in_namespace(Call { namespace, words, role: Role::Namespace }, work)
    }

    fn contents(&self) -> Contents {
        match self.origin {
            Origin::Inline(native) | Origin::Included(native, _) | Origin::Program(native, _) => {
                Contents::Compiled(native)
            }
            Origin::Text(_, ref text) => Contents::Text(text.clone()),
        }
    }

    /// What `info script` gives while it runs, so that it can `source` the files beside it.
    fn name(&self) -> Option<Value> {
        match &self.origin {
            Origin::Inline(_) => None,
            Origin::Included(_, path) => Some((*path).into()),
            Origin::Program(_, program) => Some(program.main.into()),
            Origin::Text(name, _) => Some(name.clone()),
        }
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Script").field("variables", &self.variables).finish_non_exhaustive()
    }
}
