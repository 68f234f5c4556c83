//! Which variable a name means.
//!
//! In a proc, a name without `::` is a local. Any other name is looked for from the current
//! namespace and then from the global one, and is created from the current one.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use tcl_syntax::name;

use super::{Missing, Owner, Var, VarCell, follow};
use crate::frame::Frame;
use crate::namespace::Namespace;
use crate::value::Value;

/// Where to look for a variable.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'n> {
    /// Wherever the frame's own code would.
    Frame,
    /// From this namespace only.
    Namespace(&'n Rc<Namespace>),
}

/// The variable that a qualified name last meant, kept in the name.
#[derive(Default)]
struct Remembered {
    namespace: Cell<u64>,
    cell: RefCell<Weak<RefCell<Var>>>,
}

/// A variable's own cell, before links are followed.
pub(crate) struct Found {
    pub(crate) cell: VarCell,
    /// Whether the name will mean this cell for as long as the cell is set. A name that fell back
    /// to the global namespace will not, once the current one gains such a variable.
    pub(crate) lasting: bool,
}

impl Frame<'_> {
    /// The cell of a scalar or a whole array, with links followed.
    pub(crate) fn find(
        &self,
        name: &Value,
        scope: Scope,
        create: bool,
    ) -> Result<VarCell, Missing> {
        if let Scope::Frame = scope
            && let Some(cell) = self.slot(name).and_then(|slot| slot.share())
        {
            return Ok(cell);
        }
        Ok(follow(self.find_outside_slots(name, scope, create)?.cell))
    }

    /// The cell of a variable that has no slot.
    pub(crate) fn find_outside_slots(
        &self,
        name: &Value,
        scope: Scope,
        create: bool,
    ) -> Result<Found, Missing> {
        let lasting = |cell: VarCell| Found { cell, lasting: true };
        let qualified = name::is_qualified(&name.text());
        let namespace = match scope {
            Scope::Frame if self.has_locals() && !qualified => {
                return self.unslotted(name, create).map(lasting).ok_or(Missing::Variable);
            }
            Scope::Frame => self.namespace(),
            Scope::Namespace(namespace) => namespace,
        };
        let look = |from: &Rc<Namespace>| match qualified {
            true => self.qualified_variable(from, name),
            false => self.namespace_variable(from, name),
        };
        let own = look(namespace);
        if let Some(cell) = own.as_ref().filter(|cell| is_in_use(cell)) {
            return Ok(lasting(Rc::clone(cell)));
        }
        if matches!(scope, Scope::Frame)
            && !namespace.is_global()
            && let Some(cell) = look(self.vm().global()).filter(is_in_use)
        {
            return Ok(Found { cell, lasting: false });
        }
        match own {
            Some(cell) => Ok(lasting(cell)),
            None if create => self.add_variable(namespace, name, qualified).map(lasting),
            None => Err(Missing::Variable),
        }
    }

    fn add_variable(
        &self,
        from: &Rc<Namespace>,
        name: &Value,
        qualified: bool,
    ) -> Result<VarCell, Missing> {
        if !qualified {
            return Ok(from.variables.borrow_mut().add(name.clone(), Owner::Namespace));
        }
        let text = name.text();
        let home = self.vm().home_of(from, &text).ok_or(Missing::Namespace)?;
        Ok(home.variables.borrow_mut().add(name::tail(&text).into(), Owner::Namespace))
    }

    fn namespace_variable(&self, namespace: &Namespace, name: &Value) -> Option<VarCell> {
        let look = || namespace.variables.borrow().get(name).cloned();
        look().or_else(|| {
            let made = namespace.is_global() && self.make_deferred_global(Some(&name.text()));
            made.then(look).flatten()
        })
    }

    fn qualified_variable(&self, from: &Rc<Namespace>, name: &Value) -> Option<VarCell> {
        if let Some(remembered) = name.peek_cached::<Remembered>()
            && remembered.namespace.get() == from.id()
            && let Some(cell) = remembered.cell.borrow().upgrade()
            && !cell.borrow().orphaned
            && !self.vm().has_dying_namespaces()
        {
            return Some(cell);
        }
        let text = name.text();
        let home = self.vm().home_of(from, &text)?;
        let cell = self.namespace_variable(&home, &name::tail(&text).into())?;
        let remembered = name.cached(Remembered::default);
        remembered.namespace.set(from.id());
        remembered.cell.replace(Rc::downgrade(&cell));
        Some(cell)
    }
}

/// Whether a namespace variable hides a global one of its name.
fn is_in_use(cell: &VarCell) -> bool {
    !cell.borrow().is_vacant()
}
