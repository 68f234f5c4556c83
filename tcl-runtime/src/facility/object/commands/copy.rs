//! `oo::copy`, which copies definitions, and the method `<cloned>`, which copies the namespace.

use std::rc::Rc;

use super::{add, object, refusal};
use crate::engine::Frame;
use crate::engine::namespace::VISIT_WORK;
use crate::engine::procedure::Procedure;
use crate::engine::variable::{VarCell, follow};
use crate::facility::object::call::{Activation, Words};
use crate::facility::object::life::Naming;
use crate::facility::object::{Object, Side};
use crate::value::{Exception, Outcome, Value, error, size};

pub(super) fn install(frame: &Frame) {
    add(frame, "", "copy", copy);
}

fn copy(frame: &Frame, words: &[Value]) -> Outcome {
    if !(2..=4).contains(&words.len()) {
        return Err(Exception::wrong_args("oo::copy").rewrite_usage(1, &words[..1]));
    }
    words.iter().try_for_each(Value::check_text)?;
    let (vm, source) = (frame.vm(), object(frame, &words[1])?);
    let chosen = |place| words.get(place).filter(|it: &&Value| !it.is_empty()).map(Value::text);
    let [command, namespace] = [2, 3].map(chosen);
    let naming = Naming { command: command.as_deref(), namespace: namespace.as_deref() };
    if let Some(path) =
        naming.namespace.filter(|it| vm.find_namespace(frame.namespace(), it).is_some())
    {
        return Err(error!("{path} refers to an existing namespace"));
    }
    let class = source.class().filter(|_| !source.system.is_class_of_classes(&source));
    let class =
        class.ok_or_else(|| refusal("CLONING_CLASS", "may not clone the class of classes"))?;
    let copy = class.instantiate(frame, naming)?;
    copy.copy_layer(&source, Side::Object);
    if source.is_class.get() && copy.is_class.get() {
        let (from, to) = (source.as_class(), copy.as_class());
        to.constructor.replace(from.constructor.borrow().clone());
        to.destructor.replace(from.destructor.borrow().clone());
        copy.set_superclasses(from.superclasses.borrow().clone());
        copy.copy_layer(&source, Side::Class);
    }
    match copy.send(frame, &[copy.name(vm), "<cloned>".into(), source.name(vm)]) {
        Ok(_) => Ok(copy.name(vm)),
        Err(failure) => {
            copy.delete(frame);
            Err(failure.into_error().with_context("(while performing post-copy callback)"))
        }
    }
}

impl Object {
    fn copy_layer(self: &Rc<Self>, source: &Object, side: Side) {
        let Some(from) = source.existing_layer(side) else { return };
        let to = self.layer(side);
        to.methods.replace(from.methods.borrow().clone());
        to.filters.replace(from.filters.borrow().clone());
        to.variables.replace(from.variables.borrow().clone());
        self.set_mixins(side, from.mixins.borrow().clone());
    }
}

/// Gives an object the procs and the variables of another.
pub(super) fn cloned(frame: &Frame, call: &Activation, words: Words) -> Outcome {
    let [origin] = words.args() else { return Err(words.wrong_args("originObject")) };
    let (source, target) = (object(frame, origin)?, &call.object);
    let commands = source.namespace.commands.borrow().clone();
    for (name, command) in commands.iter() {
        size::spend(8 * VISIT_WORK)?;
        if let Some(old) = command.origin().procedure() {
            let new = Procedure::new(old.parameters.clone(), old.body.clone());
            frame.define_procedure(&target.namespace, name.clone(), new);
        }
    }
    let variables = source.namespace.variables.borrow().cells().clone();
    for (name, cell) in variables.iter() {
        size::spend(8 * VISIT_WORK)?;
        let cell = follow(Rc::clone(cell));
        if !cell.borrow().is_set() {
            continue;
        }
        let [from, to] = [&source, target].map(|it| it.namespace.qualify(&name.text()));
        let own = target.variable(name);
        let Some(keys) = keys(&cell) else {
            frame.set(&to, frame.get(&from)?)?;
            continue;
        };
        own.borrow_mut().make_array();
        for key in &keys {
            size::spend(4 * VISIT_WORK)?;
            frame.set_element(&to, key, frame.get_element(&from, key)?)?;
        }
    }
    Ok(Value::EMPTY)
}

/// The keys of an array, in the order of `array names`.
fn keys(cell: &VarCell) -> Option<Vec<Value>> {
    let var = cell.borrow();
    let elements = var.array()?.elements.members().hash_order();
    Some(elements.filter(|(_, it)| it.is_set()).map(|(key, _)| key.clone()).collect())
}
