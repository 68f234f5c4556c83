//! Child interpreters.
//!
//! A child is a `Vm` of its own, which its parent owns and commands. The whole tree shares one
//! budget, one event queue and one pool of channels.
//!
//! - `visit` passes control from one interpreter to another.
//! - `alias` makes a command in one stand for a command in another.
//! - `meter` stops one interpreter without stopping the rest.

mod alias;
mod meter;
mod visit;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

pub(crate) use meter::{Limit, Resource};
use tcl_syntax::stack;

use crate::command::Command;
use crate::exception::{Outcome, error};
use crate::frame::Frame;
use crate::value::{Table, Value};
use crate::vm::Vm;
use crate::{channel, commands, system};

/// An interpreter's place in the tree.
#[derive(Default)]
struct Relatives {
    /// Its parent, and its name there.
    parent: RefCell<Option<(Weak<Vm>, Value)>>,
    /// The command that stands for it in its parent.
    command: RefCell<Weak<Command>>,
    children: RefCell<Table<Rc<Vm>>>,
    /// How many calls from other interpreters are in progress.
    visits: Cell<u32>,
}

impl Drop for Relatives {
    fn drop(&mut self) {
        for (_, child) in self.children.take().into_entries() {
            stack::guard(|| child.shut_down());
        }
    }
}

impl Vm {
    fn relatives(&self) -> Rc<Relatives> {
        self.state()
    }

    fn parent(&self) -> Option<Rc<Vm>> {
        self.existing_state::<Relatives>()?.parent.borrow().as_ref()?.0.upgrade()
    }

    /// This interpreter, its parent, and so on to the host's.
    fn lineage(&self) -> impl Iterator<Item = Rc<Vm>> + use<> {
        std::iter::successors(self.handle().upgrade(), |vm| vm.parent())
    }

    pub(crate) fn child(&self, name: &Value) -> Option<Rc<Vm>> {
        self.relatives().children.borrow().get(name).cloned()
    }

    pub(crate) fn child_names(&self) -> Vec<Value> {
        self.relatives().children.borrow().hash_order().map(|(name, _)| name.clone()).collect()
    }

    /// The interpreter that a list of names leads to from this one.
    pub(crate) fn descendant(&self, path: &Value) -> Outcome<Rc<Vm>> {
        let names = path.list()?;
        let start = self.handle().upgrade();
        start.and_then(|vm| names.iter().try_fold(vm, |vm, name| vm.child(name))).ok_or_else(|| {
            error!("could not find interpreter \"{path}\"").with_code([
                "TCL",
                "LOOKUP",
                "INTERP",
                &path.text(),
            ])
        })
    }

    /// The path that leads from `ancestor` to this interpreter, if there is one.
    pub(crate) fn path_from(&self, ancestor: &Vm) -> Option<Value> {
        let mut names = Vec::new();
        for vm in self.lineage() {
            if std::ptr::eq(&*vm, ancestor) {
                return Some(names.into_iter().rev().collect());
            }
            names.push(vm.relatives().parent.borrow().as_ref()?.1.clone());
        }
        None
    }

    /// Makes a child under a name that is free. `command` makes what will stand for it here.
    pub(crate) fn add_child(
        &self,
        name: &Value,
        safe: bool,
        command: impl FnOnce(&Rc<Vm>) -> Rc<Command>,
    ) {
        let child = Vm::with_budget(safe || self.is_safe(), Rc::clone(&self.budget));
        child.depth_limit.set(self.depth_limit.get());
        system::inherit(self, &child);
        // Under a safe host no script may ever have the unsafe commands, so they are not even hidden.
        if child.is_safe() && self.lineage().any(|ancestor| !ancestor.is_safe()) {
            commands::install_hidden(&child);
        }
        let relatives = child.relatives();
        relatives.parent.replace(Some((self.handle(), name.clone())));
        self.relatives().children.borrow_mut().insert(name.clone(), Rc::clone(&child));
        relatives.command.replace(Rc::downgrade(&command(&child)));
    }

    /// Frees an interpreter that has been deleted, unless it is still running.
    fn finish_if_idle(&self) {
        if !self.is_deleted() || self.relatives().visits.get() > 0 {
            return;
        }
        self.enter(|top| {
            for name in channel::names(self) {
                self.ignore(
                    channel::find_named(self, &name).and_then(|it| channel::close(top, &it)),
                );
            }
        });
        self.shut_down();
        self.mark_deleted();
    }
}

impl Frame<'_> {
    /// Deletes a child interpreter, with its own children and the aliases that lead to it.
    pub(crate) fn delete_interp(&self, child: &Vm) {
        let relatives = child.relatives();
        let Some((parent, name)) = relatives.parent.take() else { return };
        child.mark_deleted();
        if let Some(parent) = parent.upgrade() {
            let entry = parent.relatives().children.borrow_mut().remove(&name);
            self.delete_command_of(&parent, &relatives.command.take());
            drop(entry);
        }
        for (_, grandchild) in relatives.children.take().into_entries() {
            stack::guard(|| self.delete_interp(&grandchild));
        }
        self.delete_aliases_to(child);
        child.finish_if_idle();
    }

    /// Deletes a command of any interpreter, unless it has gone already.
    fn delete_command_of(&self, owner: &Vm, command: &Weak<Command>) {
        if let Some(command) = command.upgrade().filter(|command| !command.is_deleted()) {
            self.vm().ignore(self.visit(owner, |there| {
                command.delete(there);
                Ok(Value::EMPTY)
            }));
        }
    }
}
