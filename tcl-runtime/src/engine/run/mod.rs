//! What running code calls: generated Rust and the evaluator alike.
//!
//! The methods that are inlined end up in users' crates, so each is only the common case.
//! Everything else is a call into this crate. None is generic, so that a debug build of the user's
//! crate can still call an optimised one.
//!
//! Such a call gives a [`Step`], which fits two registers because its exception does not travel
//! with it: that waits in the interpreter until the code catches it or ends.

pub mod attempt;
mod calls;
mod computed;
pub mod control;
mod dicts;
mod elements;
mod links;
mod lists;
pub mod operators;
pub mod passed;
pub mod sealed;
pub mod unshared;
mod variables;
mod words;

use std::cell::Cell;

use tcl_syntax::lower::Inlined;
use tcl_syntax::tree::Span;

use crate::engine::code::{Code, Library};
use crate::engine::variable::Slot;
use crate::engine::{Frame, Vm};
use crate::limit::budget::Signal;
use crate::value::{Exception, Outcome, Value};

/// One run of a piece of code in a frame.
#[derive(Clone, Copy)]
pub struct Run<'r> {
    frame: &'r Frame<'r>,
    code: &'r Code,
    /// The built-ins that the frame's namespace no longer has.
    replaced: &'r Cell<Inlined>,
    signal: &'r Signal,
    /// The code of the sealed procs that it calls.
    library: &'r Library,
}

/// One of the code's variables: its slot in this run, and its number.
#[derive(Clone, Copy)]
pub struct Bound<'r>(pub &'r Slot, pub usize);

/// Says that an exception is waiting in the interpreter.
pub struct Raised(pub(crate) ());

/// How one operation ended.
pub type Step<T = Value> = Result<T, Raised>;

/// The site of an expression's own operators, which belong to the command that evaluates it.
pub const NO_SITE: usize = usize::MAX;

impl Vm {
    #[cold]
    #[inline(never)]
    pub(crate) fn raise(&self, exception: Exception) -> Raised {
        self.raised.set(Some(exception));
        Raised(())
    }

    /// Leaves an outcome's exception, if it has one, waiting.
    #[inline(always)]
    pub(crate) fn step<T>(&self, outcome: Outcome<T>) -> Step<T> {
        outcome.map_err(|exception| self.raise(exception))
    }

    /// The reverse of [`Vm::step`].
    #[inline(always)]
    pub(crate) fn outcome(&self, step: Step) -> Outcome {
        step.map_err(|_| self.take_raised())
    }

    /// Takes the exception that is waiting.
    #[cold]
    #[inline(never)]
    pub(crate) fn take_raised(&self) -> Exception {
        self.raised.take().expect("a failed step leaves its exception")
    }
}

impl<'r> Run<'r> {
    #[inline(always)]
    pub(crate) fn new(frame: &'r Frame<'r>, code: &'r Code) -> Run<'r> {
        let (replaced, signal) = (&frame.namespace().replaced, frame.vm().signal());
        Run { frame, code, replaced, signal, library: &code.library }
    }

    #[inline(always)]
    pub(crate) fn step<T>(&self, outcome: Outcome<T>) -> Step<T> {
        self.frame.vm().step(outcome)
    }

    /// One of the code's constants.
    #[inline]
    pub fn literal(&self, number: usize) -> &'r Value {
        self.code.literals.get(number).unwrap_or(const { &Value::EMPTY })
    }

    /// Takes one step of the budget.
    #[inline]
    pub fn tick(&self) -> Step<()> {
        if self.signal.is_raised() { self.take_step() } else { Ok(()) }
    }

    /// Whether [`Run::tick`] would have anything to do.
    #[inline]
    pub fn must_tick(&self) -> bool {
        self.signal.is_raised()
    }

    #[cold]
    #[inline(never)]
    fn take_step(&self) -> Step<()> {
        self.step(self.frame.vm().tick())
    }

    /// Whether any of these built-ins has been replaced.
    #[inline]
    pub fn has_lost(&self, builtins: Inlined) -> bool {
        self.replaced.get().overlaps(builtins)
    }

    /// Whether a built-in that the code has inlined has been replaced.
    #[inline]
    pub(crate) fn is_stale(&self) -> bool {
        self.has_lost(self.code.inlined)
    }

    /// Has the evaluator run the text from the command at `site` up to `end`, in place of code
    /// whose assumptions do not hold.
    #[cold]
    pub fn resume(&self, site: usize, end: usize) -> Step {
        let site = self.code.sites[site];
        let rest = Span { start: site.span.start, end };
        self.step(self.frame.eval_part(self.code, rest, site.origin).map_err(Exception::logged))
    }

    /// Runs the whole unit in the evaluator, because it is too large to be given to rustc.
    pub fn evaluate(&self) -> Step {
        let Some(native) = self.code.native else { return Ok(Value::EMPTY) };
        self.step(self.frame.eval_unit(native, self.code))
    }

    /// Ends the code with the waiting exception, which came from the command at `site`.
    #[cold]
    pub fn fail(&self, site: usize) -> Step {
        self.step(Err(self.log(site)))
    }

    /// Takes the waiting exception, and adds the command that failed to its stack trace.
    fn log(&self, site: usize) -> Exception {
        self.frame.log_site(self.code, site, self.frame.vm().take_raised())
    }

    /// Raises a syntax error that was found while lowering.
    #[cold]
    pub fn invalid(&self, message: usize, code: usize) -> Step {
        let error = Exception::error(self.literal(message).clone());
        self.step(Err(error.with_code_value(self.literal(code).clone())))
    }
}

/// The slots that a function needs, from those of its frame or those that it is lent.
#[inline]
pub fn first_slots<const N: usize, T>(slots: &[T]) -> &[T; N] {
    slots.first_chunk().expect("each variable has a slot")
}
