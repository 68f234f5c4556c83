//! What happens each time that control passes between the host and Tcl.
//!
//! Results cross as a [`Step`], which fits two registers. Copying a `Result` through memory at each
//! level would take longer than a short command does.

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
use crate::engine::command::{Behaviour, CallSite, Command, Kind};
use crate::engine::frame::Entry;
use crate::engine::run::Step;
use crate::engine::{Frame, Pin, Vm};
use crate::facility::coroutine::{with_command_stack, with_script_stack};
use crate::limit::running;
use crate::system::channel;
use crate::value::{Outcome, Repr, error, size};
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
        self.run_from(&Entry::default(), |frame| self.vm.step(work(frame)))
    }

    /// As [`Host::run`], by a way in that may lead out again.
    #[inline(always)]
    pub(super) fn run_from(
        &self,
        entry: &Entry,
        work: impl FnOnce(&Frame) -> Step,
    ) -> Result<Value> {
        self.enter(entry, work).map_err(|_| self.report())
    }

    #[inline(always)]
    fn enter(&self, entry: &Entry, work: impl FnOnce(&Frame) -> Step) -> Step {
        self.within_limits(|| {
            self.vm.step(self.limits.check_supported())?;
            let frame = &Frame::top(&self.vm, entry);
            self.conclude(frame, work(frame))
        })
    }

    /// As [`Host::run`], with the result converted within the limits too.
    pub(super) fn fetch<T: FromValue>(&self, work: impl FnOnce(&Frame) -> Outcome) -> Result<T> {
        self.within_limits(|| self.run(work)?.get())
    }

    /// As [`Host::run`], where the result is not wanted.
    pub(super) fn perform<T>(&self, work: impl FnOnce(&Frame) -> Outcome<T>) -> Result<()> {
        self.run(|frame| work(frame).map(|_| Value::EMPTY)).map(drop)
    }

    /// Calls the command that `prefix` and `arguments` make up. `site` remembers what its name means.
    #[inline]
    pub(super) fn call(
        &self,
        site: Option<&CallSite>,
        prefix: &[Value],
        arguments: impl Arguments,
    ) -> Result<Value> {
        let mut words = self.spare_words.take();
        words.extend_from_slice(prefix);
        arguments.append_to(&mut words);
        // What the arguments share with the words would be passed over in the search for objects.
        drop(arguments);
        let result = self.call_words(site, &words).map_err(|_| self.report());
        words.clear();
        self.spare_words.set(words);
        result
    }

    /// Not generic, because another crate reaches this one's thread-locals only through calls.
    #[inline(never)]
    fn call_words(&self, site: Option<&CallSite>, words: &[Value]) -> Step {
        self.enter(&Entry::default(), |frame| self.invoke(frame, site, words))
    }

    /// Calls a command whose words come from the host.
    #[inline(always)]
    pub(super) fn invoke(&self, frame: &Frame, site: Option<&CallSite>, words: &[Value]) -> Step {
        words.iter().for_each(|word| self.admit(word));
        let step = match site.and_then(|site| site.resolve(&self.vm, frame.namespace(), &words[0]))
        {
            Some(command) => command.call(frame, words),
            None => frame.call_from(frame.namespace(), words),
        };
        step.map_err(|_| self.vm.raise(frame.log_words(self.vm.take_raised(), words)))
    }

    /// Runs a script, with the values of its `#![with]`.
    pub(super) fn start(&self, frame: &Frame, script: &Script) -> Outcome {
        script.variables.iter().for_each(|(_, value)| self.admit(value));
        script.run_in(frame)
    }

    /// Takes note of a value from the host: of the objects in it, and of the memory that it holds.
    #[inline(always)]
    pub(super) fn admit(&self, value: &Value) {
        if let Repr::Object(_) = value.0 {
            self.admit_shared(value);
        }
    }

    fn admit_shared(&self, value: &Value) {
        self.objects.admit(value);
        if running::summary().counts_memory {
            value.adopt();
        }
    }

    /// The value, once it has been [admitted](Host::admit).
    #[inline(never)]
    pub(super) fn admitted(&self, value: Value) -> Value {
        self.admit(&value);
        value
    }

    /// Does `work` with this interpreter's limits in force, and room on the stack.
    #[inline(always)]
    pub(super) fn within_limits<T>(&self, work: impl FnOnce() -> T) -> T {
        let _in_force = self.limits.enforce(&self.vm);
        with_script_stack(work)
    }

    /// Ends a run: with any stop or failure that is due, and with its output written.
    #[inline(always)]
    fn conclude(&self, frame: &Frame, step: Step) -> Step {
        let vm = &*self.vm;
        let is_eventful = running::summary().is_failing || vm.budget.signal().is_raised();
        let value = match step {
            Ok(value) if !is_eventful => value,
            step => vm.step(self.conclude_with_care(frame, step))?,
        };
        vm.step(channel::settle(vm))?;
        vm.step(value.leaving())
    }

    #[inline(never)]
    fn conclude_with_care(&self, frame: &Frame, step: Step) -> Outcome {
        let outcome = self.vm.conclude(frame, self.vm.outcome(step));
        outcome.inspect_err(|_| drop(channel::settle(&self.vm)))
    }

    /// The error of a run that has failed.
    #[cold]
    fn report(&self) -> Error {
        let exception = self.vm.take_raised();
        self.within_limits(|| {
            // A message that is too large to print would otherwise reach the host empty.
            let too_large = exception.value().try_text().err();
            Error::from_exception(too_large.unwrap_or(exception))
        })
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
    let (vm, pin) = (frame.vm(), Pin::new());
    let step = |result: Result<Value>| result.or_else(|it| vm.step(it.into_outcome()));
    let ended = run_host_code(|| step(work(&mut caller)), |panic| step(Err(panic)));
    let ended = ended.map(|value| caller.host.admitted(value));
    drop((pin, caller));
    vm.outcome(if running::summary().is_failing { overrule(vm, ended) } else { ended })
}

/// Fails a command that has met a limit where it could return no error.
#[cold]
fn overrule(vm: &Vm, ended: Step) -> Step {
    vm.step(size::checked(vm.outcome(ended)))
}

/// Runs the host's code with the stack that it is promised, and gives `recover` any panic.
#[inline(always)]
pub(super) fn run_host_code<T>(work: impl FnOnce() -> T, recover: impl FnOnce(Error) -> T) -> T {
    with_command_stack(|| {
        panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
            recover(Error::new(describe_panic(&*payload)).with_code(["RUST", "PANIC"]))
        })
    })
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
