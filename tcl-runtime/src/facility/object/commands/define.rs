//! The commands of definition scripts, apart from the slots.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::script::{named_class, subject};
use super::{add, not_found, refusal};
use crate::engine::Frame;
use crate::engine::command::Stem;
use crate::engine::procedure::Parameters;
use crate::facility::object::{Method, Object, Side};
use crate::value::{Exception, Outcome, Value};

/// What a definition is applied to.
#[derive(Clone, Copy)]
struct Subject<'s> {
    frame: &'s Frame<'s>,
    object: &'s Rc<Object>,
    side: Side,
}

/// A command's name, the sides that have it, its number of arguments, its usage and its function.
type Definition = (
    &'static str,
    &'static [Side],
    RangeInclusive<usize>,
    &'static str,
    fn(Subject, &[Value]) -> Outcome<()>,
);

const BOTH: &[Side] = &[Side::Class, Side::Object];
const MANY: usize = usize::MAX;

static DEFINITIONS: &[Definition] = &[
    ("class", &[Side::Object], 1..=1, "className", change_class),
    ("constructor", &[Side::Class], 2..=2, "arguments body", constructor),
    ("deletemethod", BOTH, 1..=MANY, "name ?name ...?", delete_methods),
    ("destructor", &[Side::Class], 1..=1, "body", destructor),
    ("export", BOTH, 1..=MANY, "name ?name ...?", |it, names| export(it, names, true)),
    ("forward", BOTH, 2..=MANY, "name cmdName ?arg ...?", forward),
    ("method", BOTH, 3..=3, "name args body", method),
    ("renamemethod", BOTH, 2..=2, "oldName newName", rename_method),
    ("unexport", BOTH, 1..=MANY, "name ?name ...?", |it, names| export(it, names, false)),
];

pub(super) fn install(frame: &Frame) {
    for (name, sides, counts, usage, apply) in DEFINITIONS {
        for &side in *sides {
            add(frame, side.vocabulary(), name, move |frame, words| {
                let (name, args) = words.split_at(1);
                if !counts.contains(&args.len()) {
                    return Err(Exception::usage(name, usage));
                }
                let object = subject(frame, side)?;
                args.iter().try_for_each(Value::check_text)?;
                let outcome = apply(Subject { frame, object, side }, args);
                object.changed(side);
                outcome.map(|()| Value::EMPTY)
            });
        }
    }
}

fn script(frame: &Frame, formals: &Value, body: &Value) -> Outcome<Method> {
    Ok(Method::Script(frame.new_method(Parameters::parse(formals)?, body.clone())))
}

/// A constructor or a destructor is removed by giving it an empty body.
fn unless_empty(frame: &Frame, formals: &Value, body: &Value) -> Outcome<Option<Rc<Method>>> {
    (!body.is_empty()).then(|| script(frame, formals, body).map(Rc::new)).transpose()
}

fn constructor(it: Subject, args: &[Value]) -> Outcome<()> {
    it.object.as_class().constructor.replace(unless_empty(it.frame, &args[0], &args[1])?);
    Ok(())
}

fn destructor(it: Subject, args: &[Value]) -> Outcome<()> {
    it.object.as_class().destructor.replace(unless_empty(it.frame, &Value::EMPTY, &args[0])?);
    Ok(())
}

fn method(it: Subject, args: &[Value]) -> Outcome<()> {
    it.define(&args[0], script(it.frame, &args[1], &args[2])?);
    Ok(())
}

fn forward(it: Subject, args: &[Value]) -> Outcome<()> {
    it.define(&args[0], Method::Forward(Stem::new(&args[1..])));
    Ok(())
}

impl Subject<'_> {
    /// A method starts out exported if its name starts in lower case.
    fn define(self, name: &Value, method: Method) {
        let exported = name.text().starts_with(|first: char| first.is_ascii_lowercase());
        self.object.define_method(self.side, name.clone(), exported, method);
    }
}

fn export(it: Subject, names: &[Value], exported: bool) -> Outcome<()> {
    names.iter().for_each(|name| it.object.set_exported(it.side, name, exported));
    Ok(())
}

fn delete_methods(it: Subject, names: &[Value]) -> Outcome<()> {
    let mut methods = it.object.layer(it.side).methods.borrow_mut();
    names.iter().try_for_each(|name| methods.remove(name).map(drop).ok_or_else(|| missing(name)))
}

fn rename_method(it: Subject, args: &[Value]) -> Outcome<()> {
    let (old, new) = (&args[0], &args[1]);
    let mut methods = it.object.layer(it.side).methods.borrow_mut();
    let entry = methods.get(old).cloned().ok_or_else(|| missing(old))?;
    if old == new {
        return Err(refusal("RENAME_TO_SELF", "cannot rename method to itself"));
    }
    if methods.get(new).is_some() {
        return Err(refusal("RENAME_OVER", format!("method called {new} already exists")));
    }
    methods.insert(new.clone(), entry);
    methods.remove(old);
    Ok(())
}

fn missing(name: &Value) -> Exception {
    not_found("METHOD", name, format!("method {name} does not exist"))
}

fn change_class(Subject { frame, object, .. }: Subject, args: &[Value]) -> Outcome<()> {
    let (system, refuse) = (&object.system, |why: &str| Err(refusal("MONKEY_BUSINESS", why)));
    if system.is_root(object) {
        return refuse("may not modify the class of the root object class");
    }
    if system.is_class_of_classes(object) {
        return refuse("may not modify the class of the class of classes");
    }
    let class = named_class(frame, &args[0], "the class of an object must be a class")?;
    if class.id == object.id {
        return refuse("may not change classes into an instance of themselves");
    }
    let makes_classes = class.lifecycle().makes_classes;
    object.set_class(Some(class));
    if object.is_class.get() && !makes_classes {
        object.delete_dependants(frame);
        object.stop_being_class();
    } else if makes_classes && !object.is_class.replace(true) {
        object.set_superclasses(system.root().into_iter().collect());
    }
    Ok(())
}
