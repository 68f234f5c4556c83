//! Creating, renaming and deleting commands.
//!
//! Code assumes two things about commands, and each change here must tell it. Call sites remember
//! what a name meant until the *epoch* moves on. Inlined built-ins are trusted until a namespace
//! lists them as *replaced*, which is for good.
//!
//! Objects and coroutines come and go too often for that. They leave the epoch alone where their
//! names hide nothing, so whatever remembers a command must also see that it has not been deleted.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use smallvec::SmallVec;
use tcl_syntax::lower::Inlined;
use tcl_syntax::stack;

use super::recent::Recent;
use super::{Behaviour, Command, Kind, Observer};
use crate::engine::namespace::{Index, Namespace, VISIT_WORK};
use crate::engine::{Frame, Pin, Vm, identity};
use crate::limit::work;
use crate::value::{Outcome, Table, Value, error};

/// With more namespaces than this on paths, any new command is taken to hide another.
const FEW_SEARCHED: usize = 8;

/// What an interpreter knows of its commands, beyond each namespace's table.
pub(crate) struct Commands {
    epoch: Cell<u64>,
    /// The namespaces that have been put on a `namespace path`.
    searched: RefCell<Vec<Weak<Namespace>>>,
    /// The built-ins that no code may inline.
    never_inlined: Cell<Inlined>,
    pub(crate) namespaces: Index,
    /// Commands that only a parent interpreter can call.
    pub(crate) hidden: RefCell<Table<Rc<Command>>>,
    /// What watches every command, while a step trace is active. It calls each one's own observer.
    stepper: Cell<Option<Rc<dyn Observer>>>,
    pub(super) recent: Recent,
}

impl Commands {
    pub(crate) fn new() -> Commands {
        let (searched, never_inlined, namespaces, hidden, stepper, recent) = Default::default();
        let epoch = Cell::new(identity::fresh());
        Commands { epoch, searched, never_inlined, namespaces, hidden, stepper, recent }
    }

    /// A number that changes whenever a name may have come to mean another command. No two
    /// interpreters have the same, because a name that remembers a command can pass between them.
    #[inline]
    pub(crate) fn epoch(&self) -> u64 {
        self.epoch.get()
    }

    #[inline(always)]
    pub(crate) fn is_stepping(&self) -> bool {
        let stepper = self.stepper.take();
        let is_some = stepper.is_some();
        std::mem::forget(self.stepper.replace(stepper));
        is_some
    }

    pub(crate) fn stepper(&self) -> Option<Rc<dyn Observer>> {
        self.stepper.take().inspect(|it| self.set_stepper(Some(Rc::clone(it))))
    }

    pub(crate) fn set_stepper(&self, stepper: Option<Rc<dyn Observer>>) {
        self.stepper.set(stepper);
    }

    pub(crate) fn forget_lookups(&self) {
        self.epoch.set(identity::fresh());
    }
}

impl Vm {
    /// Stops all code from inlining these built-ins.
    pub(crate) fn stop_inlining(&self, builtins: Inlined) {
        let before = self.commands.never_inlined.get();
        if before | builtins == before {
            return;
        }
        self.commands.never_inlined.set(before | builtins);
        for namespace in self.global().subtree() {
            namespace.replaced.update(|replaced| replaced | builtins | Inlined::ABSOLUTE);
        }
        self.commands.forget_lookups();
    }

    /// Sets a `namespace path`.
    pub(crate) fn set_path(&self, namespace: &Rc<Namespace>, path: &[Rc<Namespace>]) {
        self.set_first_path(namespace, path);
        namespace.set_view(None);
        self.commands.forget_lookups();
    }

    /// Sets the path of a namespace in which nothing has been looked up yet.
    pub(crate) fn set_first_path(&self, namespace: &Rc<Namespace>, path: &[Rc<Namespace>]) {
        let mut searched = self.commands.searched.borrow_mut();
        for step in path.iter().map(Rc::downgrade) {
            if searched.len() <= FEW_SEARCHED && !searched.iter().any(|it| it.ptr_eq(&step)) {
                searched.push(step);
            }
        }
        namespace.replace_path(path);
    }

    /// Puts a command in a namespace's table, under a name that is free there.
    pub(crate) fn attach(&self, command: &Rc<Command>, namespace: &Rc<Namespace>, name: Value) {
        self.note_shadow(namespace, &name.text());
        namespace.set_view(None);
        command.namespace.replace(Rc::clone(namespace));
        command.name.replace(name.clone());
        let old = namespace.commands.borrow_mut().insert(name, Rc::clone(command));
        namespace.revise();
        self.commands.forget_lookups();
        drop(old);
    }

    /// Takes a command out of its namespace's table.
    pub(crate) fn detach(&self, command: &Command) {
        self.remove_entry(command, &command.namespace(), &command.name());
    }

    fn remove_entry(&self, command: &Command, namespace: &Namespace, name: &Value) {
        let mut table = namespace.commands.borrow_mut();
        if table.get(name).is_some_and(|entry| std::ptr::eq(&**entry, command)) {
            table.remove(name);
        }
        drop(table);
        namespace.revise();
        namespace.set_view(None);
        if !(command.transient.get() && command.is_deleted()) || namespace.exports(name) {
            self.commands.forget_lookups();
        }
        self.stop_inlining(command.inlined.take());
    }

