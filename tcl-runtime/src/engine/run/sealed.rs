//! The borders of sealed code: procs and loops during which no other Tcl can run.
//!
//! Nothing can look at such code's frame, so its variables are [Rust locals](super::unshared), and a
//! call of another sealed proc is a Rust call that makes no frame. That holds only while each of
//! those procs is the one that the macro saw, and no variable is traced. Both are checked on the way
//! in, and if either is not so, the evaluator runs the proc or the loop.

use std::mem;
use std::rc::Rc;

use smallvec::SmallVec;
use tcl_syntax::stack;

use super::unshared::Unshared;
use super::{Bound, Raised, Run, Step};
use crate::engine::code::Code;
use crate::engine::code::native::{Callee, Native};
use crate::engine::frame::Running;
use crate::engine::namespace::Namespace;
use crate::engine::procedure::{Invocation, blame_proc, leave_abruptly};
use crate::engine::variable::{Held, State, VarCell};
use crate::engine::vm::too_deep;
use crate::engine::{Frame, Vm};
use crate::value::{Exception, Value};

/// How many more calls may nest.
pub type Room = u32;

/// How a sealed loop ended.
pub enum Looped {
    /// It came to its end.
    Finished,
    /// It left the proc with this result.
    Returned(Value),
    /// An exception from this site is waiting.
    Raised(usize),
    /// It did not start, and is for the evaluator to run.
    Declined,
}

/// A sealed loop, which is given its variables.
pub type SealedLoop = fn(&Run, Room, &mut [Unshared]) -> Looped;

impl Code {
    /// The room that this code's sealed parts have, if they may run.
    #[inline(always)]
    pub(crate) fn room(&self, vm: &Vm, namespace: &Rc<Namespace>) -> Option<Room> {
        let now = (vm.commands.epoch(), namespace.view());
        if self.library.has_callees() && self.library.checked.get() != now {
            self.check_callees(vm, namespace)?;
        }
        Some(vm.depth_limit.get().saturating_sub(vm.depth.get()))
    }

    #[inline(never)]
    fn check_callees(&self, vm: &Vm, namespace: &Rc<Namespace>) -> Option<()> {
        let now = (vm.commands.epoch(), namespace.view());
        let holds = self.library.refused.get() != now && callees_hold(vm, namespace, self.native?);
        if holds { &self.library.checked } else { &self.library.refused }.set(now);
        holds.then_some(())
    }
}

/// Whether each name that sealed code calls, however indirectly, means the proc that it expects.
fn callees_hold(vm: &Vm, namespace: &Rc<Namespace>, native: &'static Native) -> bool {
    let mut pending = vec![(Rc::clone(namespace), native)];
    let mut seen = foldhash::HashSet::default();
    while let Some((namespace, native)) = pending.pop() {
        if namespace.replaced.get().overlaps(native.inlined) {
            return false;
        }
        for Callee { name, native, defaults } in native.callees {
            let Some(command) = vm.find_command(&namespace, name) else { return false };
            let Some(procedure) = command.procedure() else { return false };
            let given = procedure.parameters.list().iter().map(|it| it.default.as_ref());
            if !procedure.native().is_some_and(|it| std::ptr::eq(it, *native))
                || !given
                    .map(|it| it.map(Value::to_string))
                    .eq(defaults.iter().map(|it| it.map(String::from)))
                || command.is_watched(vm)
            {
                return false;
            }
            if seen.insert(Rc::as_ptr(&command)) {
                pending.push((command.namespace(), native));
            }
        }
    }
    true
}

