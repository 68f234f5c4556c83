//! What the engine needs from the layers above it.

use crate::engine::command::Builtin;
use crate::engine::run::Step;
use crate::engine::{Frame, Vm};
use crate::value::{Outcome, Value};

/// A predefined global variable, and what makes it when a script first names it.
pub(crate) type DeferredGlobal = (&'static str, fn(&Frame));

/// Something to run in a frame.
pub(crate) type Work<'w> = Box<dyn FnOnce(&Frame) -> Outcome + 'w>;

/// The functions that an interpreter is made with. `builtin` has the one table of them.
pub(crate) struct Hooks {
    /// Gives a new interpreter its commands.
    pub(crate) install: fn(&Vm),
    /// Gives a new safe interpreter the commands that it lacks, as hidden ones.
    pub(crate) install_hidden: fn(&Vm),
    /// The built-in with a name such as `string length`.
    pub(crate) find_builtin: fn(&str) -> Option<&'static Builtin>,
    /// The full name of the command behind a row of the signature table.
    pub(crate) full_name: fn(&str) -> String,
    /// At most 32.
    pub(crate) globals: &'static [DeferredGlobal],
    /// Shows a step to `interp limit` and `interp cancel`, or else that a command is still waiting.
    pub(crate) consult_meters: fn(&Vm, bool) -> Outcome<()>,
    /// Runs a callback at level `#0` of an interpreter, which may be another.
    pub(crate) visit_top: fn(&Frame, &Vm, Work) -> Outcome,
    /// `file normalize`.
    pub(crate) normalize_path: fn(&Vm, &str) -> Outcome,
    /// `yield`.
    pub(crate) yield_value: fn(&Frame, &[Value]) -> Step,
}
