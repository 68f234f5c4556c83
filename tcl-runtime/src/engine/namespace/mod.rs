//! Namespaces: a tree of tables of commands and variables.

mod delete;
mod ensemble;
pub(crate) mod enter;
mod import;
mod index;
mod path;
mod resolve;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

pub(crate) use ensemble::{Ensemble, Options};
pub(crate) use import::{matcher, select};
pub(crate) use index::Index;
use path::Searcher;
use smallvec::SmallVec;
use tcl_syntax::lower::Inlined;

use crate::engine::command::Command;
use crate::engine::variable::VarTable;
use crate::engine::{Vm, identity};
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::{Table, Text, Value};

/// The work of looking at one namespace, command or class in a walk.
pub(crate) const VISIT_WORK: usize = 64;

/// One namespace.
pub(crate) struct Namespace {
    id: u64,
    /// The number of its interpreter's global namespace, or 0 once no path leads from there to it.
    root: Cell<u64>,
    view: Cell<u64>,
    /// The last part of its name.
    tail: Value,
    /// The full name, once it has been needed. Those of a deep chain would fill the memory.
    name: OnceCell<Value>,
    name_length: usize,
    /// Deleting or dismantling the parent breaks this cycle.
    parent: Option<Rc<Namespace>>,
    pub(crate) children: RefCell<Table<Rc<Namespace>>>,
    pub(crate) commands: RefCell<Table<Rc<Command>>>,
    pub(crate) variables: RefCell<VarTable>,
    /// The built-ins whose names may mean something else here, so that code must not inline them.
    pub(crate) replaced: Cell<Inlined>,
    /// `namespace path`. It is set through `Vm::set_path`.
    path: RefCell<Vec<Weak<Namespace>>>,
    path_version: Cell<u64>,
    /// Those that have it on their paths.
    searchers: RefCell<Vec<Searcher>>,
    /// `namespace export`.
    pub(crate) exports: RefCell<Vec<Value>>,
    /// `namespace unknown`.
    pub(crate) unknown: RefCell<Option<Value>>,
    /// Commands that are deleted with the namespace, wherever they are: its ensembles, or its object.
    pub(crate) dependants: RefCell<Vec<Weak<Command>>>,
    revision: Cell<u64>,
    /// What fills it when a name first leads to it or through it.
    pub(crate) deferred: Cell<Option<Filler>>,
    frames: Cell<u32>,
    life: Cell<Life>,
    memory: RefCell<Charge>,
}

/// Gives a predefined namespace its contents.
pub(crate) type Filler = fn(&Vm, &Rc<Namespace>);

/// How far a namespace's deletion has gone.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Life {
    Alive,
    /// It can no longer be found by name, but it keeps its contents until its last frame ends.
    Dying,
    Dead,
}

impl Namespace {
    /// The root of a new tree.
    pub(crate) fn global() -> Rc<Namespace> {
        Namespace::new(Value::EMPTY, None, Inlined::NONE)
    }

    fn new(tail: Value, parent: Option<Rc<Namespace>>, replaced: Inlined) -> Rc<Namespace> {
        let id = identity::fresh();
        let root = parent.as_ref().map_or(id, |parent| parent.root.get());
        let name_length = parent.as_ref().map_or(0, |it| it.name_length + 2 + tail.text().len());
        Rc::new(Namespace {
            id,
            root: Cell::new(root),
            view: Cell::new(id),
            tail,
            name: OnceCell::new(),
            name_length,
            parent,
            children: RefCell::default(),
            commands: RefCell::default(),
            variables: RefCell::default(),
            replaced: Cell::new(replaced),
            path: RefCell::default(),
            path_version: Cell::new(0),
            searchers: RefCell::default(),
            exports: RefCell::default(),
            unknown: RefCell::default(),
            dependants: RefCell::default(),
            revision: Cell::new(0),
            deferred: Cell::new(None),
            frames: Cell::new(0),
            life: Cell::new(Life::Alive),
            memory: Charge::new(size_of::<Namespace>()).into(),
        })
    }

    /// Counts its path and its exports as they are now towards the memory limit.
    fn weigh(&self) {
        let entries = self.path.borrow().len() + self.exports.borrow().len();
        self.memory.borrow_mut().set(size_of::<Namespace>() + 32 * entries);
    }

    #[inline]
    pub(crate) fn id(&self) -> u64 {
        self.id
    }

