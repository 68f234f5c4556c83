//! What lies outside the interpreter: files, channels, events, the environment and other processes.
//!
//! An interpreter is a guest in someone else's process, so it never changes that process's working
//! directory or environment. It keeps its own, resolves every path against them, and hands them to
//! the programs that it starts.

mod background;
pub(crate) mod channel;
pub(crate) mod encoding;
pub(crate) mod environment;
pub(crate) mod event;
pub(crate) mod files;
pub(crate) mod globals;
pub(crate) mod native;
#[cfg_attr(unix, path = "os/unix.rs")]
#[cfg_attr(not(unix), path = "os/portable.rs")]
pub(crate) mod os;
pub(crate) mod path;
pub(crate) mod pipeline;
pub(crate) mod posix;
pub(crate) mod temporary;

use std::cell::{Cell, OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use crate::engine::{Frame, Vm};
use crate::system::event::Queue;
use crate::value::{Exception, Outcome, error};

/// The longest that a command waits before it checks for cancellation and the time budget.
pub(crate) const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// What an interpreter shares with its children. In tclsh these belong to the process.
#[derive(Default)]
pub(crate) struct Family {
    /// Where `cd` went last. Until then the process's directory is in force.
    directory: RefCell<Option<PathBuf>>,
    environment: environment::Changes,
    /// `encoding system`, once a script has set it.
    encoding: Cell<Option<encoding::Encoding>>,
    pub(crate) mounts: files::Mounts,
    relays: pipeline::Relays,
    pub(crate) events: Queue,
    pub(crate) channels: channel::Pool,
}

#[derive(Default)]
struct Membership(OnceCell<Rc<Family>>);

/// The family that `vm` belongs to.
pub(crate) fn family(vm: &Vm) -> Rc<Family> {
    vm.state::<Membership>().0.get_or_init(Rc::default).clone()
}

/// Makes a new interpreter one of its parent's family.
pub(crate) fn inherit(parent: &Vm, child: &Vm) {
    child.state::<Membership>().0.get_or_init(|| family(parent));
    channel::hold_standard(parent);
}

/// What a command does now and then while it waits. It fails if the script must stop.
pub(crate) fn keep_waiting(frame: &Frame) -> Outcome<()> {
    frame.vm().ignore(pipeline::relay(frame));
    channel::release_stdout();
    frame.vm().poll()
}

/// The error for a command that needs something which the target lacks.
#[cold]
pub(crate) fn lacking(command: &str, what: &str) -> Exception {
    let error = error!("\"{command}\" is not supported: this target has no {what}");
    error.with_code(["TCL", "UNSUPPORTED", command])
}
