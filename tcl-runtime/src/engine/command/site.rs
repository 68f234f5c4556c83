//! Remembering which command a name meant.

use std::cell::{Cell, RefCell};
use std::mem;
use std::rc::{Rc, Weak};

use super::Command;
use crate::engine::namespace::Namespace;
use crate::engine::procedure::Ready;
use crate::engine::{Frame, Vm};
use crate::value::{Key, Value};

/// Remembers which command a name meant, until any lookup in the interpreter may have changed.
#[derive(Default)]
pub(crate) struct CallSite {
    /// The interpreter's epoch and the namespace's view, when the command was found.
    found_in: Cell<(u64, u64)>,
    command: RefCell<Weak<Command>>,
    /// The same command, if it is a proc that nothing watches. Any change to that moves the epoch.
    ready: Cell<Weak<Ready>>,
}

/// The view of a name that starts with `::`, and so means the same from anywhere.
const ANY_VIEW: u64 = 0;

impl CallSite {
    /// The command that `name` means from `namespace`.
    #[inline(always)]
    pub(crate) fn resolve(
        &self,
        vm: &Vm,
        namespace: &Rc<Namespace>,
        name: &Value,
    ) -> Option<Rc<Command>> {
        if self.is_current(vm, namespace)
            && let Some(command) = self.command.borrow().upgrade()
            && !command.is_deleted()
        {
            return Some(command);
        }
        self.refill(vm, namespace, name)
    }

    #[inline(always)]
    fn is_current(&self, vm: &Vm, namespace: &Namespace) -> bool {
        let (epoch, view) = self.found_in.get();
        epoch == vm.commands.epoch() && (view == namespace.view() || view == ANY_VIEW)
    }

    /// The proc that the name means from `namespace`, if that has been noted.
    #[inline(always)]
    pub(super) fn ready(&self, vm: &Vm, namespace: &Namespace) -> Option<Rc<Ready>> {
        let weak = self.is_current(vm, namespace).then(|| self.ready.take())?;
        let ready = weak.upgrade();
        mem::forget(self.ready.replace(weak));
        ready
    }

    /// Notes the proc that [`CallSite::resolve`] has just given.
    pub(super) fn note_ready(&self, command: &Rc<Command>) {
        if self.command.borrow().as_ptr() == Rc::as_ptr(command) {
            self.ready.set(command.ready().as_ref().map_or_else(Weak::new, Rc::downgrade));
        }
    }

    #[inline(never)]
    fn refill(&self, vm: &Vm, namespace: &Rc<Namespace>, name: &Value) -> Option<Rc<Command>> {
        // Namespaces that share a view each have their own `my`, so that is never remembered.
        if namespace.shares_view()
            && let Some(own) = namespace.commands.borrow().get(name)
        {
            return Some(Rc::clone(own));
        }
        let name = name.text();
        let command = vm.find_command(namespace, &name)?;
        let view = if name.starts_with("::") { ANY_VIEW } else { namespace.view() };
        self.command.replace(Rc::downgrade(&command));
        self.ready.take();
        self.found_in.set((vm.commands.epoch(), view));
        Some(command)
    }
}

impl Frame<'_> {
    /// The command that a name means. The answer is kept for next time.
    #[inline(always)]
    pub(crate) fn resolve(&self, namespace: &Rc<Namespace>, name: &Value) -> Option<Rc<Command>> {
        match name.peek_cached::<CallSite>() {
            Some(site) => site.resolve(self.vm(), namespace, name),
            None => self.resolve_first(namespace, name),
        }
    }

    #[inline(never)]
    pub(super) fn resolve_first(
        &self,
        namespace: &Rc<Namespace>,
        name: &Value,
    ) -> Option<Rc<Command>> {
        // An inline name has no object to keep a site, and no qualifiers.
        if let Some(key) = Key::inline(name) {
            let look = |home: &Namespace| home.commands.borrow().at(key).cloned();
            return look(namespace).or_else(|| match namespace.has_path() {
                false => look(self.vm().global()),
                true => self.vm().find_command(namespace, &name.text()),
            });
        }
        if name.held().is_some() {
            return self.vm().handles.borrow().clone();
        }
        name.cached(CallSite::default).refill(self.vm(), namespace, name)
    }
}