impl<'r> Run<'r> {
    /// A run of sealed code, in which nothing can be replaced. It makes no use of the frame's level.
    #[inline(always)]
    pub(crate) fn sealed(frame: &'r Frame<'r>, code: &'r Code) -> Run<'r> {
        Run { replaced: &frame.vm().nothing_replaced, ..Run::new(frame, code) }
    }

    /// This run, with the constants and the names of the sealed proc that has this number.
    #[inline]
    pub fn within(&self, number: usize, native: &'static Native) -> Run<'r> {
        Run { code: self.library.code(number, native, self.frame), ..*self }
    }

    /// Takes the step for a call, and gives the room within it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&self, room: Room) -> Step<Room> {
        if room == 0 || self.signal.is_raised() || stack::is_exhausted() {
            self.enter_near_a_limit(room)?;
        }
        Ok(room.wrapping_sub(1))
    }

    #[cold]
    #[inline(never)]
    fn enter_near_a_limit(&self, room: Room) -> Step<()> {
        self.tick()?;
        self.step(if room == 0 || stack::is_exhausted() { Err(too_deep()) } else { Ok(()) })
    }

    /// Makes a call on a new segment of stack.
    #[cold]
    #[inline(never)]
    pub fn on_more_stack(&self, call: &mut dyn FnMut() -> Step) -> Step {
        stack::guard(call)
    }

    /// Ends a sealed proc with the waiting exception, which came from the command at `site`.
    #[cold]
    #[inline(never)]
    pub fn abandon(&self, site: usize) -> Raised {
        self.frame.vm().abandoned_at.set(site);
        Raised(())
    }

    /// What the caller sees of a call that was abandoned. Its words are those that are `spelt`,
    /// with the `values` and then the items of `rest` in the gaps.
    #[cold]
    #[inline(never)]
    pub fn unwind(&self, spelt: &[Option<&str>], values: &[&Value], rest: Option<&Value>) -> Step {
        let rest = rest.and_then(|rest| rest.list().ok()).unwrap_or_default();
        let mut values = values.iter().copied().chain(rest).cloned();
        let word = |text: &Option<&str>| text.map(Value::from).or_else(|| values.next());
        let words: Vec<Value> = spelt.iter().filter_map(word).collect();
        let blame = &|error: Exception| blame_proc(error, &words);
        self.leave(&Invocation::of_proc(self.frame.namespace(), &words, blame))
    }

    /// Gives an abandoned proc a frame for a moment, so that its exception leaves as any other's.
    #[cold]
    pub(crate) fn leave(&self, how: &Invocation) -> Step {
        let frame = self.frame.push(how.call, None, Running::Body(self.code));
        let exception = Run::new(&frame, self.code).log(frame.vm().abandoned_at.get());
        self.step(leave_abruptly(exception, how.blame))
    }

    /// Moves `variables` out of their slots and cells, runs a loop on them, and moves them back.
    #[inline(never)]
    pub fn sealed_loop(&self, variables: &[Bound], body: SealedLoop) -> Looped {
        let room = self.code.room(self.frame.vm(), self.frame.namespace());
        let Some(room) = room.filter(|_| !self.is_stale()) else { return Looped::Declined };
        let mut cells = SmallVec::<[(usize, Option<VarCell>); 8]>::new();
        for (at, variable) in variables.iter().enumerate() {
            if !variable.0.has_no_cell() {
                cells.push((at, self.cell(*variable, false).ok()));
            }
        }
        if !cells.is_empty() && !self.may_move(variables, &cells) {
            return Looped::Declined;
        }
        let mut locals = SmallVec::<[Unshared; 16]>::new();
        for Bound(slot, _) in variables {
            let held = if slot.has_no_cell() { slot.replace(Held::Unset) } else { Held::Unset };
            locals.push(Unshared::holding(held));
        }
        for (at, cell) in &cells {
            locals[*at] = Unshared::holding(cell.as_ref().map_or(Held::Unset, move_out));
        }
        let looped = body(&Run::sealed(self.frame, self.code), room, &mut locals);
        for (at, cell) in cells {
            self.move_back(variables[at], cell, locals[at].take().into_held());
        }
        for (Bound(slot, _), local) in variables.iter().zip(&mut locals) {
            if local.is_set() {
                slot.replace(local.take().into_held());
            }
        }
        looped
    }

    /// Whether no trace can fire on these cells, and none can be reached by two names. A variable
    /// that has no cell yet must be sure to get one.
    fn may_move(&self, variables: &[Bound], cells: &[(usize, Option<VarCell>)]) -> bool {
        let existing = || cells.iter().filter_map(|(_, cell)| cell.as_ref());
        let has_array = existing().any(|cell| cell.borrow().array().is_some());
        cells.iter().all(|(at, cell)| {
            let Some(cell) = cell else {
                return !self.code.layout.qualified().contains(&variables[*at].1);
            };
            let var = cell.borrow();
            var.is_untraced()
                && !(var.owner.is_array() && (has_array || !var.is_set()))
                && existing().filter(|other| Rc::ptr_eq(other, cell)).count() == 1
        })
    }

    fn move_back(&self, variable: Bound, cell: Option<VarCell>, held: Held) {
        let state = match held {
            Held::Value(value) => State::Scalar(value),
            Held::Own(own) => mem::take(&mut own.borrow_mut().state),
            _ => return,
        };
        if let Some(cell) = cell.or_else(|| self.cell(variable, true).ok()) {
            cell.borrow_mut().adopt(state);
        }
    }
}

/// What a loop holds of a cell. An array stays where it is.
fn move_out(cell: &VarCell) -> Held {
    match &mut cell.borrow_mut().state {
        State::Scalar(value) => Held::Value(mem::take(value)),
        State::Unset => Held::Unset,
        _ => Held::Link(Rc::clone(cell)),
    }
}
