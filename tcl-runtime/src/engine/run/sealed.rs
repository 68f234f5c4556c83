//! The borders of sealed code: procs and loops during which no other Tcl can run.
//!
//! Nothing can look at such code's frame, so its variables are [Rust locals](super::unshared), and a
//! call of another sealed proc is a Rust call that makes no frame. That holds only while each of
//! those procs is the one that the macro saw, and no variable is traced. Both are
//! [checked](Code::room) on the way in, and if either is not so, the evaluator runs the proc or loop.

use std::mem;
use std::rc::Rc;

use smallvec::SmallVec;
use tcl_syntax::stack;

use super::computed::whole_name;
use super::unshared::Unshared;
use super::{Bound, Raised, Run, Step};
use crate::engine::Frame;
use crate::engine::code::Code;
use crate::engine::code::native::Native;
use crate::engine::frame::Running;
use crate::engine::procedure::{Invocation, blame_proc, leave_abruptly};
use crate::engine::variable::{Held, State, VarCell};
use crate::engine::vm::too_deep;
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

/// A sealed loop, which is given the variables that were moved and those that stay in their slots.
pub type SealedLoop = fn(&Run, Room, &mut [Unshared], &[Bound]) -> Looped;

/// A word of a direct call, for its stack trace.
pub enum Word<'w> {
    /// It is this literal.
    Text(&'w str),
    /// It is the next of the values that the callee was given.
    Given,
    /// It names an element of this array, with these parts of a key.
    Element(&'w str, &'w [Value]),
}

/// The variables of a loop that others may share, by their places, with their cells if they have any.
type Cells = SmallVec<[(usize, Option<VarCell>); 8]>;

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

    /// What the caller sees of a call that was abandoned. The callee was given the `values`, and
    /// then the items of `rest`.
    #[cold]
    #[inline(never)]
    pub fn unwind(&self, spelt: &[Word], values: &[Value], rest: Option<&Value>) -> Step {
        let rest = rest.and_then(|rest| rest.list().ok()).unwrap_or_default();
        let mut values = values.iter().chain(rest).cloned();
        let word = |word: &Word| match *word {
            Word::Text(text) => Some(text.into()),
            Word::Given => values.next(),
            Word::Element(array, key) => whole_name(None, &array.into(), key).ok(),
        };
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

    /// Moves variables out of their slots and cells into `locals`, runs a loop on them, and moves them
    /// back. A loop that reaches a namespace's variables by other ways has some `staying`.
    #[inline(never)]
    pub fn sealed_loop(
        &self,
        moved: &[Bound],
        locals: &mut [Unshared],
        staying: Option<&[Bound]>,
        body: SealedLoop,
    ) -> Looped {
        let room = self.code.room(self.frame, self.frame.namespace());
        let Some(room) = room.filter(|_| !self.is_stale()) else { return Looped::Declined };
        let mut cells = Cells::new();
        for (at, variable) in moved.iter().enumerate().filter(|(_, it)| !it.0.is_private()) {
            cells.push((at, self.cell(*variable, false).ok()));
        }
        if (!cells.is_empty() || staying.is_some()) && !self.may_move(moved, &cells, staying) {
            return Looped::Declined;
        }
        let mut shared = cells.iter().peekable();
        for (at, (Bound(slot, _), local)) in moved.iter().zip(&mut *locals).enumerate() {
            *local = Unshared::holding(match shared.next_if(|it| it.0 == at) {
                Some((_, cell)) => cell.as_ref().map_or(Held::Unset, move_out),
                None => slot.replace(Held::Unset),
            });
        }
        let run = Run::sealed(self.frame, self.code);
        let looped = body(&run, room, locals, staying.unwrap_or_default());
        for (at, cell) in &mut cells {
            self.move_back(moved[*at], cell.take(), locals[*at].take().into_held());
        }
        for (Bound(slot, _), local) in moved.iter().zip(locals).filter(|it| it.1.is_set()) {
            slot.fill(local.take().into_held());
        }
        looped
    }

    /// Whether no trace can fire on these variables, and none that is moved can be reached by another
    /// name. One that has no cell yet must be sure to get one.
    fn may_move(&self, moved: &[Bound], cells: &Cells, staying: Option<&[Bound]>) -> bool {
        let with_cells = staying.unwrap_or_default().iter().filter(|it| !it.0.has_no_cell());
        let others: SmallVec<[_; 8]> =
            with_cells.filter_map(|it| self.cell(*it, false).ok()).collect();
        let existing = || cells.iter().filter_map(|(_, cell)| cell.as_ref()).chain(&others);
        let has_array = || {
            existing().any(|cell| cell.borrow().array().is_some())
                || moved.iter().any(|it| it.0.is_private() && !it.0.has_no_cell())
        };
        let is_apart = |cell: &VarCell| {
            let var = cell.borrow();
            var.is_untraced() && !(var.owner.is_array() && (has_array() || !var.is_set()))
        };
        others.iter().all(is_apart)
            && cells.iter().all(|(at, cell)| match cell {
                Some(cell) => {
                    is_apart(cell)
                        && (staying.is_none() || cell.borrow().owner.is_local())
                        && existing().filter(|other| Rc::ptr_eq(other, cell)).count() == 1
                }
                None => !self.code.layout.qualified().contains(&moved[*at].1),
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
