//! How much the host lets a script use.

use std::cell::Cell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::Interp;
use crate::engine::Vm;
use crate::limit::HAS_CLOCK;
use crate::limit::budget::{Budget, Signal};
use crate::limit::running::{self, Saved};
use crate::text::regex;
use crate::value::{Exception, Outcome};

/// The budgets that start afresh with each run.
#[derive(Default)]
pub(super) struct Limits {
    steps: Cell<Option<u64>>,
    time: Cell<Option<Duration>>,
    /// Whether a run is in progress. One that a Rust command starts draws on the same budgets.
    running: Cell<bool>,
}

/// Makes an interpreter the one that the thread is running, until it is dropped.
pub(super) struct InForce<'l> {
    limits: &'l Limits,
    outer: Saved,
    running: bool,
}

impl Limits {
    #[inline(always)]
    pub(super) fn enforce(&self, vm: &Vm) -> InForce<'_> {
        let running = self.running.replace(true);
        // Any budget, a memory limit and whatever is left of the last run all raise the signal.
        if !running && vm.budget.signal().is_raised() {
            self.begin_run(&vm.budget);
        }
        InForce { limits: self, outer: running::swap(Saved::new(&vm.budget)), running }
    }

    #[cold]
    fn begin_run(&self, budget: &Budget) {
        if let Some(steps) = self.steps.get() {
            budget.set_steps(Some(steps));
        }
        if let Some(time) = self.time.get() {
            budget.set_deadline(deadline(time));
        }
        if budget.memory.is_tight() {
            regex::forget_recent();
        }
        budget.begin_run();
    }

    /// Fails if a budget has been set that this target cannot keep to.
    #[inline]
    pub(super) fn check_supported(&self) -> Outcome<()> {
        if HAS_CLOCK || self.time.get().is_none() { Ok(()) } else { Err(Exception::clockless()) }
    }
}

fn deadline(time: Duration) -> Option<Instant> {
    HAS_CLOCK.then(Instant::now)?.checked_add(time)
}

/// Counts what the variables held before there was a memory limit.
fn count_variables(vm: &Vm) {
    for namespace in vm.global().subtree() {
        for cell in namespace.variables.borrow().cells().values() {
            let mut var = cell.borrow_mut();
            var.scalar().inspect(|value| value.adopt());
            let Some(array) = var.array_mut() else { continue };
            array.elements.members_mut().recount();
            for (key, member) in array.elements.members().iter() {
                key.adopt();
                member.plain().inspect(|value| value.adopt());
            }
        }
    }
}

impl Drop for InForce<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        running::swap(std::mem::take(&mut self.outer));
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
        self.adjust(|budget| budget.nesting_limit.set(levels));
    }

    /// Sets the size of the largest value that a script may build. The default is 512 MiB.
    pub fn set_size_limit(&mut self, bytes: usize) {
        self.adjust(|budget| budget.size_limit.set(bytes.min(isize::MAX.cast_unsigned())));
    }

    /// Sets how many bytes the interpreter and its children may hold in all. The default is no limit.
    ///
    /// Passing it is an error with the code `TCL MEMORY LIMIT`. What the script has stored stays, and
    /// the interpreter keeps a little room for a script that frees it.
    ///
    /// ```
    /// let mut interp = tcl_runtime::Interp::safe();
    /// interp.set_memory_limit(Some(1 << 20));
    /// let error = interp.eval("while 1 { lappend rows [string repeat x 1000] }").unwrap_err();
    /// assert_eq!(error.to_string(), "memory limit exceeded (1048576 bytes)");
    /// assert_eq!(interp.eval("unset rows; string length [string repeat x 500000]")?, "500000");
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.adjust(|budget| budget.memory.set_limit(bytes));
        let _in_force = self.host.limits.enforce(&self.host.vm);
        if bytes.is_some() {
            count_variables(&self.host.vm);
        }
    }

    fn adjust(&self, change: impl FnOnce(&Budget)) {
        change(&self.host.vm.budget);
        self.host.vm.budget.review();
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
        self.host.vm.budget.set_deadline(time.and_then(deadline));
    }

    /// A handle that stops this interpreter's scripts.
    pub fn cancel_handle(&self) -> CancelHandle {
        CancelHandle(Arc::clone(self.host.vm.budget.signal()))
    }
}
