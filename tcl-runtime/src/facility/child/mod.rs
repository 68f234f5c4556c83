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

use alias::delete_aliases_to;
pub(crate) use alias::{add_alias, alias, alias_tokens};
pub(crate) use meter::{
    Limit, Resource, cancel, check_interruption, consult_meters, count_steps, limit, set_limit,
};
use meter::{is_deleted, mark_deleted};
#[cfg(coroutines)]
pub(crate) use visit::entry;
pub(crate) use visit::{visit, visit_top};

use crate::engine::command::Command;
use crate::engine::namespace::VISIT_WORK;
use crate::engine::{Frame, Vm};
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::system;
use crate::system::channel;
use crate::value::{Outcome, Table, Value, error};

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
    memory: Cell<Charge>,
}

/// What a child holds that its tables do not show.
const CHILD_BYTES: usize = 64 << 10;
/// The work of making a child.
const CHILD_WORK: usize = 64 << 10;

impl Drop for Relatives {
    fn drop(&mut self) {
        let mut left = take_children(self);
        while let Some(child) = left.pop() {
            left.extend(take_children(&relatives(&child)));
            child.shut_down();
        }
    }
}

/// Takes the children away, last first.
fn take_children(relatives: &Relatives) -> Vec<Rc<Vm>> {
    let mut children: Vec<_> = relatives.children.take().into_entries().map(|it| it.1).collect();
    children.reverse();
    children
}

fn relatives(vm: &Vm) -> Rc<Relatives> {
    vm.state()
}

fn parent(vm: &Vm) -> Option<Rc<Vm>> {
    vm.existing_state::<Relatives>()?.parent.borrow().as_ref()?.0.upgrade()
}

/// This interpreter, its parent, and so on to the host's.
fn lineage(vm: &Vm) -> impl Iterator<Item = Rc<Vm>> + use<> {
    std::iter::successors(vm.handle().upgrade(), |other| {
        work::charge(VISIT_WORK);
        parent(other)
    })
}

pub(crate) fn child(vm: &Vm, name: &Value) -> Option<Rc<Vm>> {
    relatives(vm).children.borrow().get(name).cloned()
}

pub(crate) fn child_names(vm: &Vm) -> Vec<Value> {
    relatives(vm).children.borrow().hash_order().map(|(name, _)| name.clone()).collect()
}

/// The interpreter that a list of names leads to from this one.
pub(crate) fn descendant(vm: &Vm, path: &Value) -> Outcome<Rc<Vm>> {
    let names = path.list()?;
    let start = vm.handle().upgrade();
    start
        .and_then(|other| names.iter().try_fold(other, |other, name| child(&other, name)))
        .ok_or_else(|| {
            error!("could not find interpreter \"{path}\"").with_code([
                "TCL",
                "LOOKUP",
                "INTERP",
                &path.text(),
            ])
        })
}

/// The path that leads from `ancestor` to this interpreter, if there is one.
pub(crate) fn path_from(vm: &Vm, ancestor: &Vm) -> Option<Value> {
    let mut names = Vec::new();
    for other in lineage(vm) {
        if std::ptr::eq(&*other, ancestor) {
            return Some(names.into_iter().rev().collect());
        }
        names.push(relatives(&other).parent.borrow().as_ref()?.1.clone());
    }
    None
}

/// Makes a child under a name that is free. `command` makes what will stand for it here.
pub(crate) fn add_child(
    vm: &Vm,
    name: &Value,
    safe: bool,
    command: impl FnOnce(&Rc<Vm>) -> Rc<Command>,
) {
    work::charge(CHILD_WORK);
    let child = Vm::new(vm.hooks, safe || vm.is_safe(), Rc::clone(&vm.budget));
    child.depth_limit.set(vm.depth_limit.get());
    child.handles.replace(vm.handles.borrow().clone());
    system::inherit(vm, &child);
    // Under a safe host no script may ever have the unsafe commands, so they are not even hidden.
    if child.is_safe() && lineage(vm).any(|ancestor| !ancestor.is_safe()) {
        (vm.hooks.install_hidden)(&child);
    }
    let relatives = relatives(&child);
    relatives.memory.set(Charge::new(CHILD_BYTES));
    relatives.parent.replace(Some((vm.handle(), name.clone())));
    self::relatives(vm).children.borrow_mut().insert(name.clone(), Rc::clone(&child));
    relatives.command.replace(Rc::downgrade(&command(&child)));
}

/// Frees an interpreter that has been deleted, unless it is still running.
fn finish_if_idle(vm: &Vm) {
    if !is_deleted(vm) || relatives(vm).visits.get() > 0 {
        return;
    }
    vm.enter(|top| {
        for name in channel::names(vm) {
            vm.ignore(channel::find_named(vm, &name).and_then(|it| channel::close(top, &it)));
        }
    });
    vm.shut_down();
    mark_deleted(vm);
}

/// Deletes a child interpreter, with its own children and the aliases that lead to it.
pub(crate) fn delete_interp(frame: &Frame, child: &Vm) {
    // Each is finished after its own children, which may be nested to any depth.
    let mut open = Vec::from_iter(child.handle().upgrade().map(|child| (child, false)));
    while let Some((child, is_started)) = open.pop() {
        if is_started {
            delete_aliases_to(frame, &child);
            finish_if_idle(&child);
        } else if disown(frame, &child) {
            let children = take_children(&relatives(&child));
            open.push((child, true));
            open.extend(children.into_iter().map(|it| (it, false)));
        }
    }
}

/// Takes a child from its parent, and says whether it still had one.
fn disown(frame: &Frame, child: &Vm) -> bool {
    let own = relatives(child);
    let Some((parent, name)) = own.parent.take() else { return false };
    mark_deleted(child);
    if let Some(parent) = parent.upgrade() {
        relatives(&parent).children.borrow_mut().remove(&name);
        delete_command_of(frame, &parent, &own.command.take());
    }
    true
}

/// Deletes a command of any interpreter, unless it has gone already.
fn delete_command_of(frame: &Frame, owner: &Vm, command: &Weak<Command>) {
    if let Some(command) = command.upgrade().filter(|command| !command.is_deleted()) {
        frame.vm().ignore(visit(frame, owner, |there| {
            command.delete(there);
            Ok(Value::EMPTY)
        }));
    }
}
