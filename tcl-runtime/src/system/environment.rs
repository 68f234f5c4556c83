//! Environment variables, and the `env` array that shows them.
//!
//! An interpreter sees the process's environment through a layer of its own changes. A trace on the
//! whole array keeps the two in step, so a write through a link to one element changes nothing.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::process::Command;

use super::{family, native, os};
use crate::engine::variable::{Action, Callback, Event, Name, Operation, Trace};
use crate::engine::{Frame, Vm};
use crate::value::{Outcome, Value, error};

/// The variables that scripts have set or unset, by [`key_of`] their names.
#[derive(Default)]
pub(super) struct Changes(RefCell<BTreeMap<OsString, Change>>);

struct Change {
    name: OsString,
    value: Option<OsString>,
}

/// Windows ignores the case of names.
fn key_of(name: &OsStr) -> OsString {
    if cfg!(windows) { name.to_ascii_uppercase() } else { name.into() }
}

/// The value of an environment variable. A safe interpreter has none.
pub(crate) fn get(vm: &Vm, name: &str) -> Option<String> {
    if vm.is_safe() {
        return None;
    }
    let key = key_of(&native::to_os(vm, name));
    let value = match family(vm).environment.0.borrow().get(&key) {
        Some(change) => change.value.clone(),
        None if name.is_ascii() => std::env::var_os(key),
        // Bytes that are not in the system's encoding do not come back from their text.
        None => os::variables().find(|it| native::from_os(vm, &it.0) == name).map(|it| it.1),
    };
    value.map(|value| native::from_os(vm, &value))
}

/// Passes the interpreter's environment to a program.
pub(super) fn give_to(vm: &Vm, command: &mut Command) {
    for Change { name, value } in family(vm).environment.0.borrow().values() {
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
    let vm = frame.vm();
    let mut names: Vec<_> = os::variables().map(|(name, _)| name).collect();
    let is_new = |name: &OsString| std::env::var_os(name).is_none();
    let changes = &family(vm).environment.0;
    names.extend(changes.borrow().values().map(|change| change.name.clone()).filter(is_new));
    names.iter().try_for_each(|name| refresh(frame, array, &native::from_os(vm, name).into()))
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
    let vm = frame.vm();
    let name = native::to_os(vm, &key.try_text()?);
    let value = value.map(|value| native::to_os(vm, &value));
    family(vm).environment.0.borrow_mut().insert(key_of(&name), Change { name, value });
    Ok(())
}
