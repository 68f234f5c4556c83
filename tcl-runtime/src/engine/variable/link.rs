//! Links: what `upvar`, `global`, `variable` and `namespace upvar` make.

use std::rc::Rc;

use tcl_syntax::name;

use super::{Action, Held, Name, Owner, Scope, State, VarCell, follow};
use crate::engine::Frame;
use crate::value::{Exception, Outcome, Value, error};

impl Frame<'_> {
    /// The cell that a link to `name` shares. It is made, unset, if there is none.
    #[inline]
    pub(crate) fn link_target(&self, name: &Value, scope: Scope) -> Outcome<VarCell> {
        if let Scope::Frame = scope
            && let Some(cell) = self.slot(name).and_then(|slot| slot.share())
        {
            return Ok(cell);
        }
        Name::parse(name, |name| self.named_link_target(name, scope))
    }

    /// As [`Frame::link_target`], for a name in two parts.
    pub(crate) fn named_link_target(&self, name: Name, scope: Scope) -> Outcome<VarCell> {
        match self.locate(name, scope, true) {
            Ok(place) => Ok(place.cell),
            Err(missing) => Err(name.missing(Action::Access, missing)),
        }
    }

    /// Declares a variable of the current namespace, as `variable` does, and gives its cell.
    pub(crate) fn declare(&self, name: &Value, action: Action) -> Outcome<VarCell> {
        let found = Name::parse(name, |parts| {
            let found = self.find(parts.base, Scope::Namespace(self.namespace()), true);
            let cell = found.map_err(|missing| parts.missing(action, missing))?;
            Ok::<_, Exception>(parts.key.is_none().then_some(cell))
        })?;
        let Some(cell) = found else {
            return Err(error!("can't define \"{name}\": name refers to an element in an array")
                .with_code(["TCL", "UPVAR", "LOCAL_ELEMENT"]));
        };
        cell.borrow_mut().declared = true;
        Ok(cell)
    }

    /// Makes `local` another name for `target`, as `upvar` does.
    pub(crate) fn link(&self, local: &Value, target: VarCell) -> Outcome<()> {
        self.link_in(Scope::Frame, local, target)
    }

    /// Makes `local`, as seen from `scope`, another name for `target`.
    pub(crate) fn link_in(&self, scope: Scope, local: &Value, target: VarCell) -> Outcome<()> {
        let cell = Rc::downgrade(&target);
        self.try_link(scope, local, target).inspect_err(|_| {
            cell.upgrade().inspect(|cell| {
                let mut var = cell.borrow_mut();
                var.lingers |= var.owner == Owner::Namespace && !var.is_set();
            });
        })
    }

    fn try_link(&self, scope: Scope, local: &Value, target: VarCell) -> Outcome<()> {
        let text = local.try_text()?;
        let is_local =
            matches!(scope, Scope::Frame) && self.has_locals() && !name::is_qualified(&text);
        if !is_local && target.borrow().owner.is_local() {
            let reason = "can't create namespace variable that refers to procedure variable";
            return Err(bad_name(local, reason, "INVERTED"));
        }
        if name::split_element(&text).is_some() {
            let reason = "can't create a scalar variable that looks like an array element";
            return Err(bad_name(local, reason, "LOCAL_ELEMENT"));
        }
        if is_local && let Some(slot) = self.slot(local) {
            let Err(target) = slot.link(target) else { return Ok(()) };
            let Held::Own(own) = slot.held() else { return Err(exists(local)) };
            forward(&own, local, Rc::clone(&target))?;
            // With no other name for the old cell, the slot can point straight at the new one.
            if Rc::strong_count(&own) == 2 {
                slot.replace(Held::Link(target));
            }
            return Ok(());
        }
        // A link is always made in the current namespace, never in place of a global variable.
        let scope = match scope {
            Scope::Frame if !is_local => Scope::Namespace(self.namespace()),
            scope => scope,
        };
        let found = self.find_outside_slots(local, scope, true);
        let own = found.map_err(|missing| Name::whole(local).missing(Action::Create, missing))?;
        forward(&own.cell, local, target)
    }
}

/// Turns a cell into a link. Whatever already links to it then reaches the target too.
fn forward(own: &VarCell, local: &Value, target: VarCell) -> Outcome<()> {
    let target = follow(target);
    if Rc::ptr_eq(own, &target) {
        let error = error!("can't upvar from variable to itself");
        return Err(error.with_code(["TCL", "UPVAR", "SELF"]));
    }
    let mut var = own.borrow_mut();
    if var.traces.is_some() {
        let error = error!("variable \"{local}\" has traces: can't use for upvar");
        return Err(error.with_code(["TCL", "UPVAR", "TRACED"]));
    }
    if let State::Scalar(_) | State::Array(_) = var.state {
        return Err(exists(local));
    }
    target.borrow_mut().was_linked = true;
    var.state = State::Link(target);
    var.note_change_of_traces();
    Ok(())
}

fn exists(local: &Value) -> Exception {
    error!("variable \"{local}\" already exists").with_code(["TCL", "UPVAR", "EXISTS"])
}

fn bad_name(local: &Value, reason: &str, code: &str) -> Exception {
    error!("bad variable name \"{local}\": {reason}").with_code(["TCL", "UPVAR", code])
}

impl Drop for super::Var {
    /// A script can chain links without end, so a chain is dropped in a loop.
    #[inline]
    fn drop(&mut self) {
        if let State::Link(_) = self.state {
            drop_chain(std::mem::take(&mut self.state));
        }
    }
}

#[cold]
fn drop_chain(mut state: State) {
    while let State::Link(next) = state {
        let Some(var) = Rc::into_inner(next) else { return };
        state = std::mem::take(&mut var.into_inner().state);
    }
}
