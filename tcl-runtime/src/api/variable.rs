//! Tcl variables from Rust: by name at level `#0` or in a caller, or through a handle.
//!
//! Every access is the one that a script would make, so it follows links and fires traces.

use std::fmt;
use std::rc::{Rc, Weak};

use super::Caller;
use super::host::{Host, alive};
use crate::engine::Frame;
use crate::engine::variable::{Action, Missing, Name, Operation, Place, Scope, VarCell, follow};
use crate::value::{Dict, Outcome, error};
use crate::{Error, FromValue, Interp, IntoValue, Result, ToValue, Value};

/// # Variables
///
/// A name is written as in Tcl: `count`, `config(port)` or `::app::debug`.
///
/// ```
/// use std::collections::BTreeMap;
///
/// let mut interp = tcl_runtime::Interp::new();
/// interp.set("names", ["Ann", "Bo Li"])?;
/// interp.eval("foreach name $names { set length($name) [string length $name] }")?;
/// assert_eq!(interp.get::<u8>("length(Bo Li)")?, 5);
///
/// let lengths: BTreeMap<String, usize> = interp.get_array("length")?;
/// assert_eq!(lengths["Ann"], 3);
/// interp.unset("length")?;
/// assert!(!interp.exists("length"));
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
impl Interp {
    /// The value of a variable or an element.
    pub fn get<T: FromValue>(&mut self, name: &str) -> Result<T> {
        self.host.fetch(|frame| frame.get(&name.into()))
    }

    /// Sets a variable or an element.
    pub fn set<Kind>(&mut self, name: &str, value: impl IntoValue<Kind>) -> Result<()> {
        self.host.perform(|frame| frame.set(&name.into(), self.host.admitted(value.into_value())))
    }

    /// Removes a variable, an element or an array, which must exist.
    pub fn unset(&mut self, name: &str) -> Result<()> {
        self.host.perform(|frame| frame.unset(&name.into()))
    }

    /// Whether a variable, an element or an array exists.
    pub fn exists(&mut self, name: &str) -> bool {
        self.host.fetch(|frame| Ok(frame.exists(&name.into()).into())).unwrap_or(false)
    }

    /// The elements of an array, as a map or anything else that a dict converts to.
    pub fn get_array<T: FromValue>(&mut self, name: &str) -> Result<T> {
        self.host.fetch(|frame| read_array(frame, &name.into()))
    }

    /// Sets elements of an array from a map or a dict, as `array set` does.
    pub fn set_array(&mut self, name: &str, elements: impl ToValue) -> Result<()> {
        let elements = || self.host.admitted(elements.to_value());
        self.host.perform(|frame| write_array(frame, &name.into(), &elements()))
    }

    /// A handle that shares a variable or an element, which need not have a value yet.
    pub fn variable(&mut self, name: &str) -> Result<Variable> {
        self.at_top(|caller| caller.variable(name))
    }

    /// Does something that runs no Tcl as if the top level had called it.
    pub(super) fn at_top<T>(&self, work: impl FnOnce(&mut Caller<'_>) -> T) -> T {
        let interp = Interp { host: Rc::clone(&self.host) };
        self.host.vm.enter(|frame| work(&mut Caller { interp, frame }))
    }
}

/// # Variables
///
/// These hide the methods of [`Interp`] that have the same names, and act in the calling code.
impl Caller<'_> {
    /// The value of a variable or an element.
    pub fn get<T: FromValue>(&mut self, name: &str) -> Result<T> {
        self.attempt(|frame| frame.get(&name.into())?.leaving())?.get()
    }

    /// Sets a variable or an element.
    pub fn set<Kind>(&mut self, name: &str, value: impl IntoValue<Kind>) -> Result<()> {
        let value = self.host.admitted(value.into_value());
        self.attempt(|frame| frame.set(&name.into(), value)).map(drop)
    }

    /// Removes a variable, an element or an array, which must exist.
    pub fn unset(&mut self, name: &str) -> Result<()> {
        self.attempt(|frame| frame.unset(&name.into()))
    }

    /// Whether a variable, an element or an array exists.
    pub fn exists(&mut self, name: &str) -> bool {
        self.attempt(|frame| Ok(frame.exists(&name.into()))).unwrap_or(false)
    }

    /// The elements of an array, as a map or anything else that a dict converts to.
    pub fn get_array<T: FromValue>(&mut self, name: &str) -> Result<T> {
        self.attempt(|frame| read_array(frame, &name.into())?.leaving())?.get()
    }

