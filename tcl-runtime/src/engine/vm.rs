//! The state of one interpreter.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use tcl_syntax::lower::Inlined;
use tcl_syntax::stack;

use crate::engine::Frame;
use crate::engine::command::{Command, Commands};
use crate::engine::frame::Entry;
use crate::engine::hooks::Hooks;
use crate::engine::namespace::Namespace;
use crate::limit::budget::{Budget, Signal};
use crate::value::exception::Halt;
use crate::value::{self, Exception, Outcome, error, size};

/// How deep commands may nest unless the host or `interp recursionlimit` says otherwise.
const DEFAULT_DEPTH_LIMIT: u32 = 1000;

/// Everything that outlives a call: namespaces, commands, limits, and each command family's state.
pub(crate) struct Vm {
    global: Rc<Namespace>,
    pub(crate) commands: Commands,
    pub(crate) hooks: &'static Hooks,
    pub(crate) budget: Rc<Budget>,
    /// The budget's, which every call looks at.
    signal: Arc<Signal>,
    /// The command behind every handle on a Rust object. It finds the object from its first word.
    pub(crate) handles: RefCell<Option<Rc<Command>>>,
    /// How many commands are in progress.
    pub(crate) depth: Cell<u32>,
    pub(crate) depth_limit: Cell<u32>,
    /// The exception of a step that has failed, until its code takes it.
    pub(crate) raised: Cell<Option<Exception>>,
    /// The site at which a sealed proc has just failed.
    pub(crate) abandoned_at: Cell<usize>,
    /// What sealed code sees in place of a namespace's set of replaced built-ins.
    pub(crate) nothing_replaced: Cell<Inlined>,
    /// What a coroutine has just yielded or returned, until its caller takes it.
    #[cfg(coroutines)]
    pub(crate) yielded: Cell<value::Value>,
    /// How many namespaces are deleted but still have frames.
    pub(crate) dying_namespaces: Cell<u32>,
    /// Which of the hooks' globals have been made, as bits.
    made_globals: Cell<u32>,
    safe: Cell<bool>,
    states: RefCell<Vec<(TypeId, Rc<dyn Any>)>>,
    this: Weak<Vm>,
    /// Last, so that it is dropped after every value above.
    _spares: Spares,
}

/// Makes the thread give back the memory that an interpreter's values left behind.
struct Spares;

impl Drop for Spares {
    fn drop(&mut self) {
        value::forget_spares();
    }
}

impl Vm {
    /// An interpreter with all the built-in commands, or only the safe ones.
    pub(crate) fn new(hooks: &'static Hooks, safe: bool, budget: Rc<Budget>) -> Rc<Vm> {
        let vm = Rc::new_cyclic(|this| Vm {
            global: Namespace::global(),
            commands: Commands::new(),
            hooks,
            signal: Arc::clone(budget.signal()),
            budget,
            handles: RefCell::default(),
            depth: Cell::new(0),
            depth_limit: Cell::new(DEFAULT_DEPTH_LIMIT),
            raised: Cell::new(None),
            abandoned_at: Cell::new(0),
            nothing_replaced: Cell::default(),
            #[cfg(coroutines)]
            yielded: Cell::default(),
            dying_namespaces: Cell::new(0),
            made_globals: Cell::new(0),
            safe: Cell::new(safe),
            states: RefCell::default(),
            this: Weak::clone(this),
            _spares: Spares,
        });
        (hooks.install)(&vm);
        vm
    }

    /// Another handle on this interpreter.
    pub(crate) fn handle(&self) -> Weak<Vm> {
        Weak::clone(&self.this)
    }

    #[inline]
    pub(crate) fn global(&self) -> &Rc<Namespace> {
        &self.global
    }

    #[inline(always)]
    pub(crate) fn signal(&self) -> &Signal {
        &self.signal
    }

    pub(crate) fn is_safe(&self) -> bool {
        self.safe.get()
    }

    /// `interp marktrusted`.
    pub(crate) fn mark_trusted(&self) {
        self.safe.set(false);
    }

    #[inline]
    pub(crate) fn has_dying_namespaces(&self) -> bool {
        self.dying_namespaces.get() > 0
    }

    /// Runs `work` at level `#0`.
    pub(crate) fn enter<T>(&self, work: impl FnOnce(&Frame) -> T) -> T {
        stack::guard(|| work(&Frame::top(self, &Entry::default())))
    }

