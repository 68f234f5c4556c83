//! Keeps recursion from overflowing the native stack.
//!
//! Every recursive walk passes through [`guard`], which moves to a new stack segment when the
//! current one runs low. Limits on depth are separate: they bound memory, not the stack.

use std::cell::Cell;

/// The most stack that code may use between two guards.
const RED_ZONE: usize = if cfg!(debug_assertions) { 192 } else { 96 } * 1024;
const SEGMENT: usize = 4 * 1024 * 1024;
const UNMEASURED: usize = usize::MAX;

thread_local! {
    /// The address below which the current stack counts as low.
    static FLOOR: Cell<usize> = const { Cell::new(UNMEASURED) };
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Whether [`guard`] would have to do more than call its argument.
#[inline]
pub fn is_low() -> bool {
    position() < FLOOR.get()
}

/// Runs `work` with room on the stack.
#[inline]
pub fn guard<T>(work: impl FnOnce() -> T) -> T {
    if is_low() { grow(work) } else { work() }
}

#[cold]
#[inline(never)]
fn grow<T>(work: impl FnOnce() -> T) -> T {
    if FLOOR.get() == UNMEASURED {
        let room = stacker::remaining_stack().unwrap_or(0);
        FLOOR.set(position().saturating_sub(room) + RED_ZONE);
        return guard(work);
    }
    let _restore = Restore(FLOOR.get());
    stacker::grow(SEGMENT, || {
        FLOOR.set(position() - SEGMENT + RED_ZONE);
        work()
    })
}

struct Restore(usize);

impl Drop for Restore {
    fn drop(&mut self) {
        FLOOR.set(self.0);
    }
}
