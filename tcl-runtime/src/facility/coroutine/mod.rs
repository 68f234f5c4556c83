//! Coroutines: `coroutine`, `yield`, `yieldto` and `info coroutine`.
//!
//! A coroutine runs on a native stack of its own, so its frames, compiled or evaluated, simply stay
//! where they are while it is suspended. It starts from its own frame at level 0, which is how
//! `yield` finds the way out: up the frames, whatever `uplevel` has done on the way.
//!
//! - `command` has the commands, and what switching means to the interpreter.
//! - `request` is what a coroutine asks of the code that has resumed it.
//! - `task` is a whole run that can be paused, which is how a command awaits.
//! - `stacks` supplies the stacks, and says when there are no more.

#[cfg(coroutines)]
mod command;
#[cfg(coroutines)]
mod request;
#[cfg(coroutines)]
mod stacks;
#[cfg(coroutines)]
mod task;

#[cfg(coroutines)]
pub(crate) use command::COMMANDS;
#[cfg(coroutines)]
use command::yield_value;
#[cfg(not(coroutines))]
use disabled::yield_value;
#[cfg(not(coroutines))]
pub(crate) use disabled::{COMMANDS, Task, activities, pause};
#[cfg(coroutines)]
pub(crate) use request::activities;
#[cfg(coroutines)]
use stacks::extend;
#[cfg(coroutines)]
pub(crate) use task::{Task, pause};
use tcl_syntax::stack;
#[cfg(not(coroutines))]
use tcl_syntax::stack::extend_thread as extend;

use crate::engine::Frame;
use crate::engine::run::Step;
use crate::value::Value;

/// The stack that the host's code can count on when a script calls it.
const COMMAND_STACK: usize = 1 << 20;

/// Runs Tcl for the host, on whatever stack the host has chosen.
#[inline(always)]
pub(crate) fn with_script_stack<T>(work: impl FnOnce() -> T) -> T {
    stack::reserve(0, extend, work)
}

/// Runs the host's code for a script, with [`COMMAND_STACK`] to itself.
#[inline(always)]
pub(crate) fn with_command_stack<T>(work: impl FnOnce() -> T) -> T {
    stack::reserve(COMMAND_STACK, extend, work)
}

/// `yield`, in one Rust frame, because each return after a switch of stacks is mispredicted.
pub(crate) fn yield_step(frame: &Frame, args: &[Value]) -> Step {
    frame.vm().step(frame.vm().deeper(
        #[inline(always)]
        || yield_value(frame, args),
    ))
}

#[cfg(not(coroutines))]
mod disabled {
    use std::convert::Infallible;
    use std::marker::PhantomData;

    use crate::engine::Frame;
    use crate::engine::command::Builtin;
    use crate::engine::frame::Entry;
    use crate::engine::tracking::Activity;
    use crate::value::{Outcome, Value, error};

    pub(crate) const COMMANDS: &[Builtin] = &[
        Builtin::pure("coroutine", |_| refuse("coroutine")),
        Builtin::pure("info coroutine", |_| Ok(Value::EMPTY)),
        Builtin::framed("yield", yield_value),
        Builtin::pure("yieldto", |_| refuse("yieldto")),
    ];

    pub(crate) fn yield_value(_: &Frame, _: &[Value]) -> Outcome {
        refuse("yield")
    }

    pub(crate) struct Task<T>(Infallible, PhantomData<T>);

    impl<T> Task<T> {
        pub(crate) fn new(_: impl FnOnce(&Entry) -> T) -> Outcome<Task<T>> {
            refuse("run_async")
        }

        pub(crate) fn resume(&mut self) -> Option<T> {
            match self.0 {}
        }

        pub(crate) fn is_paused(&self) -> bool {
            match self.0 {}
        }
    }

    pub(crate) fn pause(_: &Frame) -> Outcome<()> {
        Ok(())
    }

    pub(crate) fn activities(frame: &Frame, is_asker: bool) -> Outcome<Vec<Activity>> {
        frame.activities(is_asker)
    }

    fn refuse<T>(name: &str) -> Outcome<T> {
        let error = match cfg!(target_family = "wasm") {
            true => error!("\"{name}\" is not supported: WebAssembly has no coroutines"),
            false => error!("\"{name}\" needs the feature \"coroutines\" of tcl-runtime"),
        };
        Err(error.with_code(["TCL", "UNSUPPORTED", name]))
    }
}
