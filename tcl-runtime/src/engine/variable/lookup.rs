//! Which variable a name means.
//!
//! In a proc, a name without `::` is a local. Any other name is looked for from the current
//! namespace and then from the global one, and is created from the current one.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use tcl_syntax::name;

use super::{Held, Missing, Owner, Slot, Var, VarCell, follow};
use crate::engine::Frame;
use crate::engine::namespace::Namespace;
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
    /// Whether it starts with `::`, and so means the same from anywhere.
    is_absolute: bool,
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
        if let Some(cell) = self.remembered(self.vm().global(), name, true) {
            return Ok(Found { cell, lasting: true });
        }
        // The limit's error takes the place of this one.
        if !name.can_be_key() {
            return Err(Missing::Variable);
        }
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
        if matches!(scope, Scope::Frame)
            && !namespace.is_global()
            && !own.as_ref().is_some_and(|cell| self.is_in_use(cell))
            && let Some(cell) = look(self.vm().global()).filter(|cell| self.is_in_use(cell))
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
        let text = name.text();
        let is_absolute = text.starts_with("::");
        let from = if is_absolute { self.vm().global() } else { from };
        if let Some(cell) = self.remembered(from, name, is_absolute) {
            return Some(cell);
        }
        let home = self.vm().home_of(from, &text)?;
        let cell = self.namespace_variable(&home, &name::tail(&text).into())?;
        let remembered = name.cached(|| Remembered { is_absolute, ..Remembered::default() });
        remembered.namespace.set(from.id());
        remembered.cell.replace(Rc::downgrade(&cell));
        Some(cell)
    }

    #[inline(always)]
    fn remembered(&self, from: &Namespace, name: &Value, is_absolute: bool) -> Option<VarCell> {
        let remembered = name.peek_cached::<Remembered>()?;
        let is_current = (remembered.namespace.get(), remembered.is_absolute)
            == (from.id(), is_absolute)
            && !self.vm().has_dying_namespaces();
        remembered.cell.borrow().upgrade().filter(|cell| is_current && !cell.borrow().orphaned)
    }

    /// Whether a name can mean this namespace variable rather than another. An unset one counts while
    /// it has a link. Scripts that have cached the cell hold it too, so holders alone prove nothing.
    fn is_in_use(&self, cell: &VarCell) -> bool {
        let links_here =
            |slot: &Slot| matches!(slot.held(), Held::Link(it) if Rc::ptr_eq(&it, cell));
        let slots = || self.ancestors().filter_map(Frame::locals).flat_map(|(_, slots)| slots);
        let var = cell.borrow();
        // Its table and the caller are two of the holders.
        !var.is_vacant()
            || Rc::strong_count(cell) > 2 && (var.was_linked || slots().any(links_here))
    }
}
