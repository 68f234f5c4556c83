//! Variables: cells, the slots and tables that hold them, and the links that share them.
//!
//! A variable or an element of an array is a [`Var`] in an `Rc<RefCell<_>>`. `upvar`, `global` and
//! `variable` make a second name hold the same cell. A local or an element that nothing shares has
//! no cell yet: its value sits in its frame's [`Slot`] or in a [`LazyTable`].
//!
//! - `lookup` finds the cell that a name means in a frame, and `memo` remembers it.
//! - `access` reads, writes and unsets a cell, firing its traces.
//! - `named` puts the two together as `frame.get(name)` and its kin.
//! - `change` has the commands that change a value in place.
//! - `link` makes links, and `trace` keeps and fires traces.
//!
//! No cell is borrowed while Tcl code can run.

mod access;
pub(crate) mod change;
mod lazy;
mod link;
mod lookup;
mod memo;
mod named;
pub(crate) mod opened;
mod slot;
mod table;
mod trace;

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

pub(crate) use access::{Action, Missing, Name, Place};
pub(crate) use lazy::{LazyTable, Member};
pub(crate) use lookup::Scope;
pub(crate) use memo::Memos;
pub(crate) use slot::Held;
pub use slot::Slot;
pub(crate) use table::VarTable;
pub use trace::Operation;
pub(crate) use trace::{Callback, Event, Trace, trace_epoch};

use crate::value::Value;

/// A shared variable.
pub(crate) type VarCell = Rc<RefCell<Var>>;

/// A variable or an array element, which need not have a value.
#[derive(Default)]
pub(crate) struct Var {
    pub(crate) state: State,
    /// Oldest first, and never empty.
    traces: Option<Rc<Vec<Rc<Trace>>>>,
    pub(crate) owner: Owner,
    /// Whether `variable` has named it, which makes it exist for name resolution while unset.
    pub(crate) declared: bool,
    /// Whether a link to it failed while it was unset, after which tclsh keeps it, set or not.
    lingers: bool,
    /// Whether another cell has been made a link to it.
    was_linked: bool,
    /// Whether its array or namespace is gone, so that only links still reach it.
    orphaned: bool,
    /// Whether its traces are running, during which they do not fire again.
    tracing: bool,
    /// Whether one of its traces may watch for reads.
    may_trace_reads: bool,
}

/// What a variable holds.
#[derive(Default)]
pub(crate) enum State {
    #[default]
    Unset,
    Scalar(Value),
    Array(Box<Array>),
    /// It is another name for that cell.
    Link(VarCell),
}

/// What a variable belongs to.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Owner {
    #[default]
    Frame,
    Namespace,
    /// An array of a frame.
    LocalArray,
    /// An array of a namespace.
    NamespaceArray,
}

/// The elements of an array.
#[derive(Default)]
pub(crate) struct Array {
    pub(crate) elements: LazyTable,
    /// The searches of `array startsearch`, which end when an element is added or removed.
    pub(crate) searches: Option<Box<dyn Any>>,
}

impl Array {
    /// Sets an element, unless it has a trace or is an unset cell. Says whether it did.
    pub(crate) fn write(&mut self, key: &Value, value: &Value) -> bool {
        let before = self.elements.members().len();
        let is_written = self.elements.write(key, value);
        if self.elements.members().len() > before {
            self.searches = None;
        }
        is_written
    }

    /// Unsets an element that has no cell. Says whether it did.
    pub(crate) fn remove_plain(&mut self, key: &Value) -> bool {
        let is_removed = self.elements.remove_plain(key);
        if is_removed {
            self.searches = None;
        }
        is_removed
    }
}

impl Owner {
    pub(crate) fn is_array(self) -> bool {
        matches!(self, Owner::LocalArray | Owner::NamespaceArray)
    }

    pub(crate) fn is_local(self) -> bool {
        matches!(self, Owner::Frame | Owner::LocalArray)
    }

    fn of_elements(self) -> Owner {
        if self.is_local() { Owner::LocalArray } else { Owner::NamespaceArray }
    }
}

