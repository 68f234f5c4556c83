//! Counting the bytes that an interpreter and its children hold.
//!
//! No allocator is involved. Whatever a script can pile up owns a [`Charge`] for its size, which is
//! refunded when it is dropped, wherever and whenever that is. Without a limit no charge is made.

use std::cell::Cell;
use std::rc::Rc;

use super::budget::Budget;
use super::{Excess, running};

/// The room that a script is given to handle the error, or to clean up in a later run.
const GRACE: usize = 32 << 10;
/// The most that such room may add up to in later runs. A script can take only half by failing again.
const RESERVE: usize = 512 << 10;

/// What is held, and what may be.
#[derive(Default)]
pub(crate) struct Account {
    limit: Cell<Option<usize>>,
    held: Cell<usize>,
    /// The limit, or a little more while the interpreter is full.
    allowed: Cell<usize>,
    /// The least that has been held since it became full, from which the reserve is measured.
    full_at: Cell<Option<usize>>,
    /// Whether a run has begun since it became full.
    was_full_at_start: Cell<bool>,
    /// Whether a charge has passed what is allowed since the last check.
    is_overdrawn: Cell<bool>,
}

impl Account {
    pub(crate) fn set_limit(&self, limit: Option<usize>) {
        self.limit.set(limit);
        self.full_at.set(None);
        self.begin_run();
    }

    #[inline]
    pub(super) fn is_limited(&self) -> bool {
        self.limit.get().is_some()
    }

    #[inline]
    pub(super) fn is_overdrawn(&self) -> bool {
        self.is_overdrawn.get()
    }

    /// Whether next to nothing is free.
    fn is_full(&self) -> bool {
        self.limit.get().is_some_and(|limit| self.held.get().saturating_add(GRACE) > limit)
    }

    /// Whether so much is held that what is kept only to save time had better go.
    pub(crate) fn is_tight(&self) -> bool {
        self.limit.get().is_some_and(|limit| self.held.get() > limit / 4)
    }

    /// How many more bytes may be held.
    pub(crate) fn room(&self) -> usize {
        self.limit.get().map_or(usize::MAX, |_| self.allowed.get().saturating_sub(self.held.get()))
    }

    /// Lets a new run start, even if the last one filled the memory.
    pub(crate) fn begin_run(&self) {
        self.is_overdrawn.set(false);
        // An error gathers its stack trace after the limit is passed, which must not eat the reserve.
        if !self.was_full_at_start.get() {
            self.full_at.set(None);
        }
        self.make_room(RESERVE);
        self.was_full_at_start.set(self.is_full());
    }

    /// Fails if `bytes` more would pass the limit.
    pub(super) fn check(&self, bytes: usize) -> Result<(), Excess> {
        let Some(limit) = self.limit.get() else { return Ok(()) };
        self.is_overdrawn.set(false);
        if self.held.get().saturating_add(bytes) <= self.allowed.get() {
            return Ok(());
        }
        self.make_room(RESERVE / 2);
        Err(Excess::Memory(limit))
    }

    fn make_room(&self, reserve: usize) {
        let held = self.held.get();
        let full_at = self.is_full().then(|| self.full_at.get().map_or(held, |at| at.min(held)));
        self.full_at.set(full_at);
        self.was_full_at_start.update(|was_full| was_full && full_at.is_some());
        self.allowed.set(match full_at {
            Some(at) => held.saturating_add(GRACE).min(at.saturating_add(reserve)),
            None => self.limit.get().unwrap_or(usize::MAX),
        });
    }

    fn exchange(&self, old: usize, new: usize) {
        self.held.update(|held| held.saturating_sub(old).saturating_add(new));
        if new > old && self.held.get() > self.allowed.get() {
            self.is_overdrawn.set(true);
            running::refresh();
        } else if self.full_at.get().is_some() && !self.is_full() {
            self.make_room(RESERVE);
        }
    }
}

/// Bytes that count towards a memory limit for as long as this lives.
///
/// Making one never fails. If it passes the limit, the operation in progress fails when it ends.
#[derive(Default)]
pub(crate) struct Charge {
    payer: Option<Rc<Budget>>,
    bytes: usize,
}

impl Charge {
    /// No charge at all.
    pub(crate) const NONE: Charge = Charge { payer: None, bytes: 0 };

    /// A charge on the running interpreter, if that has a limit.
    #[inline]
    pub(crate) fn new(bytes: usize) -> Charge {
        let mut charge = Charge::NONE;
        charge.set(bytes);
        charge
    }

    /// Changes the amount. The running interpreter takes the charge over, if it has a limit.
    #[inline]
    pub(crate) fn set(&mut self, bytes: usize) {
        if running::summary().counts_memory {
            self.transfer(bytes);
        }
    }

    #[cold]
    #[inline(never)]
    fn transfer(&mut self, bytes: usize) {
        running::with_budget(|budget| {
            if !self.payer.as_ref().is_some_and(|payer| Rc::ptr_eq(payer, budget)) {
                *self = Charge { payer: Some(Rc::clone(budget)), bytes: 0 };
            }
            budget.memory.exchange(std::mem::replace(&mut self.bytes, bytes), bytes);
        });
    }

    #[cold]
    #[inline(never)]
    fn refund(&mut self) {
        self.payer.take().inspect(|payer| payer.memory.exchange(self.bytes, 0));
    }
}

impl Clone for Charge {
    #[inline]
    fn clone(&self) -> Charge {
        Charge::new(self.bytes)
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        if self.payer.is_some() {
            self.refund();
        }
    }
}
