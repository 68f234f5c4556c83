//! Reading, writing and unsetting a variable once its cell has been found.

use std::fmt;
use std::rc::Rc;

use super::{LazyTable, Operation, State, Var, VarCell, VarTable};
use crate::engine::Frame;
use crate::value::{Exception, Outcome, Value, error};

/// A variable as an access names it. Errors and traces repeat this name, whatever it links to.
#[derive(Clone, Copy)]
pub(crate) struct Name<'n> {
    pub(crate) base: &'n Value,
    pub(crate) key: Option<&'n Value>,
}

/// What was being done to a variable, as its errors say it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    Read,
    Set,
    Unset,
    Access,
    Create,
    Define,
    Trace,
    TraceArray,
}

/// Why a name leads to no cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Missing {
    Variable,
    Namespace,
    NotArray,
    Element,
    DeletedNamespace,
}

/// A cell, and its array if the access named one. A link to an element has no array, which is why
/// it does not fire the array's traces.
#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) array: Option<VarCell>,
    pub(crate) cell: VarCell,
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.key {
            Some(key) => write!(out, "{}({key})", self.base),
            None => write!(out, "{}", self.base),
        }
    }
}

impl Action {
    fn verb(self) -> &'static str {
        match self {
            Action::Read => "read",
            Action::Set => "set",
            Action::Unset => "unset",
            Action::Access => "access",
            Action::Create => "create",
            Action::Define => "define",
            Action::Trace => "trace",
            Action::TraceArray => "trace array",
        }
    }

    /// Gives an error the code of a failure in the variable itself.
    pub(super) fn classify(self, error: Exception) -> Exception {
        match self {
            Action::Read => error.with_code(["TCL", "READ", "VARNAME"]),
            Action::Set => error.with_code(["TCL", "WRITE", "VARNAME"]),
            Action::Unset => error.with_code(["TCL", "UNSET", "VARNAME"]),
            _ => error,
        }
    }
}

impl<'n> Name<'n> {
    /// A scalar or a whole array.
    pub(crate) fn whole(base: &'n Value) -> Name<'n> {
        Name { base, key: None }
    }

    pub(super) fn complaint(self, action: Action, reason: impl fmt::Display) -> String {
        format!("can't {} \"{self}\": {reason}", action.verb())
    }

    #[cold]
    pub(crate) fn refuse(self, action: Action, reason: &str) -> Exception {
        action.classify(Exception::error(self.complaint(action, reason)))
    }

    /// The error for a name that leads to no cell.
    #[cold]
    pub(crate) fn missing(self, action: Action, missing: Missing) -> Exception {
        let reason = match missing {
            Missing::Variable => "no such variable",
            Missing::Namespace => "parent namespace doesn't exist",
            Missing::NotArray => "variable isn't array",
            Missing::Element => "no such element in array",
            Missing::DeletedNamespace => "upvar refers to variable in deleted namespace",
        };
        let error = error!("{}", self.complaint(action, reason));
        match (missing, self.key) {
            (Missing::Element, Some(key)) => {
                error.with_code(["TCL", "LOOKUP", "ELEMENT", &key.text()])
            }
            _ => error.with_code(["TCL", "LOOKUP", "VARNAME", &self.base.text()]),
        }
    }
}

impl Place {
    /// The place that `key` selects in `base`. With `create`, an unset `base` becomes an array.
    pub(crate) fn within(
        base: VarCell,
        key: Option<&Value>,
        create: bool,
    ) -> Result<Place, Missing> {
        let Some(key) = key else { return Ok(Place { array: None, cell: base }) };
        if !key.can_be_key() {
            return Err(Missing::Element);
        }
        let mut var = base.borrow_mut();
        if !var.is_set() && !var.owner.is_array() {
            match (create, var.orphaned) {
                (false, _) => return Err(Missing::Variable),
                (true, true) => return Err(Missing::DeletedNamespace),
                (true, false) => {}
            }
        }
        let owner = var.owner.of_elements();
        // A read trace on the array may be about to supply the element.
        let create = create || var.traces.is_some();
        let array = var.make_array().ok_or(Missing::NotArray)?;
        let cell = match array.elements.share(key, owner) {
            Some(cell) => cell,
            None if create => {
                array.searches = None;
                array.elements.add(key.clone(), owner)
            }
            None => return Err(Missing::Element),
        };
        drop(var);
        Ok(Place { array: Some(base), cell })
    }

    /// Fires the read traces and gives the value.
    pub(crate) fn read(&self, frame: &Frame, name: Name) -> Outcome {
        self.fire(frame, name, Operation::Read)?;
        let in_array = || self.array.as_ref().is_some_and(|array| array.borrow().is_set());
        let reason = match &self.cell.borrow().state {
            State::Scalar(value) => return Ok(value.clone()),
            State::Array(_) => "variable is array",
            _ if in_array() => "no such element in array",
            _ => "no such variable",
        };
        Err(name.refuse(Action::Read, reason))
    }

