//! Coroutines: `coroutine`, `yield`, `yieldto` and `info coroutine`.
//!
//! A coroutine runs on a native stack of its own, so its frames, compiled or evaluated, simply stay
//! where they are while it is suspended. It starts from its own frame at level 0, which is how
//! `yield` finds the way out: up the frames, whatever `uplevel` has done on the way.
//!
//! - `command` has the commands, and what switching means to the interpreter.
//! - `stacks` supplies the stacks, and says when there are no more.

#[cfg(feature = "coroutines")]
mod command;
#[cfg(feature = "coroutines")]
mod stacks;

use std::cell::Cell;

#[cfg(feature = "coroutines")]
pub(crate) use command::{COMMANDS, delete_within, yield_value};
#[cfg(not(feature = "coroutines"))]
pub(crate) use disabled::{COMMANDS, delete_within, yield_value};

thread_local!(static PINNED: Cell<bool> = const { Cell::new(false) });

/// While this lives, the coroutine that is running cannot yield.
///
/// Traces, comparison commands and the host's closures are in the middle of something that other
/// code must not find half done. tclsh refuses to yield in the same places.
pub(crate) struct Pin(bool);

impl Pin {
    #[inline]
    pub(crate) fn new() -> Pin {
        Pin(PINNED.replace(true))
    }
}

impl Drop for Pin {
    #[inline]
    fn drop(&mut self) {
        PINNED.set(self.0);
    }
}

#[cfg(not(feature = "coroutines"))]
mod disabled {
    use crate::command::Builtin;
    use crate::exception::{Outcome, error};
    use crate::frame::Frame;
    use crate::namespace::Namespace;
    use crate::value::Value;

    pub(crate) const COMMANDS: &[Builtin] = &[
        Builtin::pure("coroutine", |_| refuse("coroutine")),
        Builtin::pure("info coroutine", |_| Ok(Value::EMPTY)),
        Builtin::framed("yield", yield_value),
        Builtin::pure("yieldto", |_| refuse("yieldto")),
    ];

    pub(crate) fn delete_within(_: &Frame, _: &Namespace) {}

    pub(crate) fn yield_value(_: &Frame, _: &[Value]) -> Outcome {
        refuse("yield")
    }

    fn refuse(name: &str) -> Outcome {
        let error = error!("\"{name}\" needs the feature \"coroutines\" of tcl-runtime");
        Err(error.with_code(["TCL", "UNSUPPORTED", name]))
    }
}
