//! Output of programs that is meant for a channel which they cannot write to, such as a writer of
//! the host's.
//!
//! They write to a temporary file, so they never wait for the interpreter. What is new in it is
//! passed on whenever a script waits, when a run ends, and when the interpreter is dropped.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::rc::Rc;
use std::sync::{Arc, Weak};

use crate::engine::{Frame, Vm};
use crate::system::channel::{Channel, Direction};
use crate::system::{family, os, posix, temporary};
use crate::value::Outcome;

const CHUNK: u64 = 64 * 1024;

/// Lives for as long as any process of a pipeline may.
#[derive(Clone, Default)]
pub(super) struct Running(Arc<()>);

/// The relays of a family of interpreters.
#[derive(Default)]
pub(in crate::system) struct Relays(RefCell<Vec<Relay>>);

struct Relay {
    file: File,
    channel: Rc<Channel>,
    writers: Weak<()>,
}

/// A file through which a pipeline can write to a channel.
pub(super) fn open(vm: &Vm, channel: Rc<Channel>, writers: &Running) -> io::Result<File> {
    let (writer, file) = temporary::anonymous_pair(vm)?;
    os::mark(&writer);
    let writers = Arc::downgrade(&writers.0);
    family(vm).relays.0.borrow_mut().push(Relay { file, channel, writers });
    Ok(writer)
}

/// Whether any program may have output to pass on.
pub(crate) fn is_relaying(vm: &Vm) -> bool {
    !family(vm).relays.0.borrow().is_empty()
}

/// Passes on all that programs have written so far.
pub(crate) fn relay(frame: &Frame) -> Outcome<()> {
    let relays = &family(frame.vm()).relays.0;
    // A channel may be written in Tcl, and start programs of its own.
    let (mut waiting, mut outcome) = (relays.take(), Ok(()));
    waiting.retain(|relay| {
        // The programs may have started others that outlive them.
        let is_over = relay.writers.strong_count() == 0 && !os::is_marked(&relay.file);
        outcome = std::mem::replace(&mut outcome, Ok(())).and(relay.pass_on(frame));
        !is_over && relay.channel.allows(Direction::Write)
    });
    relays.borrow_mut().splice(..0, waiting);
    outcome
}

impl Relay {
    /// What has been written and not yet read. It does not grow with the file.
    fn news(&self) -> io::Result<io::Take<&File>> {
        let mut file = &self.file;
        let unread = file.metadata()?.len().saturating_sub(file.stream_position()?);
        Ok(file.take(unread))
    }

    fn pass_on(&self, frame: &Frame) -> Outcome<()> {
        let failure = |cause| posix::failure("error reading output from command", cause);
        let (mut news, mut chunk) = (self.news().map_err(failure)?, Vec::new());
        while self.channel.allows(Direction::Write)
            && (&mut news).take(CHUNK).read_to_end(&mut chunk).map_err(failure)? > 0
        {
            self.channel.write_bytes(frame, &std::mem::take(&mut chunk))?;
            frame.vm().poll()?;
        }
        Ok(())
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        let mut rest = Vec::new();
        if self.news().and_then(|mut news| news.read_to_end(&mut rest)).is_ok() {
            self.channel.leave_bytes(&rest);
        }
    }
}
