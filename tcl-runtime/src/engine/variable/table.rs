//! A namespace's variables, by name.

use std::rc::Rc;

use super::{Owner, State, Var, VarCell};
use crate::value::{Table, Value};

/// Cells by name.
///
/// An unset cell must stay while something links to it, and nothing tells the table when the last
/// link goes. So the table sweeps out vacant cells whenever it has doubled in size.
#[derive(Default)]
pub(crate) struct VarTable {
    cells: Table<VarCell>,
    size_after_sweep: usize,
}

impl VarTable {
    #[inline]
    pub(crate) fn get(&self, name: &Value) -> Option<&VarCell> {
        self.cells.get(name)
    }

    /// Adds an unset cell under a name that has none.
    pub(crate) fn add(&mut self, name: Value, owner: Owner) -> VarCell {
        if is_due_for_sweep(self.cells.len(), self.size_after_sweep) {
            self.sweep();
        }
        let cell = Var::cell(owner, State::Unset);
        self.cells.insert(name, Rc::clone(&cell));
        cell
    }

    /// The cell of that name, which is added if there is none.
    pub(crate) fn get_or_add(&mut self, name: &Value, owner: Owner) -> VarCell {
        self.get(name).cloned().unwrap_or_else(|| self.add(name.clone(), owner))
    }

    /// Forgets the cell of that name if it is vacant and nothing else holds it.
    pub(crate) fn release(&mut self, name: &Value) {
        self.cells.remove_if(name, is_garbage);
    }

    /// Forgets every cell that is vacant and that nothing else holds.
    pub(crate) fn sweep(&mut self) {
        self.cells.retain(|_, cell| !is_garbage(cell));
        self.size_after_sweep = self.cells.len();
    }

    /// Every cell, unset ones included.
    pub(crate) fn cells(&self) -> &Table<VarCell> {
        &self.cells
    }
}

pub(super) fn is_due_for_sweep(size: usize, size_after_sweep: usize) -> bool {
    size >= 2 * size_after_sweep + 16
}

pub(super) fn is_garbage(cell: &VarCell) -> bool {
    Rc::strong_count(cell) == 1 && cell.try_borrow().is_ok_and(|var| var.is_vacant())
}
