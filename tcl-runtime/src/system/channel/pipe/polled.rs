//! Using a pipe without blocking, where the system can be asked whether it is ready.

use std::fs::File;
use std::io::{self, Read, Write};
use std::time::Duration;

use crate::system::channel::Direction;
use crate::system::{background, os};

/// How much a pipe that is ready is sure to take without blocking.
const ROOM: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

/// What is kept about a pipe besides its file. Here that is nothing.
#[derive(Default)]
pub(super) struct Pipe {}

impl Pipe {
    /// Whether `read` or `write` can be called, now or within `timeout`.
    pub(super) fn is_ready(&self, file: &File, direction: Direction, timeout: Duration) -> bool {
        os::wait_for(&[(file, direction)], timeout)
    }

    pub(super) fn read(&self, mut file: &File, bytes: &mut [u8]) -> io::Result<usize> {
        file.read(bytes)
    }

    pub(super) fn write(&self, mut file: &File, bytes: &[u8]) -> io::Result<usize> {
        file.write(&bytes[..bytes.len().min(ROOM)])
    }

    /// Has the last of the output written, however long that takes, and returns at once.
    pub(super) fn write_last(&self, file: &File, mut bytes: &[u8]) -> io::Result<()> {
        // What is in the pipe gets there even if the host's process ends now.
        os::enlarge_pipe(file, bytes.len());
        while !bytes.is_empty() && self.is_ready(file, Direction::Write, Duration::ZERO) {
            match self.write(file, bytes) {
                Ok(count @ 1..) => bytes = &bytes[count..],
                _ => break,
            }
        }
        if bytes.is_empty() {
            return Ok(());
        }
        let (file, bytes) = (file.try_clone()?, bytes.to_vec());
        background::start(move || write_all(file, &bytes))
    }
}

/// Goes on until it is done or the reader has gone, even if the file was opened never to wait.
fn write_all(mut file: File, mut bytes: &[u8]) {
    while !bytes.is_empty() {
        match file.write(bytes).map_err(|cause| cause.kind()) {
            Ok(count @ 1..) => bytes = &bytes[count..],
            Err(io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) => {
                os::wait_for(&[(&file, Direction::Write)], Duration::MAX);
            }
            _ => break,
        }
    }
}
