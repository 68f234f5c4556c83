//! What sealed code assumes of its interpreter, and what it knows of the procs that it calls directly.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

use tcl_syntax::lower::LinkKind;

use super::Code;
use super::native::{Callee, Native};
use crate::engine::Frame;
use crate::engine::command::Command;
use crate::engine::namespace::Namespace;
use crate::engine::run::sealed::Room;
use crate::engine::variable::{Scope, trace_epoch};
use crate::value::Value;

/// The constants and names of those procs, each linked when it first needs them. They are copies,
/// so that procs which call each other do not keep each other alive.
#[derive(Default)]
pub(crate) struct Library {
    codes: Box<[OnceCell<Box<Code>>]>,
    /// When the assumptions were last found to hold.
    checked: Cell<Moment>,
    /// When they were last found not to.
    refused: Cell<Moment>,
    /// The namespace of a sealed proc that uses its variables, and that namespace's number.
    home: (RefCell<Weak<Namespace>>, Cell<u64>),
}

/// The epoch of commands, the view of a namespace, and the epoch of traces.
type Moment = (u64, u64, u64);

impl Library {
    pub(super) fn new(size: usize) -> Library {
        Library { codes: (0..size).map(|_| OnceCell::new()).collect(), ..Library::default() }
    }

    #[inline]
    pub(crate) fn code(&self, number: usize, native: &'static Native, frame: &Frame) -> &Code {
        match self.codes.get(number).and_then(OnceCell::get) {
            Some(code) => code,
            None => self.link(number, native, frame),
        }
    }

    #[cold]
    fn link(&self, number: usize, native: &'static Native, frame: &Frame) -> &Code {
        self.codes[number].get_or_init(|| Box::new(native.link(frame.vm().hooks)))
    }

    pub(crate) fn home(&self) -> Option<Rc<Namespace>> {
        self.home.0.borrow().upgrade()
    }

    #[inline(always)]
    pub(crate) fn home_id(&self) -> u64 {
        self.home.1.get()
    }

    fn set_home(&self, namespace: &Rc<Namespace>) {
        self.home.0.replace(Rc::downgrade(namespace));
        self.home.1.set(namespace.id());
    }
}

impl Code {
    /// The room that this code's sealed parts have in a namespace, if they may run.
    #[inline(always)]
    pub(crate) fn room(&self, frame: &Frame, namespace: &Rc<Namespace>) -> Option<Room> {
        let vm = frame.vm();
        let now = (vm.commands.epoch(), namespace.view(), trace_epoch());
        if self.library.checked.get() != now {
            self.check(frame, namespace)?;
        }
        Some(vm.depth_limit.get().saturating_sub(vm.depth.get()))
    }

    #[inline(never)]
    fn check(&self, frame: &Frame, namespace: &Rc<Namespace>) -> Option<()> {
        let (native, library) = (self.native?, &self.library);
        let now = || (frame.vm().commands.epoch(), namespace.view(), trace_epoch());
        let holds = library.refused.get() != now()
            && !frame.vm().traces_errors()
            && (native.shared.is_empty() || !namespace.shares_view())
            && is_unwatched(frame, namespace, native)
            && self.callees_hold(frame, namespace, native);
        library.set_home(namespace);
        if holds { &library.checked } else { &library.refused }.set(now());
        holds.then_some(())
    }

    /// Whether each name that it calls, however indirectly, means the proc that it expects.
    fn callees_hold(
        &self,
        frame: &Frame,
        namespace: &Rc<Namespace>,
        native: &'static Native,
    ) -> bool {
        if native.callees.is_empty() {
            return true;
        }
        let (vm, mut pending) = (frame.vm(), vec![(Rc::clone(namespace), native)]);
        let mut homes = foldhash::HashMap::default();
        while let Some((namespace, native)) = pending.pop() {
            for callee in native.callees {
                let command = vm.find_command(&namespace, callee.name);
                let Some(command) =
                    command.filter(|it| !it.is_watched(vm) && is_expected(it, callee))
                else {
                    return false;
                };
                let home = command.namespace();
                match homes.insert(callee.place, home.id()) {
                    Some(known) if known == home.id() => continue,
                    // One place in the library cannot serve two namespaces.
                    Some(_) => return false,
                    None if !is_unwatched(frame, &home, callee.native) => return false,
                    None if callee.native.shared.is_empty() => {}
                    None => self
                        .library
                        .code(callee.place, callee.native, frame)
                        .library
                        .set_home(&home),
                }
                pending.push((home, callee.native));
            }
        }
        true
    }
}

fn is_expected(command: &Command, callee: &Callee) -> bool {
    command.procedure().is_some_and(|procedure| {
        let given = procedure.parameters.list().iter().map(|it| it.default.as_ref());
        let is_same = |(given, expected): (Option<&Value>, &Option<&str>)| match (given, expected) {
            (Some(given), Some(expected)) => given == expected,
            _ => given.is_none() && expected.is_none(),
        };
        procedure.native().is_some_and(|it| std::ptr::eq(it, callee.native))
            && given.zip(callee.defaults).all(is_same)
    })
}

/// Whether a unit's built-ins are in place in a namespace, and none of its variables there is traced.
fn is_unwatched(frame: &Frame, namespace: &Rc<Namespace>, native: &Native) -> bool {
    let is_untraced = |&(kind, name): &(LinkKind, &str)| {
        let from = if kind == LinkKind::Global { frame.vm().global() } else { namespace };
        let cell = frame.find(&name.into(), Scope::Namespace(from), false);
        cell.ok().is_none_or(|cell| cell.borrow().is_untraced())
    };
    !namespace.replaced.get().overlaps(native.inlined) && native.shared.iter().all(is_untraced)
}
