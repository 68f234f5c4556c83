//! The limits of one interpreter: sizes, a number of steps, a deadline, and a word from the host.
//!
//! A step is one turn of a loop or one call of a command that was not inlined. Each step reads one
//! flag, and only looks further when it is raised.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::Waker;
use std::time::Instant;

use tcl_syntax::{parse, stack};

use super::memory::Account;
use super::running::{self, Summary};
use super::{Excess, Halt};

/// The bytes that one value may take unless the host says otherwise.
pub(crate) const DEFAULT_SIZE_LIMIT: usize = 512 << 20;

/// How much work passes between two looks at the clock.
const CLOCK_INTERVAL: usize = 16 << 10;
/// What a step counts as towards that.
const STEP_WORK: usize = 1 << 10;
/// Under a memory limit, a value of up to this size is made first and counted afterwards.
const SMALL_VALUE: usize = 4 << 10;

/// The part of a budget that other threads can reach.
#[derive(Debug, Default)]
pub(crate) struct Signal {
    attention: AtomicBool,
    cancelled: AtomicBool,
    /// The task whose run is awaiting something.
    waker: Mutex<Option<Waker>>,
}

/// What a script may still use. Child interpreters share their parent's.
pub(crate) struct Budget {
    pub(crate) size_limit: Cell<usize>,
    pub(crate) nesting_limit: Cell<usize>,
    /// `tcl_precision`, which is here because values need it as they need the limits.
    pub(crate) precision: Cell<u8>,
    pub(crate) memory: Account,
    signal: Arc<Signal>,
    steps: Cell<Option<u64>>,
    deadline: Cell<Option<Instant>>,
    /// The work since the clock was read.
    untimed: Cell<usize>,
    /// A halt that every step raises, until the script has stopped.
    pending: Cell<Option<Halt>>,
    /// What the operation in progress met where it could return no error.
    failure: Cell<Option<Excess>>,
    observers: Cell<usize>,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget {
            size_limit: Cell::new(DEFAULT_SIZE_LIMIT),
            nesting_limit: Cell::new(parse::DEFAULT_NESTING_LIMIT),
            precision: Cell::new(0),
            memory: Account::default(),
            signal: Arc::default(),
            steps: Cell::new(None),
            deadline: Cell::new(None),
            untimed: Cell::new(0),
            pending: Cell::new(None),
            failure: Cell::new(None),
            observers: Cell::new(0),
        }
    }
}

/// Keeps the signal raised while it lives, for an interpreter whose steps must be seen.
pub(crate) struct Attention(Rc<Budget>);

impl Attention {
    pub(crate) fn new(budget: &Rc<Budget>) -> Attention {
        budget.observers.update(|count| count + 1);
        budget.review();
        Attention(Rc::clone(budget))
    }
}

impl Drop for Attention {
    fn drop(&mut self) {
        self.0.observers.update(|count| count - 1);
        self.0.review();
    }
}

impl Signal {
    /// Whether steps must be counted one by one.
    #[inline]
    pub(crate) fn is_raised(&self) -> bool {
        self.attention.load(Ordering::Relaxed)
    }

    /// Stops the script that is running, or else the next one.
    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Ordering::SeqCst);
        self.attention.store(true, Ordering::SeqCst);
        self.replace_waker(None).into_iter().for_each(Waker::wake);
    }

    /// Says which task a cancellation must wake.
    pub(crate) fn wake_on_cancel(&self, waker: Option<Waker>) {
        self.replace_waker(waker);
    }

    fn replace_waker(&self, waker: Option<Waker>) -> Option<Waker> {
        std::mem::replace(&mut self.waker.lock().unwrap_or_else(PoisonError::into_inner), waker)
    }
}

impl Budget {
    #[inline]
    pub(crate) fn signal(&self) -> &Arc<Signal> {
        &self.signal
    }

    /// Sets how many more steps may be taken.
    pub(crate) fn set_steps(&self, steps: Option<u64>) {
        self.steps.set(steps);
        self.review();
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.deadline.get()
    }

    pub(crate) fn set_deadline(&self, deadline: Option<Instant>) {
        self.deadline.set(deadline);
        self.review();
    }

    /// Makes every later step fail with `halt`, until the script has stopped.
    pub(crate) fn insist(&self, halt: Halt) {
        self.pending.set(Some(halt));
        self.review();
    }

    /// Starts a run for the host, which no earlier failure may spoil.
    pub(crate) fn begin_run(&self) {
        self.memory.begin_run();
        if self.failure.take().is_some() | self.pending.take().is_some() {
            self.review();
        }
    }

    /// Ends a run: forgets a cancellation that it has obeyed, and gives any halt that it missed.
    #[inline]
    pub(crate) fn settle(&self) -> Option<Halt> {
        let pending = self.pending.take()?;
        if pending == Halt::Cancelled {
            self.signal.cancelled.store(false, Ordering::SeqCst);
        }
        self.review();
        Some(pending)
    }

