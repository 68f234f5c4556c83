//! What a name in a namespace meant last time, so that `variable`, `global` and `$::name` need no
//! lookup on each call.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::{State, Var, VarCell, follow};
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
        self.answer(frame, from, name).filter(|cell| cell.try_borrow().is_ok_and(|it| !it.orphaned))
    }

    /// As [`Memo::recall`], for the target of a link, which `variable` also `declares`.
    #[inline(always)]
    pub(crate) fn recall_target(
        &self,
        frame: &Frame,
        from: &Namespace,
        name: &Value,
        declares: bool,
    ) -> Option<VarCell> {
        let cell = self.answer(frame, from, name)?;
        let mut var = cell.try_borrow_mut().ok().filter(|var| !var.orphaned)?;
        let is_link = matches!(var.state, State::Link(_));
        var.declared |= declares & !is_link;
        drop(var);
        if !is_link {
            return Some(cell);
        }
        let cell = follow(cell);
        cell.borrow_mut().declared |= declares;
        Some(cell)
    }

    #[inline(always)]
    fn answer(&self, frame: &Frame, from: &Namespace, name: &Value) -> Option<VarCell> {
        let answer = self.0.try_borrow().ok()?;
        // A deleted namespace loses its name at once, but its variables only with its last frame.
        let is_same = answer.namespace == from.id() && answer.name == *name;
        (is_same && !frame.vm().has_dying_namespaces()).then(|| answer.cell.upgrade())?
    }

    pub(crate) fn note(&self, from: &Namespace, name: &Value, cell: &VarCell) {
        self.0.replace(Answer {
            namespace: from.id(),
            name: name.clone(),
            cell: Rc::downgrade(cell),
        });
    }
}
