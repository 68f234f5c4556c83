//! The guards around closed code: procs and loops that the macro found to compute only with numbers.
//!
//! Closed code keeps its variables in Rust locals and calls other closed procs directly. It may run
//! only while no built-in that it uses has been replaced, each proc that it calls is the one that it
//! was compiled with, no variable is traced or known by two names, and no budget counts its steps.

use std::cell::Cell;
use std::rc::Rc;

use tcl_syntax::lower::Local;
use tcl_syntax::stack;

use super::{Run, Step};
use crate::engine::Vm;
use crate::engine::code::Code;
use crate::engine::code::native::Native;
use crate::engine::namespace::Namespace;
use crate::engine::variable::{Held, State, VarCell};
use crate::limit::budget::Signal;
use crate::value::math::small::Number;
use crate::value::{self, Outcome, Value};

/// The function by which a closed proc is called.
pub type Entry = fn(Limits, &[Value]) -> Option<Number>;

/// What closed code must still watch for.
#[derive(Clone, Copy)]
pub struct Limits<'l> {
    signal: &'l Signal,
    /// How many more calls may nest.
    room: u32,
}

/// What came of running a loop in its closed form.
pub enum Turns {
    /// The loop is over.
    Finished,
    /// It left the proc with this result.
    Returned(Value),
    /// The next turn is for the general form.
    Declined,
}

/// Keeps code that often gives up from being tried often: each failure doubles the pause.
#[derive(Default)]
pub struct Patience {
    pause: Cell<u32>,
    left: Cell<u32>,
}

impl Limits<'_> {
    /// The limits within a call.
    #[inline]
    pub fn enter(self) -> Option<Self> {
        let room = self.room.checked_sub(1)?;
        (!stack::is_low()).then_some(Limits { room, ..self })
    }

    /// Ticks before each call but a proc's first. A chain of first calls ends at the depth limit.
    #[inline]
    pub fn pace(self, has_called: &mut bool) -> Option<()> {
        if std::mem::replace(has_called, true) { self.tick() } else { Some(()) }
    }

    /// Gives up if the script has been cancelled.
    #[inline]
    pub fn tick(self) -> Option<()> {
        (!self.signal.is_raised()).then_some(())
    }
}

impl Turns {
    /// What a loop reports, from whether it came to its end and what it returned.
    #[inline]
    pub fn new(is_over: bool, returned: Option<Number>) -> Turns {
        match returned {
            Some(result) => Turns::Returned(result.into()),
            None if is_over => Turns::Finished,
            None => Turns::Declined,
        }
    }
}

impl Patience {
    #[inline]
    fn attempt<T>(&self, closed: impl FnOnce() -> Option<T>) -> Option<T> {
        if let Some(left) = self.left.get().checked_sub(1) {
            self.left.set(left);
            return None;
        }
        let result = closed();
        self.left.set(if result.is_some() { 0 } else { self.pause.get() });
        self.pause.set(if result.is_some() { 0 } else { (2 * self.pause.get() + 1).min(1 << 16) });
        result
    }
}

impl Code {
    /// Calls a proc in its closed form, which has no frame. The call is already counted in the depth.
    #[inline(never)]
    pub(crate) fn call_closed(
        &self,
        vm: &Vm,
        namespace: &Rc<Namespace>,
        args: &[Value],
    ) -> Option<Value> {
        let entry = self.closed?;
        self.patience.attempt(|| {
            let limits = self.limits(vm, namespace)?;
            entry(Limits { room: limits.room.saturating_add(1), ..limits }, args).map(Value::from)
        })
    }

    /// The limits for this code's closed parts, if they may run.
    #[inline]
    fn limits<'v>(&self, vm: &'v Vm, namespace: &Rc<Namespace>) -> Option<Limits<'v>> {
        let now = (vm.commands.epoch(), namespace.id());
        if self.callees_checked.get() != now {
            callees_hold(vm, namespace, self.native()?).then_some(())?;
            self.callees_checked.set(now);
        }
        // With `tcl_precision` set, a double's spelling is no longer the one that it was read from.
        let is_usual = value::precision() == 0 && vm.commands.stepper.borrow().is_none();
        let room = vm.depth_limit.get().saturating_sub(vm.depth.get());
        let signal = vm.budget.signal();
        (is_usual && !signal.is_raised()).then(|| Limits { signal, room })
    }
}

