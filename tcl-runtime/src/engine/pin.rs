//! The places where a coroutine cannot yield.

use std::cell::Cell;

thread_local!(pub(crate) static PINNED: Cell<bool> = const { Cell::new(false) });

/// While this lives, the coroutine that is running cannot yield.
///
/// Traces, comparison commands and the host's closures are in the middle of something that other
/// code must not find half done. tclsh refuses to yield in the same places.
pub(crate) struct Pin(bool);

impl Pin {
    #[inline]
    pub(crate) fn new() -> Pin {
        Pin(PINNED.replace(true))
    }
}

impl Drop for Pin {
    #[inline]
    fn drop(&mut self) {
        PINNED.set(self.0);
    }
}
