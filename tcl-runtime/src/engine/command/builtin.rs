//! The commands that the runtime brings.

use crate::engine::Frame;
use crate::value::{Outcome, Value};

/// A built-in command or subcommand.
///
/// It is given only its arguments, whose number has been checked against the signature table.
pub(crate) struct Builtin {
    /// As in the signature table: `lindex`, `string length`, `tcl::mathfunc::sin`.
    pub(crate) name: &'static str,
    pub(crate) implementation: Implementation,
    /// Whether a safe interpreter may have it.
    pub(crate) safe: bool,
}

/// The function behind a built-in.
#[derive(Clone, Copy)]
pub(crate) enum Implementation {
    /// It depends on its arguments alone.
    Pure(fn(&[Value]) -> Outcome),
    /// It needs its frame or its interpreter.
    Framed(fn(&Frame, &[Value]) -> Outcome),
}

impl Builtin {
    pub(crate) const fn pure(name: &'static str, run: fn(&[Value]) -> Outcome) -> Builtin {
        Builtin { name, implementation: Implementation::Pure(run), safe: true }
    }

    pub(crate) const fn framed(
        name: &'static str,
        run: fn(&Frame, &[Value]) -> Outcome,
    ) -> Builtin {
        Builtin { name, implementation: Implementation::Framed(run), safe: true }
    }

    /// Keeps it from safe interpreters.
    pub(crate) const fn unsafe_(self) -> Builtin {
        Builtin { safe: false, ..self }
    }

    #[inline]
    pub(crate) fn run(&self, frame: &Frame, args: &[Value]) -> Outcome {
        match self.implementation {
            Implementation::Pure(run) => run(args),
            Implementation::Framed(run) => run(frame, args),
        }
    }
}