    /// Concludes a run for the host: a `return` gives its result, a stray jump is an error, and an
    /// error is recorded in `errorInfo` and `errorCode`.
    pub(crate) fn conclude(&self, frame: &Frame, outcome: Outcome) -> Outcome {
        let outcome = size::checked(outcome).or_else(Exception::leave_script);
        let missed = if self.depth.get() == 0 { self.budget.settle() } else { None };
        match (outcome, missed) {
            (Err(error), _) if error.halted().is_some() => Err(error),
            (_, Some(halt)) => Err(Exception::halt(halt)),
            (outcome, None) => outcome.inspect_err(|error| frame.record_error(error)),
        }
    }

    /// The interpreter's one `T`, made on first use.
    pub(crate) fn state<T: Default + 'static>(&self) -> Rc<T> {
        self.existing_state().unwrap_or_else(|| {
            let state = Rc::new(T::default());
            self.states.borrow_mut().push((TypeId::of::<T>(), state.clone()));
            state
        })
    }

    /// The interpreter's one `T`, if it has been made.
    pub(crate) fn existing_state<T: 'static>(&self) -> Option<Rc<T>> {
        let states = self.states.borrow();
        let (_, state) = states.iter().find(|(id, _)| *id == TypeId::of::<T>())?;
        Rc::clone(state).downcast().ok()
    }

    /// Takes one step of the budget.
    #[inline]
    pub(crate) fn tick(&self) -> Outcome<()> {
        if self.signal.is_raised() { self.attend() } else { Ok(()) }
    }

    #[cold]
    fn attend(&self) -> Outcome<()> {
        self.budget.take_step()?;
        if self.budget.is_observed() { (self.hooks.consult_meters)(self, true) } else { Ok(()) }
    }

    /// Checks the deadlines and cancellation now, for a command that has been waiting.
    pub(crate) fn poll(&self) -> Outcome<()> {
        self.budget.poll()?;
        if self.budget.is_observed() { (self.hooks.consult_meters)(self, false) } else { Ok(()) }
    }

    /// Discards an outcome that Tcl ignores. A halt is raised again at the next step.
    pub(crate) fn ignore<T>(&self, outcome: Outcome<T>) {
        match outcome.err().and_then(|exception| exception.halted()) {
            None | Some(Halt::Unwind | Halt::Confined) => {}
            Some(halt) => self.budget.insist(halt),
        }
    }

    /// Runs a command as one step, one level of nesting deeper.
    #[inline]
    pub(crate) fn nested(&self, command: impl FnOnce() -> Outcome) -> Outcome {
        self.tick()?;
        self.deeper(command)
    }

    /// Runs a command one level of nesting deeper, with room on the stack.
    #[inline(always)]
    pub(crate) fn deeper(&self, command: impl FnOnce() -> Outcome) -> Outcome {
        let depth = self.depth.get();
        if depth >= self.depth_limit.get() || stack::is_exhausted() {
            return Err(too_deep());
        }
        self.depth.set(depth + 1);
        let outcome = stack::guard(command);
        // A coroutine may have been resumed at another depth meanwhile.
        self.depth.set(self.depth.get() - 1);
        outcome
    }

    /// Frees everything, without running Tcl. Commands and namespaces refer to each other, so
    /// dropping alone would not.
    pub(crate) fn shut_down(&self) {
        self.made_globals.set(u32::MAX);
        self.handles.take();
        drop(self.states.take());
        self.global.subtree().iter().for_each(|namespace| namespace.dismantle());
        self.commands.hidden.take().values().for_each(|command| command.dismantle());
        drop(self.states.take());
    }
}

#[cold]
pub(crate) fn too_deep() -> Exception {
    error!("too many nested evaluations (infinite loop?)").with_code(["TCL", "LIMIT", "STACK"])
}

impl Frame<'_> {
    /// Makes the predefined global variable of that name, or all of them, unless that was done
    /// before. Says whether any was made.
    pub(crate) fn make_deferred_global(&self, wanted: Option<&str>) -> bool {
        let made = &self.vm().made_globals;
        let before = made.get();
        for (index, (name, make)) in self.vm().hooks.globals.iter().enumerate() {
            if made.get() & (1 << index) == 0 && wanted.is_none_or(|wanted| wanted == *name) {
                made.set(made.get() | 1 << index);
                make(self.global());
            }
        }
        made.get() != before
    }
}