    /// Sets elements of an array from a map or a dict, as `array set` does.
    pub fn set_array(&mut self, name: &str, elements: impl ToValue) -> Result<()> {
        let elements = self.host.admitted(elements.to_value());
        self.attempt(|frame| write_array(frame, &name.into(), &elements)).map(drop)
    }

    /// A handle that shares a variable or an element. It keeps a local alive after its proc ends.
    pub fn variable(&mut self, name: &str) -> Result<Variable> {
        let name = Value::from(name);
        let cell = self.attempt(|frame| frame.link_target(&name, Scope::Frame))?;
        Ok(Variable { host: Rc::downgrade(&self.host), name, cell })
    }
}

/// A Rust name for a Tcl variable: what `upvar` makes, held by the host.
///
/// It needs no borrow of the interpreter, so a closure can keep one. Its accesses fire traces at
/// level `#0`, under the name that it was made with, and fail once the interpreter is dropped.
///
/// ```
/// let mut interp = tcl_runtime::Interp::new();
/// let score = interp.variable("score")?;
/// score.set(40)?;
/// interp.eval("incr score 2")?;
/// assert_eq!(score.get::<i32>()?, 42);
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Variable {
    host: Weak<Host>,
    name: Value,
    cell: VarCell,
}

impl Variable {
    /// The value.
    pub fn get<T: FromValue>(&self) -> Result<T> {
        self.with_host(|host| {
            host.fetch(|frame| self.access(|place, name| place.read(frame, name)))
        })
    }

    /// Sets the value.
    pub fn set<Kind>(&self, value: impl IntoValue<Kind>) -> Result<()> {
        self.with_host(|host| {
            host.perform(|frame| {
                let value = host.admitted(value.into_value());
                self.access(|place, name| place.write(frame, name, value))
            })
        })
    }

    /// Removes the value. The handle still shares the variable when it is set again.
    pub fn unset(&self) -> Result<()> {
        self.with_host(|host| {
            host.perform(|frame| self.access(|place, name| place.unset(frame, name)))
        })
    }

    /// Whether it has a value.
    pub fn exists(&self) -> bool {
        let ask = |frame: &Frame| Ok(self.access(|place, name| place.exists(frame, name)).into());
        self.with_host(|host| host.fetch(ask)).unwrap_or(false)
    }

    fn with_host<T>(&self, work: impl FnOnce(&Host) -> Result<T>) -> Result<T> {
        let host = alive(&self.host).map_err(Error::from_exception)?;
        // An object's `drop` may get here while an exception is on its way up.
        let waiting = host.vm.raised.take();
        let result = work(&host);
        host.vm.raised.set(waiting);
        result
    }

    fn access<T>(&self, work: impl FnOnce(&Place, Name) -> T) -> T {
        let place = Place { array: None, cell: follow(Rc::clone(&self.cell)) };
        Name::parse(&self.name, |name| work(&place, name))
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Variable").field(&self.name).finish()
    }
}

/// The elements of an array as a dict. Unlike `array get`, it insists on an array.
pub(super) fn read_array(frame: &Frame, array: &Value) -> Outcome {
    let name = Name::whole(array);
    let place = name.readable(frame.locate(name, Scope::Frame, false))?;
    place.fire(frame, name, Operation::Array)?;
    let keys: Vec<Value> = match &*place.cell.borrow() {
        var if !var.is_set() => return Err(name.missing(Action::Read, Missing::Variable)),
        var => {
            let found = var.array().ok_or_else(|| name.missing(Action::Read, Missing::NotArray))?;
            let set = found.elements.members().iter().filter(|(_, it)| it.is_set());
            set.map(|(key, _)| key.clone()).collect()
        }
    };
    let mut elements = Dict::new();
    for key in keys {
        let value = frame.get_element(array, &key)?;
        elements.insert(key, value);
    }
    Ok(elements.into())
}

/// Sets elements of an array from a dict, and makes the array even if there are none.
pub(super) fn write_array(frame: &Frame, array: &Value, elements: &Value) -> Outcome {
    let elements = elements.dict()?;
    let place = Name::parse(array, |name| frame.place(name, Action::Set))?;
    place.fire(frame, Name::whole(array), Operation::Array)?;
    if place.cell.borrow_mut().make_array().is_none() {
        let error = error!("can't array set \"{array}\": variable isn't array");
        return Err(error.with_code(["TCL", "WRITE", "ARRAY"]));
    }
    for (key, value) in elements.iter() {
        frame.set_element(array, key, value.clone())?;
    }
    Ok(Value::EMPTY)
}