    /// Whether some interpreter has limits of its own, or is being stopped.
    pub(crate) fn is_observed(&self) -> bool {
        self.observers.get() > 0
    }

    /// Checks the deadline and cancellation now, for a command that has been waiting.
    pub(crate) fn poll(&self) -> Result<(), Halt> {
        self.halt(self.interruption(true))
    }

    /// Takes one step, while the signal is raised.
    pub(crate) fn take_step(&self) -> Result<(), Excess> {
        self.take_steps(1)?;
        if self.failure.get().is_none() && !self.memory.is_limited() {
            return Ok(());
        }
        self.take_failure().map_or(Ok(()), Err)
    }

    pub(super) fn take_steps(&self, count: u64) -> Result<(), Halt> {
        if !self.signal.is_raised() {
            return Ok(());
        }
        let steps = self.steps.get();
        self.steps.set(steps.map(|left| left.saturating_sub(count)));
        let exhausted = steps.is_some_and(|left| left < count).then_some(Halt::Steps);
        let work = usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(STEP_WORK);
        self.halt(self.interruption(self.is_clock_due(work)).or(exhausted))
    }

    /// Reads the clock if enough work has been done since the last time.
    pub(super) fn pace(&self, work: usize) -> Result<(), Halt> {
        if self.is_clock_due(work) { self.poll() } else { Ok(()) }
    }

    fn is_clock_due(&self, work: usize) -> bool {
        let untimed = self.untimed.get().saturating_add(work);
        self.untimed.set(if untimed < CLOCK_INTERVAL { untimed } else { 0 });
        untimed >= CLOCK_INTERVAL
    }

    /// Fails if `bytes` more would not fit in memory, or the operation in progress is bound to fail.
    pub(crate) fn admit(&self, bytes: usize) -> Result<(), Excess> {
        self.failure.get().map_or_else(|| self.check_memory(bytes), Err)
    }

    fn check_memory(&self, bytes: usize) -> Result<(), Excess> {
        let was_overdrawn = self.memory.is_overdrawn();
        let outcome = self.memory.check(bytes.saturating_add(stack::extended()));
        if was_overdrawn {
            running::refresh();
        }
        outcome
    }

    /// Makes the operation in progress fail when it ends. A halt goes before any other failure.
    pub(super) fn fail(&self, excess: Excess) {
        if self.failure.get().is_none() || matches!(excess, Excess::Halt(_)) {
            self.failure.set(Some(excess));
            self.review();
        }
    }

    pub(super) fn has_failure(&self) -> bool {
        self.failure.get().is_some()
    }

    pub(super) fn excuse(&self) {
        if !matches!(self.failure.get(), Some(Excess::Halt(_))) {
            self.failure.set(None);
            self.review();
        }
    }

    /// Why the operation that has just ended must fail, if it must.
    pub(crate) fn take_failure(&self) -> Option<Excess> {
        self.failure.take().inspect(|_| self.review()).or_else(|| self.check_memory(0).err())
    }

    #[inline]
    pub(super) fn summary(&self) -> Summary {
        let (size_limit, counts_memory) = (self.size_limit.get(), self.memory.is_limited());
        let is_failing = self.failure.get().is_some() || self.memory.is_overdrawn();
        Summary {
            size_limit,
            unasked_size: match (is_failing, counts_memory) {
                (true, _) => 0,
                (false, true) => size_limit.min(SMALL_VALUE),
                (false, false) => size_limit,
            },
            uncounted_size: if counts_memory { 0 } else { size_limit },
            precision: self.precision.get(),
            counts_memory,
            weighs_values: counts_memory || self.deadline.get().is_some(),
            is_failing,
        }
    }

    fn interruption(&self, read_clock: bool) -> Option<Halt> {
        let cancelled = self.signal.cancelled.load(Ordering::SeqCst);
        let late = read_clock && self.deadline.get().is_some_and(|end| Instant::now() >= end);
        self.pending.get().or(cancelled.then_some(Halt::Cancelled)).or(late.then_some(Halt::Time))
    }

    fn halt(&self, halt: Option<Halt>) -> Result<(), Halt> {
        let Some(halt) = halt else { return Ok(()) };
        self.pending.set(Some(halt));
        Err(halt)
    }

    /// Raises or lowers the signal, and tells the thread, after any change.
    pub(crate) fn review(&self) {
        let Signal { attention, cancelled, .. } = &*self.signal;
        let is_limited =
            self.steps.get().is_some() || self.deadline.get().is_some() || self.memory.is_limited();
        let is_failing = self.pending.get().is_some() || self.failure.get().is_some();
        self.untimed.set(CLOCK_INTERVAL);
        running::refresh();
        let is_wanted = is_limited || is_failing || self.is_observed();
        attention.store(is_wanted, Ordering::SeqCst);
        // Read after the store, so that a cancellation in between is not overwritten.
        if cancelled.load(Ordering::SeqCst) {
            attention.store(true, Ordering::SeqCst);
        }
    }
}
