//! When a script must stop.
//!
//! - `budget` counts steps, and watches the clock and the host's word.
//! - `work` charges the budget for long work within one command.

pub(crate) mod budget;
pub(crate) mod work;

/// Why a script must stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// It called `exit` with this status.
    Exit(i32),
    /// It used up its steps.
    Steps,
    /// It used up its time.
    Time,
    /// The host cancelled it.
    Cancelled,
    /// The coroutine that it runs in was deleted.
    Unwind,
    /// Its interpreter must stop, but others need not.
    Confined,
}
