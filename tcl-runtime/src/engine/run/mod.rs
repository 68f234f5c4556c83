//! What running code calls: generated Rust and the evaluator alike.
//!
//! The methods that are inlined end up in users' crates, so each is only the common case.
//! Everything else is a call into this crate.
//!
//! Such a call gives a [`Step`], which fits two registers because its exception does not travel
//! with it: that waits in the interpreter until the code catches it or ends.

mod calls;
pub mod closed;
pub mod control;
mod dicts;
mod elements;
mod links;
mod lists;
pub mod operators;
mod variables;
mod words;

use std::cell::Cell;

use tcl_syntax::lower::{Inlined, Local, Site};
use tcl_syntax::tree::Span;

use crate::engine::code::Code;
use crate::engine::variable::Slot;
use crate::engine::{Frame, Vm};
use crate::value::{Exception, Outcome, Value, exception};

/// One run of a piece of code in a frame.
#[derive(Clone, Copy)]
pub struct Run<'r> {
    frame: &'r Frame<'r>,
    code: &'r Code,
    /// The built-ins that the frame's namespace no longer has.
    replaced: &'r Cell<Inlined>,
    /// The slot of each variable, if the frame was laid out for this code.
    own: &'r [Slot],
    /// The slot of each variable otherwise.
    lent: &'r [&'r Slot],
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
    pub(crate) fn new(
        frame: &'r Frame<'r>,
        code: &'r Code,
        own: &'r [Slot],
        lent: &'r [&'r Slot],
    ) -> Run<'r> {
        Run { frame, code, replaced: &frame.namespace().replaced, own, lent }
    }

    /// The slots of a proc's body.
    #[inline]
    pub fn own_slots<const N: usize>(&self) -> &'r [Slot; N] {
        self.own.first_chunk().expect("a body runs in its own frame")
    }

    /// The slots of a script or an expression.
    #[inline]
    pub fn lent_slots<const N: usize>(&self) -> &'r [&'r Slot; N] {
        self.lent.first_chunk().expect("each variable has been lent a slot")
    }

    /// The variable with this number.
    #[inline(always)]
    pub(crate) fn bind(&self, Local(number): Local) -> Bound<'r> {
        Bound(self.own.get(number).unwrap_or_else(|| self.lent[number]), number)
    }

    #[inline(always)]
    pub(crate) fn step<T>(&self, outcome: Outcome<T>) -> Step<T> {
        self.frame.vm().step(outcome)
    }

    /// One of the code's constants.
    #[inline]
    pub fn literal(&self, number: usize) -> Value {
        self.code.literals.get(number).cloned().unwrap_or_default()
    }

    /// Takes one step of the budget.
    #[inline]
    pub fn tick(&self) -> Step<()> {
        if self.frame.vm().budget.signal().is_raised() { self.attend() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn attend(&self) -> Step<()> {
        self.step(self.frame.vm().tick())
    }

    /// Whether a built-in that the code has inlined has been replaced.
    #[inline]
    pub fn is_stale(&self) -> bool {
        self.replaced.get().overlaps(self.code.inlined)
    }

    /// Runs the text from the command at `site` up to `end`, in place of code that is stale.
    #[cold]
    pub fn resume(&self, site: usize, end: usize) -> Step {
        let Site { span, origin, .. } = self.code.sites[site];
        let rest = Span { start: span.start, end };
        self.step(self.frame.eval_part(&self.code.listing, rest, origin).map_err(Exception::logged))
    }

    /// Runs the whole unit in the evaluator, because it is too large to be given to rustc.
    pub fn evaluate(&self) -> Step {
        let Some(native) = self.code.native() else { return Ok(Value::EMPTY) };
        self.step(self.frame.eval_unit(native, self.code))
    }

    /// Ends the code with the waiting exception, which came from the command at `site`.
    #[cold]
    pub fn fail(&self, site: usize) -> Step {
        self.step(Err(self.log(site)))
    }

    /// Takes the waiting exception, and adds the command that failed to its stack trace.
    fn log(&self, site: usize) -> Exception {
        let exception = self.frame.vm().take_raised();
        let Some(site) = self.code.sites.get(site) else { return exception };
        let listing = &self.code.listing;
        let log = |exception: Exception, Site { span, origin, .. }: &Site| {
            self.frame.log_command(exception, || {
                let line = listing.line(*origin, span.start);
                (exception::Culprit::Command(listing.clone(), *span), line)
            })
        };
        let (mut exception, mut within) = (log(exception, site), site.within);
        while let Some((kind, outer)) = within {
            let outer = &self.code.sites[outer];
            exception = log(exception.in_body(kind.name()), outer);
            within = outer.within;
        }
        exception
    }

    /// Raises a syntax error that was found while lowering.
    #[cold]
    pub fn invalid(&self, message: usize, code: usize) -> Step {
        self.step(Err(Exception::error(self.literal(message)).with_code_value(self.literal(code))))
    }
}
