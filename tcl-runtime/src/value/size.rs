//! The limit on the size of one value.
//!
//! Values know nothing of interpreters, so the limit belongs to the thread. Whatever builds a value
//! of a size that a script chose asks here before it allocates.

use std::cell::Cell;

use crate::value::{Exception, Outcome, Value, error};

/// The bytes that one value may take unless the host says otherwise.
pub(crate) const DEFAULT_SIZE_LIMIT: usize = 512 << 20;

thread_local! {
    static SIZE_LIMIT: Cell<usize> = const { Cell::new(DEFAULT_SIZE_LIMIT) };
    static DEFERRED: Cell<bool> = const { Cell::new(false) };
}

/// The bytes that one value may take.
#[inline]
pub(crate) fn size_limit() -> usize {
    SIZE_LIMIT.get()
}

/// Sets [`size_limit`].
pub(crate) fn set_size_limit(bytes: usize) {
    SIZE_LIMIT.set(bytes.min(isize::MAX.cast_unsigned()));
}

/// Fails if a value of this many bytes would be too large.
#[inline]
pub(crate) fn check_size(bytes: usize) -> Outcome<()> {
    if bytes <= size_limit() { Ok(()) } else { Err(too_large()) }
}

/// Fails if a list of this many elements would be too large.
#[inline]
pub(crate) fn check_elements(count: usize) -> Outcome<()> {
    check_size(count.saturating_mul(size_of::<Value>()))
}

/// The elements of a list whose texts will all be read or copied. They may share one long text, so
/// together they can be far larger than the list.
pub(crate) fn bounded_elements(list: &Value) -> Outcome<&[Value]> {
    let (elements, mut bytes) = (list.list()?, 0usize);
    for element in elements {
        bytes = bytes.saturating_add(element.least_text_length()?);
        check_size(bytes)?;
    }
    Ok(elements)
}

/// The error for a value that would pass the limit.
#[cold]
pub(crate) fn too_large() -> Exception {
    error!("result exceeds max size for a Tcl value ({} bytes)", size_limit())
        .with_code(["TCL", "MEMORY"])
}

/// Records that the limit was passed, or the budget used up, where no error could be returned.
#[cold]
pub(crate) fn defer_error() {
    DEFERRED.set(true);
}

/// Whether the running command is bound to fail.
pub(crate) fn is_deferring() -> bool {
    DEFERRED.get()
}

/// Raises the error that [`defer_error`] left, once.
#[inline]
pub(crate) fn check_deferred() -> Outcome<()> {
    if DEFERRED.get() {
        return Err(take_deferred());
    }
    Ok(())
}

#[cold]
fn take_deferred() -> Exception {
    DEFERRED.set(false);
    crate::limit::work::poll().err().map_or_else(too_large, Exception::halt)
}
