//! Commands: what a name in a namespace can stand for, and how it is called.
//!
//! - `builtin` describes the commands that the runtime brings.
//! - `table` creates, renames and deletes commands, and keeps inlined code honest about it.
//! - `site` remembers what their names meant, and `recent` keeps sites for computed names.
//! - `dispatch` calls them.

mod builtin;
mod dispatch;
mod prefix;
mod recent;
mod site;
mod stem;
mod table;
mod words;

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

pub(crate) use builtin::{Builtin, Implementation};
pub(crate) use dispatch::{invalid_command, log_words};
pub(crate) use prefix::Prefix;
pub(crate) use site::CallSite;
pub(crate) use stem::Stem;
pub(crate) use table::Commands;
use tcl_syntax::lower::Inlined;
use tcl_syntax::signature::Signature;
pub(crate) use words::with_words;

use crate::engine::Frame;
use crate::engine::frame::Tailcall;
use crate::engine::namespace::Namespace;
use crate::engine::procedure::{Procedure, Ready};
use crate::limit::memory::Charge;
use crate::value::{Outcome, Value};

/// A command, under its present name.
pub(crate) struct Command {
    pub(crate) kind: Kind,
    /// The name without its namespace.
    name: RefCell<Value>,
    namespace: RefCell<Rc<Namespace>>,
    /// The inlined built-in that changes if this command does.
    pub(crate) inlined: Cell<Inlined>,
    /// Its command and execution traces.
    pub(crate) observer: RefCell<Option<Rc<dyn Observer>>>,
    /// What a call of a proc needs, once it has run.
    pub(crate) ready: RefCell<Option<Rc<Ready>>>,
    /// Whether the observer must see its calls.
    pub(crate) is_intercepted: Cell<bool>,
    /// The imports of this command, which are deleted with it.
    pub(crate) imports: RefCell<Vec<Weak<Command>>>,
    deleted: Cell<bool>,
    /// Whether it is an object or a coroutine, which come and go without moving the epoch.
    transient: Cell<bool>,
    _memory: Charge,
}

/// What a command does.
pub(crate) enum Kind {
    /// A built-in, with its row of the signature table once that has been needed.
    Builtin(&'static Builtin, OnceCell<Option<&'static Signature>>),
    Procedure(Box<Procedure>),
    /// An ensemble, an alias, an import, an object, a coroutine or a Rust closure.
    Other(Rc<dyn Behaviour>),
}

/// A command that has state of its own.
pub(crate) trait Behaviour: Any {
    /// Runs the command. `words` starts with its name as written.
    fn invoke(&self, frame: &Frame, command: &Rc<Command>, words: &[Value]) -> Outcome;

    /// Runs the command but hands back its tail call, so that a chain of them takes no stack.
    /// `None` means that nothing was done, and [`Behaviour::invoke`] is to be used.
    fn start(&self, _: &Frame, _words: &[Value], _next: &mut Option<Tailcall>) -> Option<Outcome> {
        None
    }

    /// Whether a name that is in no table is this command's.
    fn answers_to(&self, _name: &Value) -> bool {
        false
    }

    /// Whether it keeps frames while it is not running, as a coroutine does.
    fn holds_frames(&self) -> bool {
        false
    }

    /// Called once, when the command is deleted but can still be found by name.
    fn deleted(&self, _frame: &Frame) {}

    /// Drops whatever could form a cycle, when the interpreter is dropped. It must not run Tcl.
    fn dismantle(&self) {}
}

/// What watches a command.
pub(crate) trait Observer: Any {
    /// Wraps a call of the command, which [`Command::run`] carries out.
    fn invoke(&self, frame: &Frame, command: &Rc<Command>, words: &[Value]) -> Outcome;

    /// Called when the command is renamed, or is deleted and so has no new name.
    fn renamed(&self, _frame: &Frame, _old: &Value, _new: Option<&Value>) {}
}

impl Kind {
    pub(crate) fn builtin(builtin: &'static Builtin) -> Kind {
        Kind::Builtin(builtin, OnceCell::new())
    }
}

impl Command {
    /// A command that is in no table yet.
    pub(crate) fn new(namespace: &Rc<Namespace>, name: Value, kind: Kind) -> Rc<Command> {
        Rc::new(Command {
            kind,
            name: RefCell::new(name),
            namespace: RefCell::new(Rc::clone(namespace)),
            inlined: Cell::new(Inlined::NONE),
            observer: RefCell::default(),
            imports: RefCell::default(),
            deleted: Cell::new(false),
            transient: Cell::new(false),
            ready: RefCell::default(),
            is_intercepted: Cell::new(false),
            _memory: Charge::new(2 * size_of::<Command>()),
        })
    }

    /// The name without its namespace.
    pub(crate) fn name(&self) -> Value {
        self.name.borrow().clone()
    }

    pub(crate) fn full_name(&self) -> Value {
        self.namespace.borrow().qualify(&self.name.borrow().text())
    }

    #[inline]
    pub(crate) fn namespace(&self) -> Rc<Namespace> {
        Rc::clone(&self.namespace.borrow())
    }

    #[inline]
    pub(crate) fn is_in(&self, namespace: &Rc<Namespace>) -> bool {
        Rc::ptr_eq(&self.namespace.borrow(), namespace)
    }

    #[inline]
    pub(crate) fn is_deleted(&self) -> bool {
        self.deleted.get()
    }

    pub(crate) fn procedure(&self) -> Option<&Procedure> {
        match &self.kind {
            Kind::Procedure(procedure) => Some(procedure),
            _ => None,
        }
    }

    /// Its behaviour, if that is a `T`.
    pub(crate) fn behaviour<T: Behaviour>(&self) -> Option<&T> {
        match &self.kind {
            Kind::Other(behaviour) => (&**behaviour as &dyn Any).downcast_ref(),
            _ => None,
        }
    }

    /// Drops whatever could form a cycle, when the interpreter is dropped.
    pub(crate) fn dismantle(&self) {
        self.deleted.set(true);
        self.observer.take();
        if let Kind::Other(behaviour) = &self.kind {
            behaviour.dismantle();
        }
    }
}
