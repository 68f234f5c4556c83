//! Numbers that caches compare to learn whether what they remember still holds.

use std::cell::Cell;

/// A number that is not zero and has not been given out before on this thread.
///
/// Values, and so their caches, can pass between the interpreters of a thread but not out of it.
pub(crate) fn fresh() -> u64 {
    thread_local!(static LAST: Cell<u64> = const { Cell::new(0) });
    LAST.set(LAST.get() + 1);
    LAST.get()
}