/// Whether each name that closed code calls, however indirectly, means the proc that it expects.
#[inline(never)]
fn callees_hold(vm: &Vm, namespace: &Rc<Namespace>, native: &'static Native) -> bool {
    let mut pending = vec![(Rc::clone(namespace), native)];
    let mut seen = foldhash::HashSet::default();
    while let Some((namespace, native)) = pending.pop() {
        if namespace.replaced.get().overlaps(native.inlined) {
            return false;
        }
        for &(name, expected) in native.callees {
            let Some(command) = vm.find_command(&namespace, name) else { return false };
            let found = command.procedure().and_then(|procedure| procedure.native());
            if !found.is_some_and(|it| std::ptr::eq(it, expected))
                || command.observer.borrow().is_some()
            {
                return false;
            }
            if seen.insert(Rc::as_ptr(&command)) {
                pending.push((command.namespace(), expected));
            }
        }
    }
    true
}

impl Run<'_> {
    /// Runs turns of a loop in its closed form, if it may.
    pub fn closed_loop(&self, patience: &Patience, turns: fn(&Run, Limits) -> Turns) -> Turns {
        let ended = patience.attempt(|| {
            let limits = self.code.limits(self.frame.vm(), self.frame.namespace())?;
            Some(turns(self, limits)).filter(|turns| !matches!(turns, Turns::Declined))
        });
        ended.unwrap_or(Turns::Declined)
    }

    /// The numbers that these variables hold, unless one of them cannot be kept in a Rust local.
    #[inline]
    pub fn load<const N: usize>(&self, locals: [Local; N]) -> Option<[Option<Number>; N]> {
        let mut numbers = [None; N];
        self.load_into(&locals, &mut numbers).map(|()| numbers)
    }

    /// Writes back the variables that [`Run::load`] read.
    pub fn save(&self, locals: &[Local], numbers: &[Option<Number>]) {
        for (local, number) in locals.iter().zip(numbers) {
            // `load` has made sure that this cannot fail.
            let _: Option<Step<()>> = number.map(|it| self.store(self.bind(*local), it.into()));
        }
    }

    fn load_into(&self, locals: &[Local], numbers: &mut [Option<Number>]) -> Option<()> {
        let mut cells = smallvec::SmallVec::<[VarCell; 8]>::new();
        for (local, number) in locals.iter().zip(numbers) {
            match self.bind(*local).0.held() {
                Held::Value(value) => *number = Number::of(&value),
                Held::Unset => {}
                _ => {
                    let Some(cell) = self.existing_cell(*local)? else { continue };
                    if cells.iter().any(|other| Rc::ptr_eq(other, &cell)) {
                        return None;
                    }
                    match &cell.borrow().untouched()? {
                        State::Scalar(value) => *number = Number::of(value),
                        State::Unset => {}
                        _ => return None,
                    }
                    cells.push(cell);
                }
            }
        }
        Some(())
    }

    /// A variable's cell, or `Some(None)` if it has none yet and can surely be given one.
    fn existing_cell(&self, local: Local) -> Option<Option<VarCell>> {
        let cell = self.cell(self.bind(local), false).ok();
        (cell.is_some() || !self.code.layout.qualified().contains(&local.0)).then_some(cell)
    }
}

impl Number {
    /// The number that a value spells in the usual way.
    #[inline]
    pub fn of(value: &Value) -> Option<Number> {
        value.small_number().or_else(|| value.spelt_double())
    }

    /// Gives up.
    #[inline]
    pub fn none() -> Option<Number> {
        None
    }

    /// What `incr` makes of it.
    #[inline]
    pub fn incr(self, amount: Number) -> Option<Number> {
        let (Number::Int(int), Number::Int(amount)) = (self, amount) else { return None };
        int.checked_add(amount).map(Number::Int)
    }

    /// Applies a [`math_function`].
    #[inline]
    pub fn apply<const N: usize>(
        function: Option<fn(&[Value]) -> Outcome>,
        args: [Number; N],
    ) -> Option<Number> {
        function?(&args.map(Value::from)).ok()?.small_number()
    }
}

impl Value {
    /// The double whose usual spelling is this value's text.
    #[inline(never)]
    fn spelt_double(&self) -> Option<Number> {
        struct Spelt(Option<f64>);
        // Looking at a list or a long text here would cost more than the closed form saves.
        let text = self.existing_text().filter(|text| text.len() <= 24)?;
        self.cached(|| Spelt(tcl_syntax::lower::canonical_double(text))).0.map(Number::real)
    }
}
