//! A handle as a command.

use std::rc::{Rc, Weak};

use super::Object;
use super::instance::{self, Instance};
use crate::api::host::{Host, call_host};
use crate::engine::Frame;
use crate::engine::command::{Behaviour, Command, Kind};
use crate::value::{Exception, Outcome, is_same_text};
use crate::{Caller, Error, Interp, Result, Value};

/// A subcommand of an object.
pub struct Method {
    pub name: &'static str,
    /// It is given all the words: the handle, its own name, and the arguments.
    pub run: fn(&mut Caller<'_>, &[Value]) -> Result<Value>,
}

/// Takes the object for a method whose receiver is `self`.
pub fn consume<T: Object>(interp: &Interp, handle: &Value) -> Result<T> {
    Instance::expect::<T>(interp.host.objects.resolve(handle, &mut None))?.take()
}

/// The one command behind all the handles in an interpreter and its children.
struct Handles(Weak<Host>);

/// Makes handles callable in a new interpreter.
pub(in crate::api) fn install(host: &Rc<Host>) {
    let kind = Kind::Other(Rc::new(Handles(Rc::downgrade(host))));
    host.vm.handles.replace(Some(Command::new(host.vm.global(), Value::EMPTY, kind)));
}

impl Behaviour for Handles {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        call_host(&self.0, frame, |caller| {
            let mut found = None;
            let handle = caller.host.objects.resolve(&words[0], &mut found);
            let methods = Instance::of(handle).ok_or_else(|| instance::stale(handle))?.methods;
            let name = words.get(1).ok_or_else(|| no_method(words))?;
            let method =
                name.with_utf8(|name| methods.iter().find(|it| is_same_text(name, it.name)));
            (method.ok_or_else(|| unknown_method(handle, methods, name))?.run)(caller, words)
        })
    }

    fn answers_to(&self, name: &Value) -> bool {
        let Some((host, text)) = self.0.upgrade().zip(name.try_text().ok()) else { return false };
        instance::parse(&text).is_some() && !host.objects.is_unused()
    }
}

#[cold]
fn no_method(words: &[Value]) -> Error {
    Error::from_exception(Exception::usage(words, "method ?arg ...?"))
}

/// In the words that TclOO uses.
#[cold]
fn unknown_method(handle: &Value, methods: &[Method], name: &Value) -> Error {
    let mut known: Vec<_> = methods.iter().map(|method| method.name).collect();
    known.sort_unstable();
    let message = match &known[..] {
        [] => format!("object \"{handle}\" has no visible methods"),
        [only] => format!("unknown method \"{name}\": must be {only}"),
        [most @ .., last] => {
            format!("unknown method \"{name}\": must be {} or {last}", most.join(", "))
        }
    };
    Error::new(message).with_code(["TCL", "LOOKUP", "METHOD", &name.text()])
}
