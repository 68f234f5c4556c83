//! What a channel needs of the thing at its other end.

use std::any::Any;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, SeekFrom};
use std::rc::Rc;
use std::time::Duration;

use super::Direction;
use crate::engine::Frame;
use crate::system::{POLL_INTERVAL, keep_waiting, posix};
use crate::value::{Exception, Outcome, Value, error};

/// What to do when a device is not ready: `-blocking`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wait {
    UntilReady,
    /// Fail with [`ErrorKind::WouldBlock`].
    Never,
}

/// Why a device failed.
pub(crate) enum Fault {
    System(io::Error),
    /// A handler failed, or the script was stopped while it waited.
    Script(Exception),
}

/// A source or a sink of bytes.
pub(crate) trait Device: Any {
    /// Takes about `size` bytes, or fewer. None at all means the end.
    fn read(&self, _frame: &Frame, _size: usize, _wait: Wait) -> Result<Vec<u8>, Fault> {
        Err(ErrorKind::InvalidInput.into())
    }

    /// Gives some bytes, and says how many were taken.
    fn write(&self, _frame: &Frame, _bytes: &[u8], _wait: Wait) -> Result<usize, Fault> {
        Err(ErrorKind::InvalidInput.into())
    }

    /// Sees to it that the last of the output is delivered, without waiting and without running
    /// Tcl. Says whether it can.
    fn take_over(&self, _bytes: &[u8]) -> bool {
        false
    }

    /// Whether it must be given no more than `-buffersize` bytes at a time.
    fn needs_pieces(&self) -> bool {
        false
    }

    /// Whether it has a buffer of its own, which makes the channel's needless.
    fn is_buffered(&self) -> bool {
        false
    }

    /// Empties that buffer.
    fn flush(&self) -> io::Result<()> {
        Ok(())
    }

    /// Whether reading and writing share one position.
    fn is_seekable(&self) -> bool {
        false
    }

    fn seek(&self, _frame: &Frame, _target: SeekFrom) -> Result<u64, Fault> {
        Err(ErrorKind::NotSeekable.into())
    }

    /// The system's file behind one direction.
    fn file(&self, _direction: Direction) -> Option<Rc<File>> {
        None
    }

    /// Whether it could be used now without waiting.
    fn is_ready(&self, _direction: Direction) -> bool {
        true
    }

    /// Hears that a script's interest in events has changed.
    fn watch(&self, _frame: &Frame, _directions: &[Direction]) {}

    /// Hears that `-blocking` has been set.
    fn set_wait(&self, _frame: &Frame, _wait: Wait) -> Outcome<()> {
        Ok(())
    }

    /// Its own options and their values.
    fn options(&self, _frame: &Frame) -> Outcome<Vec<Value>> {
        Ok(Vec::new())
    }

    /// Reads or sets one of its own options, if it has any.
    fn option(&self, _frame: &Frame, _name: &Value, _value: Option<&Value>) -> Option<Outcome> {
        None
    }

    fn close_half(&self, _direction: Direction) -> Outcome<()> {
        Err(no_half_close())
    }

    fn close(&self, _frame: &Frame, _wait: Wait) -> Outcome<()> {
        Ok(())
    }
}

pub(super) fn no_half_close() -> Exception {
    error!("half-close of channels not supported by this kind of channel")
}

/// Returns once `is_ready` says so, which may take as long as it is told. Waiting here, and not in a
/// read or a write, lets a script be cancelled.
pub(super) fn wait_until(
    frame: &Frame,
    wait: Wait,
    is_ready: impl Fn(Duration) -> bool,
) -> Result<(), Fault> {
    let mut timeout = Duration::ZERO;
    while !is_ready(timeout) {
        if wait == Wait::Never {
            return Err(ErrorKind::WouldBlock.into());
        }
        keep_waiting(frame)?;
        timeout = POLL_INTERVAL;
    }
    Ok(())
}

impl Fault {
    pub(super) fn is(&self, kind: ErrorKind) -> bool {
        matches!(self, Fault::System(error) if error.kind() == kind)
    }

    /// The error that the script gets.
    pub(crate) fn worded(self, what: impl Display) -> Exception {
        match self {
            Fault::System(cause) => posix::failure(what, cause),
            Fault::Script(exception) => exception,
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Fault {
        Fault::System(error)
    }
}

impl From<ErrorKind> for Fault {
    fn from(kind: ErrorKind) -> Fault {
        Fault::System(kind.into())
    }
}

impl From<Exception> for Fault {
    fn from(exception: Exception) -> Fault {
        Fault::Script(exception)
    }
}
