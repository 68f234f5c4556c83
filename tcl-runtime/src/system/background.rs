//! Waiting that no script may be held up by, and that may outlast its interpreter.
//!
//! Each job gets a small thread, which ends with it. The usual job needs none: the program has
//! ended already, or the pipe has room.

use std::io;
use std::process::Child;

const STACK: usize = 64 * 1024;

/// Starts a job that nobody waits for.
pub(super) fn start(job: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().name("tcl-background".into()).stack_size(STACK).spawn(job).map(drop)
}

/// Waits for a process to end, so that it leaves no zombie. `token` is dropped after that.
pub(super) fn reap(mut child: Child, token: impl Send + 'static) {
    if matches!(child.try_wait(), Ok(None)) {
        // Without a thread, the system reaps it when the host ends.
        let _ = start(move || drop((child.wait(), token)));
    }
}
