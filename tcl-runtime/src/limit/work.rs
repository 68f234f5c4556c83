//! Charging the budget for long work within one command.
//!
//! Most commands take time in step with the size of their arguments, which is limited. Those that
//! can take the product of two sizes report their work here. They are given no interpreter, so the
//! budget of the run in progress belongs to the thread.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Halt;
use super::budget::Budget;

/// A piece of work up to this many bytes is not worth counting.
pub(crate) const NEGLIGIBLE_BYTES: usize = 256;
/// The bytes of work that make one step.
const STEP: usize = 4096;

thread_local! {
    static PAYER: RefCell<Option<Rc<Budget>>> = const { RefCell::new(None) };
    static OWED: Cell<usize> = const { Cell::new(0) };
}

/// Says whose budget pays from now on, and gives the one that did before.
pub(crate) fn charge_to(budget: Option<Rc<Budget>>) -> Option<Rc<Budget>> {
    OWED.set(0);
    PAYER.try_with(|payer| payer.replace(budget)).ok().flatten()
}

/// Counts work that may read this many bytes. It fails if the script must stop.
#[inline]
pub(crate) fn spend(bytes: usize) -> Result<(), Halt> {
    if bytes <= NEGLIGIBLE_BYTES { Ok(()) } else { owe(bytes) }
}

#[inline(never)]
fn owe(bytes: usize) -> Result<(), Halt> {
    let owed = OWED.get().saturating_add(bytes);
    OWED.set(owed % STEP);
    if owed < STEP {
        return Ok(());
    }
    if_watched(|budget| (0..owed / STEP).try_for_each(|_| budget.take_step()))
}

/// Fails if the script must stop, without taking a step.
pub(crate) fn poll() -> Result<(), Halt> {
    if_watched(Budget::poll)
}

fn if_watched(ask: impl FnOnce(&Budget) -> Result<(), Halt>) -> Result<(), Halt> {
    let payer = PAYER.try_with(|payer| payer.borrow().clone()).ok().flatten();
    payer.filter(|budget| budget.signal().is_raised()).map_or(Ok(()), |budget| ask(&budget))
}
