//! What happens each time that control passes between the host and Tcl.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::rc::{Rc, Weak};

use tcl_syntax::name;

use super::asynchronous::Exchange;
use super::generated::Library;
use super::handler::Erased;
use super::limits::Limits;
use super::object::{self, Directory};
use crate::engine::command::{Behaviour, Command, Kind};
use crate::engine::frame::Entry;
use crate::engine::{Frame, Pin, Vm};
use crate::facility::coroutine::{with_command_stack, with_script_stack};
use crate::limit::running;
use crate::system::channel;
use crate::value::{Exception, Outcome, error, size};
use crate::{Arguments, Caller, Error, FromValue, Interp, Result, Script, Value};

/// An interpreter, with what the host has asked of it.
///
/// Closures and handles refer to it weakly, so it ends with the [`Interp`] that the host holds.
pub(crate) struct Host {
    pub(crate) vm: Rc<Vm>,
    pub(super) limits: Limits,
    /// The scripts of `tcl_procs!` that have been run here.
    pub(super) installed: RefCell<Vec<&'static Library>>,
    pub(super) objects: Directory,
    pub(super) exchange: Exchange,
    /// Room for the words of the next call.
    spare_words: Cell<Vec<Value>>,
}

impl Host {
    pub(crate) fn new(vm: Rc<Vm>) -> Rc<Host> {
        let (limits, installed, objects, exchange, spare_words) = Default::default();
        let host = Rc::new(Host { vm, limits, installed, objects, exchange, spare_words });
        object::install(&host);
        host
    }

    /// Does `work` for the host at level `#0`, within its limits.
    pub(crate) fn run(&self, work: impl FnOnce(&Frame) -> Outcome) -> Result<Value> {
        self.run_from(&Entry::default(), work)
    }

    /// As [`Host::run`], by a way in that may lead out again.
    #[inline]
    pub(super) fn run_from(
        &self,
        entry: &Entry,
        work: impl FnOnce(&Frame) -> Outcome,
    ) -> Result<Value> {
        self.within_limits(|| self.conclude(entry, work).and_then(Value::leaving).map_err(report))
    }

    /// As [`Host::run`], with the result converted within the limits too.
    pub(super) fn fetch<T: FromValue>(&self, work: impl FnOnce(&Frame) -> Outcome) -> Result<T> {
        self.within_limits(|| self.run(work)?.get())
    }

    /// As [`Host::run`], where the result is not wanted.
    pub(super) fn perform<T>(&self, work: impl FnOnce(&Frame) -> Outcome<T>) -> Result<()> {
        self.run(|frame| work(frame).map(|_| Value::EMPTY)).map(drop)
    }

    /// Calls the command that `prefix` and `arguments` make up.
    #[inline]
    pub(super) fn call(&self, prefix: &[Value], arguments: impl Arguments) -> Result<Value> {
        self.run(|frame| {
            let mut words = self.words(prefix, arguments);
            let outcome = frame.eval_words(&words);
            words.clear();
            self.spare_words.set(words);
            outcome
        })
    }

    /// The words of a call, which the interpreter is about to be given.
    #[inline]
    pub(super) fn words(&self, prefix: &[Value], arguments: impl Arguments) -> Vec<Value> {
        let mut words = self.spare_words.take();
        words.extend_from_slice(prefix);
        arguments.append_to(&mut words);
        drop(arguments);
        words.iter().for_each(|word| self.admit(word));
        words
    }

    /// Runs a script, with the values of its `#![with]`.
    pub(super) fn start(&self, frame: &Frame, script: &Script) -> Outcome {
        script.variables.iter().for_each(|(_, value)| self.admit(value));
        script.run_in(frame)
    }

    /// Takes note of a value from the host: of the objects in it, and of the memory that it holds.
    #[inline]
    pub(super) fn admit(&self, value: &Value) {
        self.objects.admit(value);
        if running::summary().counts_memory {
            value.adopt();
        }
    }

    /// The value, once it has been [admitted](Host::admit).
    pub(super) fn admitted(&self, value: Value) -> Value {
        self.admit(&value);
        value
    }

    /// Does `work` with this interpreter's limits in force, and room on the stack.
    #[inline]
    pub(super) fn within_limits<T>(&self, work: impl FnOnce() -> T) -> T {
        let _in_force = self.limits.enforce(&self.vm);
        with_script_stack(work)
    }

    #[inline]
    fn conclude(&self, entry: &Entry, work: impl FnOnce(&Frame) -> Outcome) -> Outcome {
        self.limits.check_supported()?;
        let frame = &Frame::top(&self.vm, entry);
        let outcome = self.vm.conclude(frame, work(frame));
        let delivered = channel::settle(&self.vm);
        outcome.and_then(|result| delivered.map(|()| result))
    }

    pub(crate) fn define(self: &Rc<Self>, name: &str, handler: Erased) {
        let closure = Closure { host: Rc::downgrade(self), handler };
        let home = self.vm.make_namespace(self.vm.global(), name::qualifiers(name));
        // Replacing a command runs its delete traces, whose errors Tcl ignores.
        drop(self.perform(|frame| {
            Ok(frame.define(&home, name::tail(name).into(), Kind::Other(Rc::new(closure))))
        }));
    }
}

#[cold]
fn report(exception: Exception) -> Error {
    // A message that is too large to print would otherwise reach the host empty.
    let too_large = exception.value().try_text().err();
    Error::from_exception(too_large.unwrap_or(exception))
}

impl Drop for Host {
    fn drop(&mut self) {
        self.vm.shut_down();
    }
}

/// A Rust closure as a command.
pub(super) struct Closure {
    host: Weak<Host>,
    pub(super) handler: Erased,
}

impl Behaviour for Closure {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        call_host(&self.host, frame, |caller| (self.handler.run)(caller, words))
    }
}

/// Runs the host's code for a script. A panic stops here, so that Tcl unwinds as from any error.
#[inline]
pub(super) fn call_host(
    host: &Weak<Host>,
    frame: &Frame,
    work: impl FnOnce(&mut Caller<'_>) -> Result<Value>,
) -> Outcome {
    let mut caller = Caller { interp: Interp { host: alive(host)? }, frame };
    channel::release_stdout();
    let _pin = Pin::new();
    let result = guarded(|| work(&mut caller)).flatten();
    size::checked(result.inspect(|value| caller.host.admit(value)).or_else(Error::into_outcome))
}

/// Runs the host's code with the stack that it is promised, and turns a panic into an error.
#[inline]
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T> {
    with_command_stack(|| panic::catch_unwind(AssertUnwindSafe(work)))
        .map_err(|payload| Error::new(describe_panic(&*payload)).with_code(["RUST", "PANIC"]))
}

#[inline]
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
