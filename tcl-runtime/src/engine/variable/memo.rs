//! What a name in a namespace meant last time, so that `variable`, `global`, `$::name` and
//! `${ns}::name` need no lookup on each call.

use std::cell::{Cell, OnceCell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::rc::{Rc, Weak};

use super::{State, Var, VarCell};
use crate::engine::Frame;
use crate::engine::namespace::Namespace;
use crate::value::Value;

/// The memos of some code, by number. Most are never needed.
pub(crate) struct Memos(Box<[OnceCell<Box<Memo>>]>);

impl Memos {
    pub(crate) fn new(count: usize) -> Memos {
        Memos((0..count).map(|_| OnceCell::new()).collect())
    }

    /// One that has been used.
    #[inline(always)]
    pub(crate) fn get(&self, number: usize) -> Option<&Memo> {
        self.0.get(number)?.get().map(Box::as_ref)
    }

    /// One to note something in.
    pub(crate) fn at(&self, number: usize) -> &Memo {
        self.0[number].get_or_init(Box::default)
    }
}

/// The last answer to one lookup.
#[derive(Default)]
pub(crate) struct Memo {
    namespace: Cell<u64>,
    /// The path that stood before the name, if the two came apart.
    path: RefCell<Option<Value>>,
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
        let cell = self.is_of(name).then(|| self.answer(frame, from.id()))??;
        let is_orphaned = cell.try_borrow().ok()?.orphaned;
        (!is_orphaned).then_some(cell)
    }

    #[inline(always)]
    fn is_of(&self, name: &Value) -> bool {
        self.path.try_borrow().is_ok_and(|path| path.is_none())
            && self.name.try_borrow().is_ok_and(|known| *known == *name)
    }

    /// The same for `path::name`, where the path starts from the top, if the cell is no link.
    #[inline(always)]
    pub(crate) fn recall_member(
        &self,
        frame: &Frame,
        path: &Value,
        name: &Value,
    ) -> Option<VarCell> {
        let is_same = self.path.try_borrow().ok()?.as_ref()?.is_identical(path)
            && self.name.try_borrow().ok()?.is_identical(name);
        usable(is_same.then(|| self.answer(frame, frame.vm().global().id()))??, false)
    }

    /// The same for a link's literal name, if the cell is no link, and has been declared where
    /// `variable` would declare it.
    #[inline(always)]
    pub(crate) fn recall_literal(
        &self,
        frame: &Frame,
        from: u64,
        literal: usize,
        declares: bool,
    ) -> Option<VarCell> {
        usable((self.literal.get() == literal + 1).then(|| self.answer(frame, from))??, declares)
    }

    #[inline(always)]
    fn answer(&self, frame: &Frame, from: u64) -> Option<VarCell> {
        // A deleted namespace loses its name at once, but its variables only with its last frame.
        let is_same = self.namespace.get() == from && !frame.vm().has_dying_namespaces();
        let weak = is_same.then(|| self.cell.take())?;
        let cell = weak.upgrade();
        mem::forget(self.cell.replace(weak));
        cell
    }

    pub(crate) fn note(&self, from: &Namespace, name: &Value, cell: &VarCell) {
        self.namespace.set(from.id());
        self.path.take();
        self.name.replace(name.clone());
        self.literal.set(0);
        self.cell.set(Rc::downgrade(cell));
    }

    pub(crate) fn note_member(&self, frame: &Frame, path: &Value, name: &Value, cell: &VarCell) {
        self.note(frame.vm().global(), name, cell);
        self.path.replace(Some(path.clone()));
    }

    /// Notes that `name` is the literal with this number, if it is the name that was noted.
    pub(crate) fn note_literal(&self, name: &Value, literal: usize) {
        if self.is_of(name) {
            self.literal.set(literal + 1);
        }
    }
}

/// The cell, if it is still in its table, is no link, and has been declared if it must have been.
#[inline(always)]
fn usable(cell: VarCell, declares: bool) -> Option<VarCell> {
    let cell = ManuallyDrop::new(cell);
    let is_usable = cell.try_borrow().is_ok_and(|var| {
        !var.orphaned && (var.declared || !declares) && !matches!(var.state, State::Link(_))
    });
    Some(ManuallyDrop::into_inner(cell)).filter(|_| is_usable)
}
