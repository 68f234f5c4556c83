//! The evaluator: runs text that exists only at run time.
//!
//! A unit's nodes are turned into closures once. Each closure is chosen for its node's operator,
//! its number of words and whether its value is wanted, so that running it decides nothing again.
//! Each has its twin in the macro's `emit`, and both call the same methods of [`Run`].

mod call;
mod control;
mod expr;
mod integer;
mod loops;
mod node;
mod operand;
mod variable;

use std::cell::Cell;

pub(crate) use operand::Operand;
use tcl_syntax::lower::{Local, Unit};

use crate::engine::run::{Bound, NO_SITE, Raised, Run, Step};
use crate::engine::variable::Slot;
use crate::value::Value;

/// One run of a unit.
pub(crate) struct Evaluator<'r> {
    run: Run<'r>,
    /// The slot of each variable, if the frame was laid out for this code.
    own: &'r [Slot],
    /// The slot of each variable otherwise.
    lent: &'r [&'r Slot],
    /// Why the closure that is failing gave no value.
    stop: Cell<Stop>,
    /// The value of a `return` that is on its way.
    returned: Cell<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    /// An exception from this site, which is [`NO_SITE`] until it has left its command.
    Raised(usize),
    Return,
    Break,
    Continue,
}

/// What a stop is unless something has said otherwise.
const FRESH: Stop = Stop::Raised(NO_SITE);

/// Whether a node's value is used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Want {
    Value,
    Nothing,
}

/// A unit's closures in the making.
struct Builder<'u> {
    unit: &'u Unit,
    literals: &'u [Value],
    /// The site of the command being translated.
    site: usize,
    depth: usize,
    /// Whether it is within an expression that has an [`integer`] program.
    has_program: bool,
}

/// The closures of a unit, whose literals have been made into these values.
pub(crate) fn prepare(unit: &Unit, literals: &[Value]) -> Operand {
    Builder { unit, literals, site: NO_SITE, depth: 0, has_program: false }.value(&unit.body)
}

/// Runs what [`prepare`] gave, with a slot for each variable: either the frame's own, or lent ones.
#[inline(always)]
pub(crate) fn run(run: Run, body: &Operand, own: &[Slot], lent: &[&Slot]) -> Step {
    let evaluator = Evaluator { run, own, lent, stop: Cell::new(FRESH), returned: Cell::default() };
    let step = body.value(&evaluator).or_else(|_| evaluator.conclude());
    // It holds no value any more.
    std::mem::forget(evaluator);
    step
}

impl<'r> Evaluator<'r> {
    #[inline(never)]
    fn conclude(&self) -> Step {
        self.ended(Err(Raised(()))).or_else(|site| self.run.fail(site))
    }

    /// How a whole body ended. Lowering makes no `Break` or `Continue` that could get this far.
    #[inline(always)]
    fn ended(&self, step: Step) -> Result<Value, usize> {
        step.or_else(|_| match self.stop.replace(FRESH) {
            Stop::Raised(site) => Err(site),
            _ => Ok(self.returned.take()),
        })
    }

    #[inline(always)]
    fn jump(&self, stop: Stop) -> Step {
        self.stop.set(stop);
        Err(Raised(()))
    }

    /// Puts a failure down to the command at `site`, unless one within that has been blamed.
    #[cold]
    fn blame(&self, site: usize) -> Raised {
        if self.stop.get() == FRESH {
            self.stop.set(Stop::Raised(site));
        }
        Raised(())
    }

    /// The variable with this number.
    #[inline(always)]
    fn bind(&self, Local(number): Local) -> Bound<'r> {
        Bound(self.own.get(number).unwrap_or_else(|| self.lent[number]), number)
    }
}
