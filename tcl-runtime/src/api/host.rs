//! What happens each time that control passes between the host and Tcl.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::rc::{Rc, Weak};

use tcl_syntax::name;

use super::Caller;
use super::generated::Library;
use super::handler::Erased;
use super::limits::Limits;
use crate::engine::command::{Behaviour, Command, Kind};
use crate::engine::{Frame, Vm};
use crate::facility::coroutine::{with_command_stack, with_script_stack};
use crate::system::channel;
use crate::value::{Outcome, error};
use crate::{Error, Interp, Result, Value};

/// An interpreter, with what the host has asked of it.
///
/// Closures and handles refer to it weakly, so it ends with the [`Interp`] that the host holds.
pub(crate) struct Host {
    pub(crate) vm: Rc<Vm>,
    pub(super) limits: Limits,
    /// The scripts of `tcl_procs!` that have been run here.
    pub(super) installed: RefCell<Vec<&'static Library>>,
}

impl Host {
    pub(crate) fn new(vm: Rc<Vm>) -> Rc<Host> {
        Rc::new(Host { vm, limits: Limits::default(), installed: RefCell::default() })
    }

    /// Does `work` for the host at level `#0`, within its limits.
    pub(crate) fn run(&self, work: impl FnOnce(&Frame) -> Outcome) -> Result<Value> {
        with_script_stack(|| self.run_here(work))
    }

    fn run_here(&self, work: impl FnOnce(&Frame) -> Outcome) -> Result<Value> {
        let _in_force = self.limits.enforce(&self.vm);
        let outcome = self.vm.enter(|frame| self.vm.conclude(frame, work(frame)));
        let delivered = channel::settle(&self.vm);
        outcome.and_then(|result| delivered.map(|()| result)).map_err(|exception| {
            // A message that is too large to print would otherwise reach the host empty.
            let too_large = exception.value().try_text().err();
            Error::from_exception(too_large.unwrap_or(exception))
        })
    }

    pub(crate) fn define(self: &Rc<Self>, name: &str, handler: Erased) {
        let closure = Closure { host: Rc::downgrade(self), handler };
        let home = self.vm.make_namespace(self.vm.global(), name::qualifiers(name));
        // Replacing a command runs its delete traces, whose errors Tcl ignores.
        drop(self.run(|frame| {
            frame.define(&home, name::tail(name).into(), Kind::Other(Rc::new(closure)));
            Ok(Value::EMPTY)
        }));
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.vm.shut_down();
    }
}

/// A Rust closure as a command.
struct Closure {
    host: Weak<Host>,
    handler: Erased,
}

impl Behaviour for Closure {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        call_host(&self.host, frame, |caller| (self.handler.0)(caller, words))
    }
}

/// Runs the host's code for a script. A panic stops here, so that Tcl unwinds as from any error.
pub(super) fn call_host(
    host: &Weak<Host>,
    frame: &Frame,
    work: impl FnOnce(&mut Caller<'_>) -> Result<Value>,
) -> Outcome {
    let mut caller = Caller { interp: Interp { host: alive(host)? }, frame };
    channel::release_stdout();
    let _pin = crate::engine::Pin::new();
    match with_command_stack(|| panic::catch_unwind(AssertUnwindSafe(|| work(&mut caller)))) {
        Ok(result) => result.or_else(Error::into_outcome),
        Err(payload) => Err(error!("{}", describe_panic(&*payload)).with_code(["RUST", "PANIC"])),
    }
}

pub(super) fn alive(host: &Weak<Host>) -> Outcome<Rc<Host>> {
    let deleted = || error!("attempt to call eval in deleted interpreter");
    host.upgrade().ok_or_else(|| deleted().with_code(["TCL", "IDELETE"]))
}

pub(super) fn describe_panic(payload: &dyn Any) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    match formatted.or_else(|| payload.downcast_ref::<&str>().copied()) {
        Some(message) => format!("Rust code panicked: {message}"),
        None => "Rust code panicked".into(),
    }
}