    /// A number that namespaces share only if every name, other than those of their own commands,
    /// means the same command from each. Objects start out so, and their methods' call sites then
    /// serve them all.
    #[inline]
    pub(crate) fn view(&self) -> u64 {
        self.view.get()
    }

    #[inline]
    pub(crate) fn has_path(&self) -> bool {
        !self.path.borrow().is_empty()
    }

    pub(crate) fn shares_view(&self) -> bool {
        self.view.get() != self.id
    }

    /// Gives it a shared view, or its own.
    pub(crate) fn set_view(&self, shared: Option<u64>) {
        self.view.set(shared.unwrap_or(self.id));
    }

    /// The full name.
    pub(crate) fn name(&self) -> &Value {
        self.name.get_or_init(|| {
            let chain = std::iter::successors(Some(self), |namespace| namespace.parent.as_deref());
            let mut tails: SmallVec<[_; 4]> =
                chain.map(|namespace| namespace.tail.text()).collect();
            tails.pop();
            work::charge(tails.len() * VISIT_WORK + self.name_length);
            let mut name = String::with_capacity(self.name_length);
            name.extend(tails.iter().rev().flat_map(|tail| ["::", tail]));
            Value::never_short(if self.is_global() { "::" } else { &name })
        })
    }

    /// The last part of its name.
    pub(crate) fn tail(&self) -> &Value {
        &self.tail
    }

    /// The full name of something in this namespace.
    pub(crate) fn qualify(&self, tail: &str) -> Value {
        let name = if self.is_global() { Text::Borrowed("") } else { self.name().text() };
        [&*name, "::", tail].concat().into()
    }

    #[inline]
    pub(crate) fn is_global(&self) -> bool {
        self.parent.is_none()
    }

    /// Whether it has not been deleted.
    pub(crate) fn is_alive(&self) -> bool {
        self.life.get() == Life::Alive
    }

    pub(crate) fn parent(&self) -> Option<Rc<Namespace>> {
        self.parent.clone()
    }

    pub(crate) fn child(&self, name: &str) -> Option<Rc<Namespace>> {
        self.children.borrow().get_str(name).cloned()
    }

    pub(crate) fn command(&self, name: &str) -> Option<Rc<Command>> {
        self.commands.borrow().get_str(name).cloned()
    }

    /// A number that changes whenever the commands that it exports may have.
    #[inline]
    pub(crate) fn revision(&self) -> u64 {
        self.revision.get()
    }

    pub(crate) fn revise(&self) {
        self.revision.set(self.revision.get() + 1);
    }

    /// Has a command deleted with the namespace.
    pub(crate) fn add_dependant(&self, command: &Rc<Command>) {
        let dependants = &mut self.dependants.borrow_mut();
        push_pruning(dependants, Rc::downgrade(command), |it| it.strong_count() > 0);
    }

    /// The child of that name, which is made if there is none.
    fn child_or_new(self: &Rc<Self>, tail: &str, vm: &Vm) -> Rc<Namespace> {
        self.child(tail).unwrap_or_else(|| self.add_child(tail.into(), vm))
    }

    /// Makes a child under a name that is free.
    pub(crate) fn add_child(self: &Rc<Self>, tail: Value, vm: &Vm) -> Rc<Namespace> {
        let child = Namespace::new(tail.clone(), Some(Rc::clone(self)), vm.global().replaced.get());
        self.set_view(None);
        self.children.borrow_mut().insert(tail, Rc::clone(&child));
        child
    }

    /// This namespace and all that are inside it, parents first.
    pub(crate) fn subtree(self: &Rc<Self>) -> Vec<Rc<Namespace>> {
        let mut all = vec![Rc::clone(self)];
        let mut next = 0;
        while let Some(namespace) = all.get(next).cloned() {
            all.extend(namespace.children.borrow().values().cloned());
            next += 1;
        }
        work::charge(all.len() * VISIT_WORK);
        all
    }
}

/// Adds to a list whose entries go stale. Those are dropped when it is full, so seldom enough that
/// adding takes constant time on average.
pub(crate) fn push_pruning<T>(list: &mut Vec<T>, entry: T, is_current: impl Fn(&T) -> bool) {
    if list.len() == list.capacity() {
        list.retain(is_current);
        list.reserve(list.len());
    }
    list.push(entry);
}

impl Drop for Namespace {
    /// A script can nest namespaces without end, so a chain of parents is dropped in a loop.
    fn drop(&mut self) {
        let mut parent = self.parent.take();
        while let Some(mut last) = parent.and_then(Rc::into_inner) {
            parent = last.parent.take();
        }
    }
}
