//! Waiting that no script may be held up by, and that may outlast its interpreter.
//!
//! Each job gets a small thread, which ends with it. The usual job needs none: the program has
//! ended already, or the pipe has room.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::process::Child;
use std::time::Duration;

use super::channel::Direction;
use super::os;

const STACK: usize = 64 * 1024;

fn start(job: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().name("tcl-background".into()).stack_size(STACK).spawn(job).map(drop)
}

/// Waits for a process to end, so that it leaves no zombie. `token` is dropped after that.
pub(super) fn reap(mut child: Child, token: impl Send + 'static) {
    if matches!(child.try_wait(), Ok(None)) {
        // Without a thread, the system reaps it when the host ends.
        let _ = start(move || drop((child.wait(), token)));
    }
}

/// Writes to a pipe, and keeps it open until that is done or its reader has gone.
pub(super) fn write(file: &File, bytes: &[u8]) -> io::Result<()> {
    let (mut file, bytes) = (file.try_clone()?, bytes.to_vec());
    start(move || {
        let mut rest = bytes.as_slice();
        while !rest.is_empty() {
            match file.write(rest).map_err(|cause| cause.kind()) {
                Ok(count @ 1..) => rest = &rest[count..],
                Err(ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                    os::wait_for(&[(&file, Direction::Write)], Duration::MAX);
                }
                _ => break,
            }
        }
    })
}
