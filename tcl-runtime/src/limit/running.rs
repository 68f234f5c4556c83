//! Which interpreter this thread is running.
//!
//! Values are given no interpreter, and yet must keep to its limits and print with its precision.
//! So the thread points at the [`Budget`] of the run in progress, and has a copy of the few figures
//! that fast paths read. Outside a run the defaults apply.

use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::rc::Rc;

use tcl_syntax::parse;

use super::Excess;
use super::budget::{Budget, DEFAULT_SIZE_LIMIT};

/// What fast paths need to know of the running budget.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    /// The bytes that one value may take.
    pub(crate) size_limit: usize,
    /// A value up to this size may be made without asking the budget.
    pub(crate) unasked_size: usize,
    /// A value may grow in place up to this size without being counted again.
    pub(crate) uncounted_size: usize,
    /// `tcl_precision`: how many digits a double is printed with, or zero for all that identify it.
    pub(crate) precision: u8,
    /// Whether there is a memory limit.
    pub(crate) counts_memory: bool,
    /// Whether there is a memory limit or a deadline, for which new values are weighed.
    pub(crate) weighs_values: bool,
    /// Whether the operation in progress is bound to fail, or has passed the memory limit.
    pub(crate) is_failing: bool,
}

const DEFAULTS: Summary = Summary {
    size_limit: DEFAULT_SIZE_LIMIT,
    unasked_size: DEFAULT_SIZE_LIMIT,
    uncounted_size: DEFAULT_SIZE_LIMIT,
    precision: 0,
    counts_memory: false,
    weighs_values: false,
    is_failing: false,
};

/// It has no destructor, which makes reading it a plain load. Each run takes its budget away again.
struct Running {
    budget: RefCell<ManuallyDrop<Option<Rc<Budget>>>>,
    summary: Cell<Summary>,
    owed: Cell<usize>,
}

thread_local! {
    static RUNNING: Running = const {
        Running {
            budget: RefCell::new(ManuallyDrop::new(None)),
            summary: Cell::new(DEFAULTS),
            owed: Cell::new(0),
        }
    };
}

/// A run that is not the thread's present one. The default stands for no run at all.
#[derive(Default)]
pub(crate) struct Saved {
    budget: Option<Rc<Budget>>,
    owed: usize,
}

impl Saved {
    /// A new run on `budget`.
    #[inline]
    pub(crate) fn new(budget: &Rc<Budget>) -> Saved {
        Saved { budget: Some(Rc::clone(budget)), owed: 0 }
    }
}

/// Makes `next` the thread's run, and gives the one that was.
#[inline(always)]
pub(crate) fn swap(next: Saved) -> Saved {
    copy_from(next.budget.as_deref());
    RUNNING.with(|running| Saved {
        budget: mem::replace(&mut **running.budget.borrow_mut(), next.budget),
        owed: running.owed.replace(next.owed),
    })
}

/// Brings the thread's copies up to date, after a change to some budget.
pub(crate) fn refresh() {
    with_budget(|budget| copy_from(Some(budget)));
}

#[inline(always)]
fn copy_from(budget: Option<&Budget>) {
    let summary = budget.map_or(DEFAULTS, Budget::summary);
    RUNNING.with(|running| running.summary.set(summary));
    parse::set_nesting_limit(
        budget.map_or(parse::DEFAULT_NESTING_LIMIT, |it| it.nesting_limit.get()),
    );
}

#[inline(always)]
pub(crate) fn summary() -> Summary {
    // Unlike `with`, this is always inlined.
    RUNNING.try_with(|running| running.summary.get()).unwrap_or(DEFAULTS)
}

/// Asks the budget of the run in progress, if there is one.
pub(crate) fn with_budget<T>(ask: impl FnOnce(&Rc<Budget>) -> T) -> Option<T> {
    RUNNING.with(|running| running.budget.borrow().as_ref().map(ask))
}

/// Gives `change` the work that has been done since the last whole step was paid for.
#[inline(always)]
pub(super) fn with_owed<T>(change: impl FnOnce(&Cell<usize>) -> T) -> T {
    RUNNING.with(|running| change(&running.owed))
}

/// Whether [`fail`] has been called for the operation in progress.
#[inline]
pub(crate) fn is_bound_to_fail() -> bool {
    summary().is_failing && with_budget(|budget| budget.has_failure()) == Some(true)
}

/// Does `work`, in which a text that is too large to read is no failure.
pub(crate) fn excusing<T>(work: impl FnOnce() -> T) -> T {
    let was_failing = is_bound_to_fail();
    let result = work();
    if !was_failing && is_bound_to_fail() {
        with_budget(|budget| budget.excuse());
    }
    result
}

/// Makes the operation in progress fail, from a place that can return no error.
#[cold]
pub(crate) fn fail(excess: Excess) {
    with_budget(|budget| budget.fail(excess));
}
