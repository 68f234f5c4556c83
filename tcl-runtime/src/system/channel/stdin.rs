//! Reading standard input through Rust's buffer, which the host and other interpreters share.

use std::fs::File;
use std::io::{self, BufRead, Seek, SeekFrom};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Direction;
use super::device::{Fault, Wait, wait_until};
use crate::engine::Frame;
use crate::system::os;

/// Whether the last read left input in the buffer. It only spares the next one some system calls.
static READ_AHEAD: AtomicBool = AtomicBool::new(false);

/// To be called when others may get to read.
#[inline]
pub(super) fn forget_read_ahead() {
    if READ_AHEAD.load(Ordering::Relaxed) {
        READ_AHEAD.store(false, Ordering::Relaxed);
    }
}

/// Whether a read would not wait.
pub(super) fn is_ready() -> bool {
    // Rust tells what is in its buffer only by a read, which goes to the system if nothing is.
    let is_buffered = |file| {
        let mut stdin = io::stdin().lock();
        os::without_waiting(file, || stdin.fill_buf().is_ok())
    };
    READ_AHEAD.load(Ordering::Relaxed)
        || os::duplicate(io::stdin()).ok().as_ref().is_none_or(|file| {
            os::wait_for(&[(file, Direction::Read)], Duration::ZERO) || is_buffered(file)
        })
}

/// Takes no more than a line, which leaves the next for the host or another interpreter.
pub(super) fn read_line(frame: &Frame, wait: Wait) -> Result<Vec<u8>, Fault> {
    if !is_ready() {
        let file = os::duplicate(io::stdin())?;
        wait_until(frame, wait, |timeout| os::wait_for(&[(&file, Direction::Read)], timeout))?;
    }
    let mut stdin = io::stdin().lock();
    let available = stdin.fill_buf()?;
    let length = memchr::memchr(b'\n', available).map_or(available.len(), |at| at + 1);
    let line = available[..length].to_vec();
    READ_AHEAD.store(length < available.len(), Ordering::Relaxed);
    stdin.consume(length);
    Ok(line)
}

/// Moves within `file`, which is standard input, allowing for what Rust has read ahead.
pub(super) fn seek(mut file: &File, target: SeekFrom) -> io::Result<u64> {
    if !file.metadata()?.is_file() {
        return file.seek(target);
    }
    let mut stdin = io::stdin().lock();
    let ahead = stdin.fill_buf()?.len();
    let position = match target {
        SeekFrom::Current(0) => return Ok(file.stream_position()?.saturating_sub(ahead as u64)),
        SeekFrom::Current(offset) => {
            file.seek(SeekFrom::Current(offset.saturating_sub_unsigned(ahead as u64)))?
        }
        _ => file.seek(target)?,
    };
    stdin.consume(ahead);
    forget_read_ahead();
    Ok(position)
}