    /// Stores a value, fires the write traces, and gives what they left.
    pub(crate) fn write(&self, frame: &Frame, name: Name, value: Value) -> Outcome {
        self.check_writable(name)?;
        self.cell.borrow_mut().state = State::Scalar(value);
        self.written(frame, name)
    }

    /// Changes the value in place, starting from `initial` if there is none, and then fires the
    /// write traces. The change must leave the value alone if it fails.
    pub(crate) fn modify(
        &self,
        frame: &Frame,
        name: Name,
        initial: Value,
        change: impl FnOnce(&mut Value) -> Outcome<()>,
    ) -> Outcome {
        if let State::Scalar(value) = &mut self.cell.borrow_mut().state {
            change(value)?;
        } else {
            let mut value = initial;
            change(&mut value)?;
            return self.write(frame, name, value);
        }
        self.written(frame, name)
    }

    /// Fires the read traces, whose errors are ignored, and says whether there is a value.
    pub(crate) fn exists(&self, frame: &Frame, name: Name) -> bool {
        drop(self.fire(frame, name, Operation::Read));
        self.cell.borrow().is_set()
    }

    /// Removes the value and the traces, and then fires those for `unset`.
    pub(crate) fn unset(&self, frame: &Frame, name: Name) -> Outcome<()> {
        if self.clear(frame, name) {
            return Ok(());
        }
        let reason = if self.array.is_some() { "element in array" } else { "variable" };
        Err(name.refuse(Action::Unset, &format!("no such {reason}")))
    }

    /// Unsets, and says whether there was a value.
    pub(crate) fn clear(&self, frame: &Frame, name: Name) -> bool {
        if let Some(array) = &self.array
            && let Some(array) = array.borrow_mut().array_mut()
        {
            array.searches = None;
        }
        let (state, traces) = {
            let mut var = self.cell.borrow_mut();
            (std::mem::take(&mut var.state), var.traces.take())
        };
        self.fire_unset(frame, name, traces);
        self.cell.borrow_mut().declared = false;
        if let State::Array(array) = &state {
            array.elements.abandon(|place, key| {
                place.clear(frame, Name { base: name.base, key: Some(key) });
            });
        }
        !matches!(state, State::Unset)
    }

    fn check_writable(&self, name: Name) -> Outcome<()> {
        let var = self.cell.borrow();
        let reason = match (var.orphaned, var.owner.is_array()) {
            (true, true) => "upvar refers to element in deleted array",
            (true, false) => "upvar refers to variable in deleted namespace",
            _ if var.array().is_some() => "variable is array",
            _ => return Ok(()),
        };
        Err(name.refuse(Action::Set, reason))
    }

    fn written(&self, frame: &Frame, name: Name) -> Outcome {
        self.fire(frame, name, Operation::Write)?;
        match &self.cell.borrow().state {
            State::Scalar(value) => Ok(value.clone()),
            _ => Ok(Value::EMPTY),
        }
    }
}

impl VarTable {
    /// Ends every variable of a table that has been taken out of use. `unset` is called for those
    /// that something could notice, and whatever still links to them finds them deleted.
    pub(crate) fn abandon(&self, unset: impl Fn(&Place, &Value)) {
        if self.cells().values().any(is_noticed) {
            self.cells().hash_order().for_each(|(name, cell)| orphan(name, cell, &unset));
        }
    }
}

impl LazyTable {
    /// As [`VarTable::abandon`].
    fn abandon(&self, unset: impl Fn(&Place, &Value)) {
        if self.cells().any(|(_, cell)| is_noticed(cell)) {
            for (name, member) in self.members().hash_order() {
                member.cell().inspect(|cell| orphan(name, cell, &unset));
            }
        }
    }
}

fn is_noticed(cell: &VarCell) -> bool {
    Rc::strong_count(cell) > 1 || Rc::weak_count(cell) > 0 || cell.borrow().is_watched()
}

fn orphan(name: &Value, cell: &VarCell, unset: &dyn Fn(&Place, &Value)) {
    cell.borrow_mut().orphaned = true;
    let place = Place { array: None, cell: Rc::clone(cell) };
    if !matches!(cell.borrow().state, State::Link(_)) {
        unset(&place, name);
    }
    cell.borrow_mut().traces = None;
}

impl Var {
    /// Whether it, or any of its elements, has a trace.
    pub(crate) fn is_watched(&self) -> bool {
        let traced = |(_, cell): (&Value, &VarCell)| cell.borrow().traces.is_some();
        self.traces.is_some() || self.array().is_some_and(|it| it.elements.cells().any(traced))
    }
}
