//! What a name in a namespace meant last time, so that `variable`, `global` and `$::name` need no
//! lookup on each call.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::{Var, VarCell};
use crate::engine::Frame;
use crate::engine::namespace::Namespace;
use crate::value::Value;

/// The last answer to one lookup.
#[derive(Default)]
pub(crate) struct Memo(RefCell<Answer>);

#[derive(Default)]
struct Answer {
    namespace: u64,
    name: Value,
    /// A table holds a cell under one name until the cell is dropped or orphaned.
    cell: Weak<RefCell<Var>>,
}

impl Memo {
    /// The cell that `name` has from `namespace`, before links are followed, if that is known.
    #[inline(always)]
    pub(crate) fn recall(&self, frame: &Frame, from: &Namespace, name: &Value) -> Option<VarCell> {
        let answer = self.0.try_borrow().ok()?;
        // A deleted namespace loses its name at once, but its variables only with its last frame.
        let is_same = answer.namespace == from.id() && answer.name == *name;
        let cell =
            (is_same && !frame.vm().has_dying_namespaces()).then(|| answer.cell.upgrade())??;
        let is_orphaned = cell.try_borrow().ok()?.orphaned;
        (!is_orphaned).then_some(cell)
    }

    pub(crate) fn note(&self, from: &Namespace, name: &Value, cell: &VarCell) {
        self.0.replace(Answer {
            namespace: from.id(),
            name: name.clone(),
            cell: Rc::downgrade(cell),
        });
    }
}
