//! Remembering which command a name meant.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::Command;
use crate::engine::namespace::Namespace;
use crate::engine::{Frame, Vm};
use crate::value::{Key, Value};

/// Remembers which command a name meant, until any lookup in the interpreter may have changed.
#[derive(Default)]
pub(crate) struct CallSite {
    /// The interpreter's epoch and the namespace's view, when the command was found.
    found_in: Cell<(u64, u64)>,
    command: RefCell<Weak<Command>>,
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
        let (epoch, view) = self.found_in.get();
        if epoch == vm.commands.epoch()
            && (view == namespace.view() || view == ANY_VIEW)
            && let Some(command) = self.command.borrow().upgrade()
            && !command.is_deleted()
        {
            return Some(command);
        }
        self.refill(vm, namespace, name)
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
        self.found_in.set((vm.commands.epoch(), view));
        Some(command)
    }
}

/// The sites of computed names that are inline, and so have no object to keep one. A name's tag
/// chooses a pair of them, in which a new name takes the place of the older.
#[derive(Default)]
pub(super) struct SharedSites([[SharedSite; 2]; PAIRS]);

const PAIRS: usize = 16;

#[derive(Default)]
struct SharedSite {
    name: RefCell<Value>,
    site: CallSite,
}

impl SharedSites {
    #[inline(always)]
    fn site_of(&self, name: Key) -> &CallSite {
        let [newer, older] = &self.0[usize::from(name.tag()) % PAIRS];
        if name.is(&newer.name.borrow()) {
            &newer.site
        } else if name.is(&older.name.borrow()) {
            &older.site
        } else {
            newer.make_way(older, name)
        }
    }
}

impl SharedSite {
    /// Moves what it knows to `older`, and becomes the empty site of `name`.
    #[cold]
    fn make_way(&self, older: &SharedSite, name: Key) -> &CallSite {
        older.name.replace(self.name.replace(name.to_value()));
        older.site.found_in.set(self.site.found_in.get());
        older.site.command.replace(self.site.command.take());
        &self.site
    }
}

impl Frame<'_> {
    /// The command that a name means. The answer is kept for next time.
    #[inline(always)]
    pub(crate) fn resolve(&self, namespace: &Rc<Namespace>, name: &Value) -> Option<Rc<Command>> {
        let site = match Key::inline(name) {
            Some(key) => self.vm().commands.sites.site_of(key),
            None if let Some(site) = name.peek_cached::<CallSite>() => site,
            None => return self.resolve_first(namespace, name),
        };
        site.resolve(self.vm(), namespace, name)
    }

    #[inline(never)]
    fn resolve_first(&self, namespace: &Rc<Namespace>, name: &Value) -> Option<Rc<Command>> {
        if name.held().is_some() {
            return self.vm().handles.borrow().clone();
        }
        name.cached(CallSite::default).refill(self.vm(), namespace, name)
    }
}
