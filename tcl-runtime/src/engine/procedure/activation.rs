//! The life of a procedure's frame: its slots are filled, its body runs, and its locals are unset.

use std::mem::{self, ManuallyDrop};

use super::{Invocation, Parameters};
use crate::engine::Frame;
use crate::engine::code::Code;
use crate::engine::frame::{Locals, Running, Tailcall};
use crate::engine::run::{Run, Step};
use crate::engine::variable::{Held, Slot};
use crate::value::exception::Status;
use crate::value::{Exception, Outcome};

/// Room for the slots of a frame: on the Rust stack, unless there are many.
pub(super) trait Slots: AsRef<[Slot]> {
    /// At least `count` slots, all unset.
    fn new(count: usize) -> Self;

    /// Drops the room, whose slots own nothing any more.
    fn discard(self);
}

impl<const N: usize> Slots for [Slot; N] {
    #[inline(always)]
    fn new(_: usize) -> Self {
        [const { Slot::new(Held::Unset) }; N]
    }

    #[inline(always)]
    fn discard(self) {
        mem::forget(self);
    }
}

impl Slots for Vec<Slot> {
    fn new(count: usize) -> Self {
        (0..count).map(|_| Slot::new(Held::Unset)).collect()
    }

    fn discard(self) {}
}

/// Runs a body in a new frame, and leaves any tail call in `tailcall`.
#[inline(always)]
pub(super) fn run<S: Slots>(
    parameters: &Parameters,
    code: &Code,
    caller: &Frame,
    how: &Invocation,
    tailcall: &mut Option<Tailcall>,
) -> Step {
    let (vm, names) = (caller.vm(), code.layout.names());
    let room = S::new(names.len());
    let slots = &room.as_ref()[..names.len()];
    vm.step(parameters.bind(how.call.words, how.skip, slots))?;
    for number in code.layout.qualified() {
        slots[*number].fill(Held::Elsewhere);
    }

    how.call.namespace.enter();
    let locals = Locals::new(&code.layout, slots);
    let frame = caller.push(how.call, Some(&locals), Running::Body(code));
    let step = match how.prologue.map(|prologue| prologue(&frame)) {
        Some(Err(exception)) => Err(vm.raise(exception)),
        _ => code.run(Run::new(&frame, code), slots, &[]),
    };
    // Unset traces may run now, so the exception cannot be left waiting. An `Outcome` would be
    // copied through memory, which is measurably slower than these two.
    let failure = step.is_err().then(|| vm.take_raised());
    let result = ManuallyDrop::new(step.unwrap_or_default());
    locals.finish(caller, tailcall);
    room.discard();
    how.call.namespace.leave(caller);
    let result = ManuallyDrop::into_inner(result);
    match failure {
        None => Ok(result),
        Some(exception) => vm.step(leave_abruptly(exception, how.blame)),
    }
}

/// What the caller sees of an exception from the body.
#[cold]
pub(crate) fn leave_abruptly(
    exception: Exception,
    blame: &dyn Fn(Exception) -> Exception,
) -> Outcome {
    match exception.status() {
        Status::Error | Status::Halt => Err(blame(exception)),
        Status::Break | Status::Continue => {
            Err(blame(exception.unexpected().with_code(["TCL", "RESULT", "UNEXPECTED"])))
        }
        _ => exception.leave_level(),
    }
}
