//! Charging the budget for long work within one command.
//!
//! Most commands take time in step with the size of their arguments, which is limited. Those that
//! can take more report their work here, in units of about one byte read or one nanosecond.

use super::{Halt, running};

/// The work that makes one step.
pub(crate) const STEP: usize = 4096;

/// Counts work that is about to be done. It fails if the script must stop.
#[inline]
pub(crate) fn spend(work: usize) -> Result<(), Halt> {
    let owed = running::with_owed(|owed| {
        owed.set(owed.get().saturating_add(work));
        owed.get()
    });
    if owed < STEP { Ok(()) } else { pay(owed) }
}

/// As [`spend`], where no error can be returned. The operation in progress fails when it ends.
#[inline]
pub(crate) fn charge(work: usize) {
    can_afford(work);
}

/// As [`charge`], and it says whether the work is still wanted.
#[inline]
pub(crate) fn can_afford(work: usize) -> bool {
    spend(work).map_err(|halt| running::fail(halt.into())).is_ok()
}

#[inline(never)]
fn pay(work: usize) -> Result<(), Halt> {
    running::with_owed(|owed| owed.set(work % STEP));
    running::with_budget(|budget| budget.take_steps((work / STEP) as u64)).unwrap_or(Ok(()))
}

/// Tells the deadline of work that takes no steps, because it is in step with its input.
#[inline]
pub(crate) fn pace(work: usize) -> Result<(), Halt> {
    if running::summary().weighs_values { report(work) } else { Ok(()) }
}

#[inline(never)]
fn report(work: usize) -> Result<(), Halt> {
    running::with_budget(|budget| budget.pace(work)).unwrap_or(Ok(()))
}
