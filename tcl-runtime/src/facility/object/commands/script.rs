//! `oo::define` and `oo::objdefine`, which run definitions in a frame that says what they are for.

use std::any::Any;
use std::rc::Rc;

use super::{add, class_or, object, refusal};
use crate::engine::Frame;
use crate::engine::command::invalid_command;
use crate::engine::frame::{Call, Role};
use crate::engine::namespace::Namespace;
use crate::facility::object::call::Words;
use crate::facility::object::{Object, Side};
use crate::value::exception::abridge;
use crate::value::{Exception, Outcome, Value};

/// The role of a definition's frame.
struct Defining(Rc<Object>);

impl crate::engine::frame::ObjectContext for Defining {}

impl Side {
    /// The namespace within `::oo` that has the definition commands.
    pub(super) fn vocabulary(self) -> &'static str {
        match self {
            Side::Object => "objdefine",
            Side::Class => "define",
        }
    }
}

pub(super) fn install(frame: &Frame) {
    add(frame, "", "define", define_class);
    add(frame, "", "objdefine", define_object);
    add(frame, "define", "self", define_self);
    add(frame, "", "UnknownDefinition", abbreviation);
    let vm = frame.vm();
    for side in [Side::Object, Side::Class] {
        let home = vm.make_namespace(vm.global(), &format!("oo::{}", side.vocabulary()));
        home.unknown.replace(Some("::oo::UnknownDefinition".into()));
    }
}

fn defining<'f>(frame: &Frame<'f>) -> Option<&'f Rc<Object>> {
    (frame.object()? as &dyn Any).downcast_ref().map(|Defining(object)| object)
}

/// The object that a definition command is to change.
pub(super) fn subject<'f>(frame: &Frame<'f>, side: Side) -> Outcome<&'f Rc<Object>> {
    let complaint = match defining(frame) {
        None => {
            "this command may only be called from within the context of an ::oo::define or \
             ::oo::objdefine command"
        }
        Some(object) if object.is_destroyed() => {
            "this command cannot be called when the object has been deleted"
        }
        Some(object) if side == Side::Class && !object.is_class.get() => "attempt to misuse API",
        Some(object) => return Ok(object),
    };
    Err(refusal("MONKEY_BUSINESS", complaint))
}

/// A class that a definition names. The name means what it did where the definition started.
pub(super) fn named_class(frame: &Frame, name: &Value, complaint: &str) -> Outcome<Rc<Object>> {
    let outside = frame.ancestors().find(|frame| defining(frame).is_none());
    class_or(outside.unwrap_or(frame), name, || complaint.into())
}

pub(super) fn define_class(frame: &Frame, all: &[Value]) -> Outcome {
    let [_, name, _, ..] = all else {
        return Err(Exception::usage(&all[..1], "className arg ?arg ...?"));
    };
    let class = class_or(frame, name, || format!("{name} does not refer to a class"))?;
    run(frame, &class, Side::Class, "class", Words { all, skip: 2 })
}

fn define_object(frame: &Frame, all: &[Value]) -> Outcome {
    let [_, name, _, ..] = all else {
        return Err(Exception::usage(&all[..1], "objectName arg ?arg ...?"));
    };
    run(frame, &object(frame, name)?, Side::Object, "object", Words { all, skip: 2 })
}

fn define_self(frame: &Frame, all: &[Value]) -> Outcome {
    if all.len() < 2 {
        return Err(Exception::usage(all, "arg ?arg ...?"));
    }
    run(frame, subject(frame, Side::Object)?, Side::Object, "class object", Words { all, skip: 1 })
}

/// Runs a script of definitions, or the words of one. `noun` is for the stack trace.
fn run(frame: &Frame, object: &Rc<Object>, side: Side, noun: &str, words: Words) -> Outcome {
    let vm = frame.vm();
    let namespace = vm.namespace_from(vm.global(), &format!("oo::{}", side.vocabulary()));
    let namespace = namespace.ok_or_else(|| {
        refusal("MONKEY_BUSINESS", "cannot process definitions; support namespace deleted")
    })?;
    let (first_name, subject) = (object.name(vm), Defining(Rc::clone(object)));
    let call = Call { namespace: &namespace, words: words.all, role: Role::Object(&subject) };
    frame.in_namespace(call, |inner| match words.args() {
        [script] => inner.eval(script).map_err(|error| {
            let name = if object.is_destroyed() { first_name } else { object.name(vm) };
            error.with_line_context(|line| {
                let name = name.text();
                format!("(in definition script for {noun} \"{}\" line {line})", abridge(&name, 30))
            })
        }),
        command => {
            let name = complete(&namespace, &command[0]).unwrap_or_else(|| command[0].clone());
            let outcome = inner.invoke(&[&[name], &command[1..]].concat());
            outcome.map_err(|error| error.rewrite_usage(1, &words.all[..=words.skip]))
        }
    })
}

/// The name of the one command in a namespace that `word` is or abbreviates.
fn complete(namespace: &Namespace, word: &Value) -> Option<Value> {
    let (commands, prefix) = (namespace.commands.borrow(), word.text());
    if prefix.is_empty() || commands.get(word).is_some() {
        return (!prefix.is_empty()).then(|| word.clone());
    }
    let mut matching = commands.keys().filter(|name| name.text().starts_with(&*prefix));
    matching.next().filter(|_| matching.next().is_none()).cloned()
}

/// The `namespace unknown` handler of definition scripts.
fn abbreviation(frame: &Frame, words: &[Value]) -> Outcome {
    let [_, word, args @ ..] = words else {
        return Err(refusal("BAD_UNKNOWN", "bad call of unknown handler"));
    };
    subject(frame, Side::Object)?;
    let name = complete(frame.namespace(), word).ok_or_else(|| invalid_command(word))?;
    frame.invoke(&[&[name], args].concat())
}
