//! Environment variables, and the `env` array that shows them.
//!
//! An interpreter sees the process's environment through a layer of its own changes. A trace on the
//! whole array keeps the two in step, so a write through a link to one element changes nothing.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::process::Command;

use super::family;
use crate::engine::variable::{Action, Callback, Event, Name, Operation, Trace};
use crate::engine::{Frame, Vm};
use crate::value::{Outcome, Value, error};

/// The variables that scripts have set or, with no value, unset.
#[derive(Default)]
pub(super) struct Changes(RefCell<BTreeMap<String, Option<String>>>);

/// The value of an environment variable. A safe interpreter has none.
pub(crate) fn get(vm: &Vm, name: &str) -> Option<String> {
    if vm.is_safe() {
        return None;
    }
    let changed = family(vm).environment.0.borrow().get(name).cloned();
    changed.unwrap_or_else(|| Some(std::env::var_os(name)?.to_string_lossy().into_owned()))
}

/// Passes the interpreter's environment to a program.
pub(super) fn give_to(vm: &Vm, command: &mut Command) {
    for (name, value) in family(vm).environment.0.borrow().iter() {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
}

/// Makes `env`.
pub(super) fn make_array(frame: &Frame) -> Outcome<()> {
    use Operation::{Array, Read, Unset, Write};
    let array = Value::from("::env");
    let cell = frame.place(Name::whole(&array), Action::Set)?.cell;
    cell.borrow_mut().make_array();
    fill(frame, &array)?;
    let trace = Trace::new(vec![Array, Read, Unset, Write], Callback::Native(Box::new(follow)));
    cell.borrow_mut().add_trace(trace);
    Ok(())
}

fn fill(frame: &Frame, array: &Value) -> Outcome<()> {
    let inherited = std::env::vars_os().map(|(name, _)| name.to_string_lossy().into_owned());
    let changed: Vec<_> = family(frame.vm()).environment.0.borrow().keys().cloned().collect();
    inherited.chain(changed).try_for_each(|name| refresh(frame, array, &name.into()))
}

fn refresh(frame: &Frame, array: &Value, key: &Value) -> Outcome<()> {
    let name = Name { base: array, key: Some(key) };
    match get(frame.vm(), &key.text()) {
        Some(value) => frame.write(name, value.into()).map(drop),
        None => {
            frame.vm().ignore(frame.unset_name(name));
            Ok(())
        }
    }
}

fn follow(frame: &Frame, Event { name, operation }: Event) -> Outcome<()> {
    let (key, value) = match (operation, name.key) {
        (Operation::Array, _) => return fill(frame, name.base),
        // Unsetting the whole array only cuts it loose.
        (_, None) => return Ok(()),
        (Operation::Read, Some(key)) => {
            let value = get(frame.vm(), &key.text()).ok_or_else(|| error!("no such variable"))?;
            return frame.write(name, value.into()).map(drop);
        }
        (Operation::Write, Some(key)) => (key, Some(frame.read(name)?.to_string())),
        (Operation::Unset, Some(key)) => (key, None),
    };
    family(frame.vm()).environment.0.borrow_mut().insert(key.to_string(), value);
    Ok(())
}
