//! When a script must stop, and how much it may hold.
//!
//! - `budget` has the limits of one interpreter and its children. It counts steps, and watches the
//!   clock and the host's word.
//! - `memory` counts the bytes that they hold.
//! - `running` says whose budget applies to code that is given no interpreter, as values are not.
//! - `work` charges that budget for long work within one command.

pub(crate) mod budget;
pub(crate) mod memory;
pub(crate) mod running;
pub(crate) mod work;

/// Whether the time can be read. Where it cannot, trying would panic.
pub(crate) const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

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

/// Why an operation was refused.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Excess {
    Halt(Halt),
    /// One value would pass a size limit of this many bytes.
    Size(usize),
    /// All that is held would pass a memory limit of this many bytes.
    Memory(usize),
}

impl From<Halt> for Excess {
    fn from(halt: Halt) -> Excess {
        Excess::Halt(halt)
    }
}