impl Var {
    /// A new cell.
    #[inline]
    pub(crate) fn cell(owner: Owner, state: State) -> VarCell {
        let [declared, lingers, was_linked, orphaned, tracing, may_trace_reads] = [false; _];
        let traces = None;
        let var = Var {
            state,
            traces,
            owner,
            declared,
            lingers,
            was_linked,
            orphaned,
            tracing,
            may_trace_reads,
        };
        Rc::new(RefCell::new(var))
    }

    /// Whether it is a scalar, an array or a link.
    pub(crate) fn is_set(&self) -> bool {
        !matches!(self.state, State::Unset)
    }

    /// Whether nothing would be lost by forgetting it.
    pub(crate) fn is_vacant(&self) -> bool {
        !self.is_set() && !self.declared && !self.lingers && self.traces.is_none() && !self.tracing
    }

    /// Its value, if it is a scalar.
    pub(crate) fn scalar(&self) -> Option<&Value> {
        match &self.state {
            State::Scalar(value) => Some(value),
            _ => None,
        }
    }

    /// Whether it and any elements can be read and written without a trace or an error.
    pub(crate) fn is_untraced(&self) -> bool {
        // Looking at each element would cost a short loop over a large array too much.
        let is_small = self.array().is_none_or(|array| array.elements.members().len() <= 64);
        self.traces.is_none()
            && !self.orphaned
            && (!trace::may_have_traced_elements() || is_small && !self.is_watched())
    }

    /// Takes over what another variable held.
    pub(crate) fn adopt(&mut self, state: State) {
        self.state = state;
        for (_, element) in self.array().into_iter().flat_map(|array| array.elements.cells()) {
            element.borrow_mut().owner = self.owner.of_elements();
        }
    }

    /// Its value, if it is a scalar that can be read without firing a trace.
    #[inline]
    pub(crate) fn plain(&self) -> Option<&Value> {
        match &self.state {
            State::Scalar(value) if self.traces.is_none() || !self.may_trace_reads => Some(value),
            _ => None,
        }
    }

    /// Its value, if it is a scalar that has no trace.
    #[inline]
    pub(crate) fn plain_mut(&mut self) -> Option<&mut Value> {
        match &mut self.state {
            State::Scalar(value) if self.traces.is_none() => Some(value),
            _ => None,
        }
    }

    /// Its elements, if it is an array that can be used without firing a trace of its own.
    #[inline]
    pub(crate) fn plain_array(&mut self) -> Option<&mut Array> {
        if self.traces.is_none() { self.array_mut() } else { None }
    }

    /// Its elements, if it is an array.
    #[inline]
    pub(crate) fn array(&self) -> Option<&Array> {
        match &self.state {
            State::Array(array) => Some(array),
            _ => None,
        }
    }

    /// As [`Var::array`], to change it.
    #[inline]
    pub(crate) fn array_mut(&mut self) -> Option<&mut Array> {
        match &mut self.state {
            State::Array(array) => Some(array),
            _ => None,
        }
    }

    /// Makes an unset variable an empty array where that is allowed, and gives its elements.
    pub(crate) fn make_array(&mut self) -> Option<&mut Array> {
        if !self.is_set() && !self.owner.is_array() && !self.orphaned {
            let mut array = Box::<Array>::default();
            array.elements.members_mut().recount();
            self.state = State::Array(array);
        }
        self.array_mut()
    }
}

/// The cell at the end of a chain of links.
#[inline(always)]
pub(crate) fn follow(cell: VarCell) -> VarCell {
    let is_end = cell.try_borrow().is_ok_and(|var| !matches!(var.state, State::Link(_)));
    if is_end { cell } else { follow_chain(cell) }
}

#[cold]
fn follow_chain(mut cell: VarCell) -> VarCell {
    loop {
        let next = match &cell.borrow().state {
            State::Link(next) => Some(Rc::clone(next)),
            _ => None,
        };
        match next {
            Some(next) => cell = next,
            None => return cell,
        }
    }
}