    /// Whether a new command could change what some name has been found to mean.
    fn may_hide(&self, home: &Rc<Namespace>, name: &Value) -> bool {
        let searched = self.commands.searched.borrow();
        if searched.len() > FEW_SEARCHED || home.exports(name) {
            return true;
        }
        let others = searched.iter().filter_map(Weak::upgrade);
        let bases: SmallVec<[_; 4]> = others.chain([Rc::clone(self.global())]).collect();
        drop(searched);
        // The command can be reached through any end of its namespace's name, or through none.
        let (mut end, mut outer) = (SmallVec::<[Value; 4]>::new(), Rc::clone(home));
        loop {
            work::charge(end.len() * VISIT_WORK);
            let child = |parent: Rc<Namespace>, tail: &Value| {
                let child = parent.children.borrow().get(tail).cloned();
                child.inspect(|child| self.fill(child))
            };
            let mut homes =
                bases.iter().filter_map(|base| end.iter().try_rfold(Rc::clone(base), child));
            if homes.any(|other| {
                !Rc::ptr_eq(&other, home) && other.commands.borrow().get(name).is_some()
            }) {
                return true;
            }
            let Some(parent) = outer.parent() else { return false };
            end.push(outer.tail().clone());
            outer = parent;
        }
    }

    /// Notes a new command that hides a built-in from its namespace and from those that search it.
    fn note_shadow(&self, namespace: &Rc<Namespace>, name: &str) {
        if Inlined::is_function(name) && namespace.name().text().ends_with("::tcl::mathfunc") {
            self.stop_inlining(Inlined::FUNCTIONS);
        }
        Inlined::named(name).inspect(|builtin| namespace.hide(*builtin));
    }
}

impl Frame<'_> {
    /// Creates a command, in place of any of that name. Imports of the old one follow the new one.
    pub(crate) fn define(&self, namespace: &Rc<Namespace>, name: Value, kind: Kind) -> Rc<Command> {
        let old = namespace.commands.borrow().get(&name).cloned();
        let command = Command::new(namespace, name.clone(), kind);
        if let Some(old) = old {
            command.adopt_imports(&old);
            old.delete(self);
        }
        self.vm().attach(&command, namespace, name);
        command
    }

    /// As [`Frame::define`], for an object or a coroutine.
    pub(crate) fn define_transient(
        &self,
        namespace: &Rc<Namespace>,
        name: Value,
        behaviour: Rc<dyn Behaviour>,
    ) -> Rc<Command> {
        let vm = self.vm();
        let is_free = namespace.commands.borrow().get(&name).is_none();
        if is_free && !vm.may_hide(namespace, &name) {
            vm.note_shadow(namespace, &name.text());
            return Command::add_transient(namespace, name, behaviour);
        }
        let command = self.define(namespace, name, Kind::Other(behaviour));
        command.transient.set(true);
        command
    }

    /// `rename`.
    pub(crate) fn rename(&self, old: &str, new: &str) -> Outcome<()> {
        let vm = self.vm();
        let Some(command) = vm.find_command(self.namespace(), old) else {
            let verb = if new.is_empty() { "delete" } else { "rename" };
            let error = error!("can't {verb} \"{old}\": command doesn't exist");
            return Err(error.with_code(["TCL", "LOOKUP", "COMMAND", old]));
        };
        if new.is_empty() {
            command.delete(self);
            return Ok(());
        }
        let (home, tail) = vm.make_home(self.namespace(), new)?;
        if home.command(tail).is_some() {
            let error = error!("can't rename to \"{new}\": command already exists");
            return Err(error.with_code(["TCL", "OPERATION", "RENAME", "TARGET_EXISTS"]));
        }
        // While rename traces run, the command answers to both names.
        let (old_home, old_tail) = (command.namespace(), command.name());
        let old_name = command.full_name();
        vm.attach(&command, &home, tail.into());
        command.announce(self, &old_name, Some(&command.full_name()));
        vm.remove_entry(&command, &old_home, &old_tail);
        Ok(())
    }
}

impl Command {
    /// Adds an object's or a coroutine's command under a name that is free and hides nothing.
    pub(crate) fn add_transient(
        namespace: &Rc<Namespace>,
        name: Value,
        behaviour: Rc<dyn Behaviour>,
    ) -> Rc<Command> {
        let command = Command::new(namespace, name.clone(), Kind::Other(behaviour));
        command.transient.set(true);
        namespace.set_view(None);
        namespace.commands.borrow_mut().insert(name, Rc::clone(&command));
        command
    }

    /// Deletes the command and its imports, and fires its traces.
    pub(crate) fn delete(&self, frame: &Frame) {
        let _pin = Pin::new();
        // Each goes after its own imports, of which there may be a chain of any length.
        let mut open: Vec<_> = self.start_deletion(frame).map(|it| (it, false)).collect();
        while let Some((import, is_started)) = open.pop() {
            if is_started {
                frame.vm().detach(&import);
            } else {
                let imports = import.start_deletion(frame);
                open.push((import, true));
                open.extend(imports.map(|it| (it, false)));
            }
        }
        frame.vm().detach(self);
    }

    /// Does all that comes before its imports are deleted, and gives those, last first.
    fn start_deletion(&self, frame: &Frame) -> impl Iterator<Item = Rc<Command>> + use<> {
        work::charge(VISIT_WORK);
        let mut imports = Vec::new();
        if !self.deleted.replace(true) {
            if self.observer.borrow().is_some() {
                self.announce(frame, &self.full_name(), None);
                self.observer.take();
            }
            if let Kind::Other(behaviour) = &self.kind {
                stack::guard(|| behaviour.deleted(frame));
            }
            imports = self.imports.take();
        }
        imports.into_iter().rev().filter_map(|import| import.upgrade())
    }

    fn announce(&self, frame: &Frame, old: &Value, new: Option<&Value>) {
        let (observer, _pin) = (self.observer.borrow().clone(), Pin::new());
        observer.inspect(|observer| observer.renamed(frame, old, new));
    }
}
