//! How much the host lets a script use.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tcl_syntax::parse;

use crate::Interp;
use crate::engine::Vm;
use crate::limit::budget::{Budget, Signal};
use crate::limit::work;
use crate::value::size;

/// The limits that are put in force for each run.
pub(super) struct Limits {
    nesting: Cell<usize>,
    size: Cell<usize>,
    steps: Cell<Option<u64>>,
    time: Cell<Option<Duration>>,
    /// Whether a run is in progress. One that a Rust command starts draws on the same budgets.
    running: Cell<bool>,
}

/// Puts back the limits that the thread had. They belong to it because values have no interpreter.
pub(super) struct InForce<'l> {
    limits: &'l Limits,
    nesting: usize,
    size: usize,
    payer: Option<Rc<Budget>>,
    running: bool,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            nesting: Cell::new(parse::DEFAULT_NESTING_LIMIT),
            size: Cell::new(size::DEFAULT_SIZE_LIMIT),
            steps: Cell::new(None),
            time: Cell::new(None),
            running: Cell::new(false),
        }
    }
}

impl Limits {
    pub(super) fn enforce(&self, vm: &Vm) -> InForce<'_> {
        let (nesting, size) = (parse::nesting_limit(), size::size_limit());
        parse::set_nesting_limit(self.nesting.get());
        size::set_size_limit(self.size.get());
        let running = self.running.replace(true);
        if !running {
            // A value that was too large to print between runs is not this script's fault.
            drop(size::check_deferred());
            if let Some(steps) = self.steps.get() {
                vm.budget.set_steps(Some(steps));
            }
            if let Some(time) = self.time.get() {
                vm.budget.set_deadline(Instant::now().checked_add(time));
            }
        }
        let payer = work::charge_to(Some(Rc::clone(&vm.budget)));
        InForce { limits: self, nesting, size, payer, running }
    }
}

impl Drop for InForce<'_> {
    fn drop(&mut self) {
        parse::set_nesting_limit(self.nesting);
        size::set_size_limit(self.size);
        work::charge_to(self.payer.take());
        self.limits.running.set(self.running);
    }
}

/// Stops an interpreter's script from any thread.
///
/// ```
/// use tcl_runtime::{ErrorKind, Interp, tcl};
///
/// let mut interp = Interp::new();
/// let handle = interp.cancel_handle();
/// std::thread::spawn(move || handle.cancel());
/// let error = interp.run(tcl! { while 1 {} }).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// ```
#[derive(Clone, Debug)]
pub struct CancelHandle(Arc<Signal>);

impl CancelHandle {
    /// Stops the script that is running, or else the next one, at its next step. `catch` cannot
    /// prevent that. Later scripts run as usual.
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

/// # Limits
///
/// Passing a limit is an ordinary Tcl error. Using up a budget ends the run, whatever `catch` does.
impl Interp {
    /// Sets how deeply calls may nest, as `interp recursionlimit` does. The default is 1000.
    pub fn set_depth_limit(&mut self, calls: usize) {
        self.host.vm.depth_limit.set(u32::try_from(calls).unwrap_or(u32::MAX));
    }

    /// Sets how deeply the text of scripts and expressions may nest. The default is 1000.
    pub fn set_nesting_limit(&mut self, levels: usize) {
        self.host.limits.nesting.set(levels);
    }

    /// Sets the size of the largest value that a script may build. The default is 512 MiB.
    pub fn set_size_limit(&mut self, bytes: usize) {
        self.host.limits.size.set(bytes);
    }

    /// Sets how many steps each run may take. A step is a turn of a loop or a call of a command.
    ///
    /// ```
    /// use tcl_runtime::{ErrorKind, Interp};
    ///
    /// let mut interp = Interp::safe();
    /// interp.set_step_budget(Some(10_000));
    /// let error = interp.eval("while 1 {catch {while 1 {}}}").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::StepBudget);
    /// ```
    pub fn set_step_budget(&mut self, steps: Option<u64>) {
        self.host.limits.steps.set(steps);
        self.host.vm.budget.set_steps(steps);
    }

    /// Sets how long each run may take.
    pub fn set_time_budget(&mut self, time: Option<Duration>) {
        self.host.limits.time.set(time);
        self.host.vm.budget.set_deadline(time.and_then(|time| Instant::now().checked_add(time)));
    }

    /// A handle that stops this interpreter's scripts.
    pub fn cancel_handle(&self) -> CancelHandle {
        CancelHandle(Arc::clone(self.host.vm.budget.signal()))
    }
}
