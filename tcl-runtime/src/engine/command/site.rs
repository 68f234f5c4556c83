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

    pub(super) fn forget(&self) {
        self.found_in.take();
    }

    pub(super) fn copy(&self) -> CallSite {
        CallSite {
            found_in: self.found_in.clone(),
            command: self.command.clone(),
            ready: Cell::default(),
        }
    }

    #[inline(always)]
    fn is_current(&self, vm: &Vm, namespace: &Namespace) -> bool {
        let (epoch, view) = self.found_in.get();
        epoch == vm.commands.epoch() && (view == namespace.view() || view == ANY_VIEW)
    }

    /// The proc that the name means from `namespace`, if that has been noted and may be called quickly.
    #[inline(always)]
    pub(super) fn ready(&self, vm: &Vm, namespace: &Namespace) -> Option<Rc<Ready>> {
        let weak = self.ready.take();
        let is_clear =
            weak.strong_count() > 0 && self.is_current(vm, namespace) && vm.allows_quick_call();
        let ready = is_clear.then(|| weak.upgrade()).flatten();
        mem::forget(self.ready.replace(weak));
        ready
    }

    /// As [`CallSite::resolve`], and notes a proc for [`CallSite::ready`].
    #[inline(always)]
    pub(super) fn resolve_for_call(
        &self,
        vm: &Vm,
        namespace: &Rc<Namespace>,
        name: &Value,
    ) -> Option<Rc<Command>> {
        let command = self.resolve(vm, namespace, name)?;
        if command.procedure().is_some() && !command.is_intercepted.get() {
            self.note_ready(&command);
        }
        Some(command)
    }

    #[inline(never)]
    fn note_ready(&self, command: &Rc<Command>) {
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
        let (command, view) = match Key::inline(name) {
            // An inline name has no qualifiers.
            Some(key) if !namespace.has_path() => {
                let look = |home: &Namespace| home.commands.borrow().at(key).cloned();
                (look(namespace).or_else(|| look(vm.global()))?, namespace.view())
            }
            _ => {
                let name = name.text();
                let view = if name.starts_with("::") { ANY_VIEW } else { namespace.view() };
                (vm.find_command(namespace, &name)?, view)
            }
        };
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
        match self.site_of(namespace, name) {
            Some(site) => site.resolve(self.vm(), namespace, name),
            None => self.vm().handles.borrow().clone(),
        }
    }

    /// Where to remember what a computed name means. The handle of a Rust object needs no place.
    #[inline(always)]
    pub(super) fn site_of<'s>(&'s self, from: &Namespace, name: &'s Value) -> Option<&'s CallSite> {
        let recent = &self.vm().commands.recent;
        match name.inline_bits() {
            Some(bits) => Some(recent.site(bits, from, name)),
            None => name.peek_cached().or_else(|| recent.site_of_text(from, name)),
        }
    }
}
