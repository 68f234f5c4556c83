//! The limits on the size of one value and on all memory, as errors.
//!
//! Whatever builds a value of a size that a script chose asks here before it allocates.

use std::fmt;

use crate::limit::{Excess, running, work};
use crate::value::{Exception, Outcome, Value, error, print};

/// However low the size limit is, a message may have this many bytes.
const SHORTEST_MESSAGE: usize = 256;

impl From<Excess> for Exception {
    #[cold]
    fn from(excess: Excess) -> Exception {
        match excess {
            Excess::Halt(halt) => halt.into(),
            Excess::Size(limit) => {
                error!("result exceeds max size for a Tcl value ({limit} bytes)")
                    .with_code(["TCL", "MEMORY"])
            }
            Excess::Memory(limit) => error!("memory limit exceeded ({limit} bytes)")
                .with_code(["TCL", "MEMORY", "LIMIT"]),
        }
    }
}

impl Exception {
    /// The error for a time limit on a target that has no clock.
    pub(crate) fn clockless() -> Exception {
        Exception::error("a time limit is not supported: this target has no clock").with_code([
            "TCL",
            "UNSUPPORTED",
            "clock",
        ])
    }
}

/// The bytes that one value may take.
#[inline]
pub(crate) fn size_limit() -> usize {
    running::summary().size_limit
}

/// Fails if a new value of this many bytes would be too large, or would not fit in memory.
#[inline]
pub(crate) fn check_size(bytes: usize) -> Outcome<()> {
    check_growth(bytes, bytes)
}

/// As [`check_size`], for a value that grows to `total` bytes by `added`.
#[inline]
pub(crate) fn check_growth(total: usize, added: usize) -> Outcome<()> {
    if total <= running::summary().unasked_size { Ok(()) } else { ask(total, added) }
}

/// Fails if a list of this many elements would be too large.
#[inline]
pub(crate) fn check_elements(count: usize) -> Outcome<()> {
    check_size(count.saturating_mul(size_of::<Value>()))
}

/// Fails if something other than a value, of this many bytes, would not fit in memory.
pub(crate) fn check_room(bytes: usize) -> Outcome<()> {
    ask(0, bytes)
}

#[inline(never)]
fn ask(total: usize, added: usize) -> Outcome<()> {
    Ok(admit(total, added)?)
}

/// As [`check_growth`], without wording the error.
pub(super) fn admit(total: usize, added: usize) -> Result<(), Excess> {
    if total > size_limit() {
        return Err(Excess::Size(size_limit()));
    }
    running::with_budget(|budget| budget.admit(added)).unwrap_or(Ok(()))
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

/// Counts work that is about to be done, as [`work::spend`] does.
#[inline]
pub(crate) fn spend(work: usize) -> Outcome<()> {
    Ok(work::spend(work)?)
}

/// Tells the deadline of work that takes no steps, as [`work::pace`] does.
#[inline]
pub(crate) fn pace(work: usize) -> Outcome<()> {
    Ok(work::pace(work)?)
}

/// The error for a value that would pass the size limit.
#[cold]
pub(crate) fn too_large() -> Exception {
    Excess::Size(size_limit()).into()
}

/// Turns an error into `None`, unless it is a limit's: that says nothing of the value.
#[inline]
pub(crate) fn unless_malformed<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(failure) if is_refusal(&failure) => Err(failure),
        outcome => Ok(outcome.ok()),
    }
}

#[cold]
fn is_refusal(failure: &Exception) -> bool {
    let is_excess =
        |words: &[Value]| matches!(words, [tcl, kind, ..] if *tcl == "TCL" && *kind == "MEMORY");
    failure.halted().is_some() || failure.code().pure_list().is_some_and(is_excess)
}

/// How an operation ends, given that it may have met a limit where it could return no error.
#[inline(always)]
pub(crate) fn checked<T>(outcome: Outcome<T>) -> Outcome<T> {
    if running::summary().is_failing
        && let Some(failure) = overruling(outcome.as_ref().err())
    {
        return Err(failure);
    }
    outcome
}

/// As [`checked`], for an operation that has gone well so far.
#[inline]
pub(crate) fn check_pending() -> Outcome<()> {
    checked(Ok(()))
}

#[cold]
#[inline(never)]
fn overruling(own: Option<&Exception>) -> Option<Exception> {
    let excess = running::with_budget(|budget| budget.take_failure())??;
    let stands = own.is_some_and(|own| match excess {
        Excess::Halt(_) => own.halted().is_some(),
        _ => is_refusal(own),
    });
    (!stands).then(|| excess.into())
}

/// The bytes that a message or a stack trace may have.
pub(super) fn message_limit() -> usize {
    size_limit().max(SHORTEST_MESSAGE)
}

/// A message, cut short if it would pass the size limit.
pub(crate) fn abridged(message: fmt::Arguments) -> Value {
    print::abridged(&message, message_limit()).into()
}

/// As [`abridged`], for a message that has been made already.
pub(crate) fn abridged_value(message: Value) -> Value {
    match message.existing_text() {
        Some(text) if text.len() > message_limit() => abridged(format_args!("{text}")),
        _ => message,
    }
}
