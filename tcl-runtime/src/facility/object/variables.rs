//! Declared variables, which are links in every method of the layer that declares them.
//!
//! A call links only those that the body has slots for, from cells that the object keeps at hand.
//! Any other is linked if something asks the frame for it by name.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::Object;
use super::call::{Activation, name_of};
use crate::engine::frame::ObjectContext;
use crate::engine::layout::Layout;
use crate::engine::procedure::Procedure;
use crate::engine::variable::{Owner, VarCell};
use crate::engine::{Frame, Vm};
use crate::value::Value;

/// The names that a layer declares.
pub(super) struct Declared(pub(super) Vec<Value>);

/// An object's cells for each list of names that its methods have needed.
#[derive(Default)]
pub(super) struct Cells(RefCell<Vec<Row>>);

struct Row {
    names: Weak<Declared>,
    cells: Box<[Option<VarCell>]>,
}

/// Which slots of one method are declared variables.
pub(super) struct Links {
    names: Rc<Declared>,
    /// The parameters come first, and hide variables of their names.
    parameters: usize,
    /// The body's layout, and each slot's number with the place of its name.
    slots: RefCell<(u64, Vec<(usize, usize)>)>,
}

impl Cells {
    pub(super) fn clear(&self) {
        self.0.take();
    }
}

impl Object {
    /// The cell of one of its variables, which exists from now on even while it is unset.
    pub(super) fn variable(&self, name: &Value) -> VarCell {
        let cell = self.namespace.variables.borrow_mut().get_or_add(name, Owner::Namespace);
        cell.borrow_mut().declared = true;
        cell
    }

    /// The cell that a layer's declaration means. One that has a value is left as it is.
    fn declared_variable(&self, name: &Value) -> VarCell {
        let existing = self.namespace.variables.borrow().get(name).cloned();
        existing.filter(|cell| cell.borrow().is_set()).unwrap_or_else(|| self.variable(name))
    }
}

impl Links {
    pub(super) fn new(names: Rc<Declared>, body: &Procedure) -> Links {
        Links { names, parameters: body.parameters.list().len(), slots: RefCell::default() }
    }

    /// Links the slots of a new frame.
    #[inline]
    pub(super) fn make(&self, frame: &Frame, object: &Object) {
        let Some((layout, slots)) = frame.locals() else { return };
        let mut known = self.slots.borrow_mut();
        if known.0 != layout.id() {
            *known = (layout.id(), self.find_slots(layout));
        }
        let mut rows = object.cells.0.borrow_mut();
        let row = rows.iter().position(|row| std::ptr::eq(row.names.as_ptr(), &*self.names));
        let row = row.unwrap_or_else(|| self.add_row(&mut rows));
        let cells = &mut rows[row].cells;
        for &(slot, place) in &known.1 {
            let cell =
                cells[place].get_or_insert_with(|| object.declared_variable(&self.names.0[place]));
            // The slot is unset, so it cannot refuse.
            slots[slot].link(Rc::clone(cell)).ok();
        }
    }

    #[cold]
    fn find_slots(&self, layout: &Layout) -> Vec<(usize, usize)> {
        let slot = |(place, name)| Some((layout.position(name)?, place));
        let slots = self.names.0.iter().enumerate().filter_map(slot);
        slots.filter(|(slot, _)| *slot >= self.parameters).collect()
    }

    #[inline(never)]
    fn add_row(&self, rows: &mut Vec<Row>) -> usize {
        rows.retain(|row| row.names.strong_count() > 0);
        let cells = vec![None; self.names.0.len()].into();
        rows.push(Row { names: Rc::downgrade(&self.names), cells });
        rows.len() - 1
    }
}

impl ObjectContext for Activation {
    fn declared_names(&self) -> &[Value] {
        self.step().links.as_ref().map_or(&[], |links| &links.names.0)
    }

    fn declared_cell(&self, name: &Value) -> Option<VarCell> {
        self.declared_names().contains(name).then(|| self.object.declared_variable(name))
    }

    fn method(&self, vm: &Vm) -> Option<(Value, &'static str, Value)> {
        let step = self.step();
        Some((step.name.clone(), step.side.noun(), name_of(vm, &step.owner)))
    }
}
