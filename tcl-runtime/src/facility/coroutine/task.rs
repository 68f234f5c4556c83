//! A whole run on a stack of its own, which a command can pause from any depth.
//!
//! Unlike after `yield`, no other Tcl goes on meanwhile. So a run can pause where a coroutine
//! cannot yield, and only what belongs to the thread has to be put aside.

use std::iter::successors;
use std::mem;

use corosensei::Coroutine;
use tcl_syntax::stack::Context;

use super::command;
use super::request::Request;
use super::stacks::{self, StackRecord};
use crate::engine::Frame;
use crate::engine::frame::Entry;
use crate::engine::pin::PINNED;
use crate::facility::child;
use crate::limit::running::{self, Saved};
use crate::value::Outcome;

type Yielder = corosensei::Yielder<(), ()>;

/// Work that gives a `T`, and may [`pause`] on the way.
pub(crate) struct Task<T: 'static> {
    /// `None` once it has ended.
    fiber: Option<(Coroutine<(), (), T>, StackRecord)>,
    running: Saved,
    pinned: bool,
}

impl<T> Task<T> {
    /// Prepares `work`, whose first frame must be made with the entry that it is given.
    pub(crate) fn new(work: impl FnOnce(&Entry) -> T + 'static) -> Outcome<Task<T>> {
        let (stack, record) = stacks::take()?;
        let fiber = Coroutine::with_stack(stack, |yielder: &Yielder, ()| {
            stacks::enter_context();
            work(&Entry { coroutine: Some(yielder), ..Entry::default() })
        });
        Ok(Task { fiber: Some((fiber, record)), running: Saved::default(), pinned: false })
    }

    /// Runs it until it pauses, or ends with its result.
    pub(crate) fn resume(&mut self) -> Option<T> {
        let (mut fiber, record) = self.fiber.take()?;
        let (context, pinned) = (Context::current(), PINNED.replace(self.pinned));
        let outer = running::swap(mem::take(&mut self.running));
        let result = fiber.resume(()).as_return();
        self.running = running::swap(outer);
        self.pinned = PINNED.replace(pinned);
        context.enter();
        match result {
            Some(_) => stacks::give_back(fiber.into_stack(), record),
            None => self.fiber = Some((fiber, record)),
        }
        result
    }

    /// Whether it has started and not ended.
    pub(crate) fn is_paused(&self) -> bool {
        self.fiber.as_ref().is_some_and(|(fiber, _)| fiber.started())
    }
}

/// Pauses the task that `frame` runs in until that is resumed. Without a task it does nothing.
///
/// The way out leads through other interpreters' visits, and through coroutines: each asks the
/// frame that resumed it to pause in turn.
pub(crate) fn pause(frame: &Frame) -> Outcome<()> {
    let mut entries = successors(child::entry(frame), |entry| child::entry(entry.outer?));
    let Some(yielder) = entries.find_map(|entry| entry.coroutine) else { return Ok(()) };
    if let Some(coroutine) = yielder.downcast_ref::<command::Yielder>() {
        return command::suspend(coroutine, Some(Box::new(Request::Pause))).map(drop);
    }
    stacks::check_reserve()?;
    let context = Context::current();
    yielder.downcast_ref::<Yielder>().inspect(|task| task.suspend(()));
    context.enter();
    Ok(())
}
