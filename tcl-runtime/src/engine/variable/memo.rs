//! What a name in a namespace meant last time, so that `variable`, `global` and `$::name` need no
//! lookup on each call.

use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::rc::{Rc, Weak};

use super::{State, Var, VarCell};
use crate::engine::Frame;
use crate::engine::namespace::Namespace;
use crate::value::Value;

/// The last answer to one lookup.
#[derive(Default)]
pub(crate) struct Memo {
    namespace: Cell<u64>,
    name: RefCell<Value>,
    /// One more than the number of the literal that is the name, which is quicker to compare.
    literal: Cell<usize>,
    /// A table holds a cell under one name until the cell is dropped or orphaned.
    cell: Cell<Weak<RefCell<Var>>>,
}

impl Memo {
    /// The cell that `name` has from `namespace`, before links are followed, if that is known.
    #[inline(always)]
    pub(crate) fn recall(&self, frame: &Frame, from: &Namespace, name: &Value) -> Option<VarCell> {
        let cell = (*self.name.try_borrow().ok()? == *name).then(|| self.answer(frame, from))??;
        let is_orphaned = cell.try_borrow().ok()?.orphaned;
        (!is_orphaned).then_some(cell)
    }

    /// The same for a link's literal name, if the cell is no link, and has been declared where
    /// `variable` would declare it.
    #[inline(always)]
    pub(crate) fn recall_literal(
        &self,
        frame: &Frame,
        from: &Namespace,
        literal: usize,
        declares: bool,
    ) -> Option<VarCell> {
        let cell = ManuallyDrop::new(
            (self.literal.get() == literal + 1).then(|| self.answer(frame, from))??,
        );
        let is_plain = |var: &Var| {
            !var.orphaned && (var.declared || !declares) && !matches!(var.state, State::Link(_))
        };
        let is_plain = cell.try_borrow().is_ok_and(|var| is_plain(&var));
        Some(ManuallyDrop::into_inner(cell)).filter(|_| is_plain)
    }

    #[inline(always)]
    fn answer(&self, frame: &Frame, from: &Namespace) -> Option<VarCell> {
        // A deleted namespace loses its name at once, but its variables only with its last frame.
        let is_same = self.namespace.get() == from.id() && !frame.vm().has_dying_namespaces();
        let weak = is_same.then(|| self.cell.take())?;
        let cell = weak.upgrade();
        mem::forget(self.cell.replace(weak));
        cell
    }

    pub(crate) fn note(&self, from: &Namespace, name: &Value, cell: &VarCell) {
        self.namespace.set(from.id());
        self.name.replace(name.clone());
        self.literal.set(0);
        self.cell.set(Rc::downgrade(cell));
    }

    /// Notes that `name` is the literal with this number, if it is the name that was noted.
    pub(crate) fn note_literal(&self, name: &Value, literal: usize) {
        if *self.name.borrow() == *name {
            self.literal.set(literal + 1);
        }
    }
}
