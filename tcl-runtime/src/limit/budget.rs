//! Stopping a script that runs too long: a number of steps, a deadline, or a word from the host.
//!
//! A step is one turn of a loop or one call of a command that was not inlined. Each step reads one
//! flag, and only looks further when it is raised.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::Halt;

/// How many steps pass between two looks at the clock.
const CLOCK_INTERVAL: u64 = 64;

/// The part of a budget that other threads can reach.
#[derive(Debug, Default)]
pub(crate) struct Signal {
    attention: AtomicBool,
    cancelled: AtomicBool,
}

/// What a script may still use. Child interpreters share their parent's.
#[derive(Default)]
pub(crate) struct Budget {
    signal: Arc<Signal>,
    steps: Cell<Option<u64>>,
    deadline: Cell<Option<Instant>>,
    taken: Cell<u64>,
    /// A halt that was raised where errors are ignored, and must be raised again.
    pending: Cell<Option<Halt>>,
    observers: Cell<usize>,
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
    }
}

impl Budget {
    pub(crate) fn signal(&self) -> &Arc<Signal> {
        &self.signal
    }

    /// Sets how many more steps may be taken.
    pub(crate) fn set_steps(&self, steps: Option<u64>) {
        self.steps.set(steps);
        self.review();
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

    /// Ends a run: forgets a cancellation that it has obeyed, and gives any halt that it missed.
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
    pub(crate) fn take_step(&self) -> Result<(), Halt> {
        let taken = self.taken.replace(self.taken.get().wrapping_add(1));
        let steps = self.steps.get();
        self.steps.set(steps.map(|left| left.saturating_sub(1)));
        let exhausted = (steps == Some(0)).then_some(Halt::Steps);
        self.halt(self.interruption(taken.is_multiple_of(CLOCK_INTERVAL)).or(exhausted))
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

    fn review(&self) {
        let Signal { attention, cancelled } = &*self.signal;
        let limited = self.steps.get().is_some() || self.deadline.get().is_some();
        self.taken.set(0);
        let is_wanted = limited || self.pending.get().is_some() || self.is_observed();
        attention.store(is_wanted, Ordering::SeqCst);
        // Read after the store, so that a cancellation in between is not overwritten.
        if cancelled.load(Ordering::SeqCst) {
            attention.store(true, Ordering::SeqCst);
        }
    }
}
