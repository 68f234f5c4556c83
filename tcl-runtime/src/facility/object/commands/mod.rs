//! The commands and the predefined methods of TclOO.

mod context;
mod copy;
mod define;
mod info;
mod predefined;
mod script;
mod slot;

use std::rc::Rc;

pub(crate) use info::COMMANDS;

use super::call::{Handle, name_of};
use super::chain::{Access, Chain, Purpose};
use super::{Object, Side};
use crate::engine::command::{Behaviour, Command, Kind};
use crate::engine::{Frame, Vm};
use crate::value::{Exception, Outcome, Value, error};

/// A command that is given its name too, to show in a frame or in a message.
struct Worded<F>(F);

impl<F: Fn(&Frame, &[Value]) -> Outcome + 'static> Behaviour for Worded<F> {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        self.0(frame, words)
    }
}

/// Adds all the commands, and gives `oo::object` and `oo::class` their methods.
pub(super) fn install(frame: &Frame, root: &Rc<Object>, class: &Rc<Object>) {
    context::install(frame);
    copy::install(frame);
    define::install(frame);
    script::install(frame);
    predefined::install(root, class);
    slot::install(frame, class);
}

/// Adds a command to a namespace within `::oo`.
fn add(frame: &Frame, home: &str, name: &str, run: impl Fn(&Frame, &[Value]) -> Outcome + 'static) {
    let home = frame.vm().make_namespace(frame.vm().global(), &format!("oo::{home}"));
    frame.define(&home, name.into(), Kind::Other(Rc::new(Worded(run))));
}

/// The object that a name means in a frame, if any.
fn find_object(frame: &Frame, name: &Value) -> Option<Rc<Object>> {
    let command = frame.resolve(frame.namespace(), name)?.origin();
    let handle = command.behaviour::<Handle>().filter(|handle| handle.access == Access::Public)?;
    Some(Rc::clone(&handle.object))
}

fn object(frame: &Frame, name: &Value) -> Outcome<Rc<Object>> {
    let missing = || not_found("OBJECT", name, format!("{name} does not refer to an object"));
    find_object(frame, name).ok_or_else(missing)
}

fn class(frame: &Frame, name: &Value) -> Outcome<Rc<Object>> {
    class_or(frame, name, || format!("\"{name}\" is not a class"))
}

/// The class that a name means. Each command has its own complaint about any other object.
fn class_or(
    frame: &Frame,
    name: &Value,
    complaint: impl FnOnce() -> String,
) -> Outcome<Rc<Object>> {
    let object = object(frame, name)?;
    if object.is_class.get() { Ok(object) } else { Err(not_found("CLASS", name, complaint())) }
}

fn not_found(what: &str, name: &Value, message: impl Into<Value>) -> Exception {
    Exception::error(message).with_code(["TCL", "LOOKUP", what, &name.text()])
}

/// An error whose code is `TCL OO` and one more word.
fn refusal(code: &str, message: impl std::fmt::Display) -> Exception {
    error!("{message}").with_code(["TCL", "OO", code])
}

fn names(vm: &Vm, objects: &[Rc<Object>]) -> Value {
    objects.iter().map(|object| object.name(vm)).collect()
}

/// A chain, as `info object call` and `self call` show it.
fn describe(vm: &Vm, chain: &Chain) -> Value {
    let steps = chain.steps.iter().map(|step| {
        let role = match (&step.filter, chain.purpose) {
            (Some(_), _) => "filter",
            (None, Purpose::Unknown) => "unknown",
            (None, _) => "method",
        };
        let owner = match step.side {
            Side::Object => "object".into(),
            Side::Class => name_of(vm, &step.owner),
        };
        Value::from_iter([role.into(), step.name.clone(), owner, step.method.kind()])
    });
    steps.collect()
}
