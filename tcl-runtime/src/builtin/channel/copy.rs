//! `fcopy`, at once or from the event loop.

use std::cell::Cell;
use std::rc::Rc;

use super::find_for;
use crate::engine::Frame;
use crate::system::channel::{Channel, Direction, Wait};
use crate::system::encoding::Encoding;
use crate::system::event::Reaction;
use crate::system::family;
use crate::text::option::choose;
use crate::value::{Outcome, Value, error};

/// How much one step copies.
const CHUNK: usize = 64 * 1024;

#[derive(Clone, Copy)]
enum Switch {
    Size,
    Command,
}

/// A copy in progress.
struct Transfer {
    source: Rc<Channel>,
    target: Rc<Channel>,
    limit: usize,
    copied: Cell<usize>,
}

pub(super) fn copy(frame: &Frame, args: &[Value]) -> Outcome {
    let source = find_for(frame, &args[0], Direction::Read)?;
    let target = find_for(frame, &args[1], Direction::Write)?;
    let (mut limit, mut callback) = (usize::MAX, None);
    for [name, value] in args[2..].as_chunks().0 {
        match choose(name, "option", &[("-size", Switch::Size), ("-command", Switch::Command)])? {
            Switch::Size => limit = usize::try_from(value.int()?).unwrap_or(usize::MAX),
            Switch::Command => callback = Some(value.clone()),
        }
    }
    let queue = &family(frame.vm()).events;
    if let Some(Reaction::Native(_)) = queue.reaction(frame.vm(), &source, Direction::Read) {
        return Err(error!("channel \"{}\" is busy", source.name));
    }
    let transfer = Transfer { source: source.clone(), target, limit, copied: Cell::new(0) };
    let Some(callback) = callback else {
        while !transfer.step(frame, Wait::UntilReady)? {}
        return Ok(transfer.copied.get().into());
    };
    let job = Rc::new(move |top: &Frame| transfer.step_in_background(top, &callback));
    queue.set_reaction(frame, &source, Direction::Read, Some(Reaction::Native(job)));
    Ok(Value::EMPTY)
}

impl Transfer {
    /// Copies one chunk, and says whether it was the last.
    fn step(&self, frame: &Frame, wait: Wait) -> Outcome<bool> {
        let (from, to) = match (self.source.encoding(), self.target.encoding()) {
            (from, to) if from.name == to.name && from.unit() == 1 => {
                (Encoding::BINARY, Encoding::BINARY)
            }
            different => different,
        };
        let chunk =
            self.source.read_as(frame, from, CHUNK.min(self.limit - self.copied.get()), wait)?;
        self.target.write_as(frame, to, &chunk, "")?;
        self.target.flush(frame)?;
        let length = if from.is_binary() { chunk.bytes().len() } else { chunk.char_count() };
        self.copied.set(self.limit.min(self.copied.get() + length));
        Ok(self.copied.get() == self.limit || self.source.is_at_end())
    }

    fn step_in_background(&self, top: &Frame, callback: &Value) -> Outcome<()> {
        let failure = match self.step(top, Wait::Never) {
            Ok(false) => return Ok(()),
            Ok(true) => None,
            Err(error) if error.is_error() => Some(error.value().clone()),
            Err(halt) => return Err(halt),
        };
        family(top.vm()).events.set_reaction(top, &self.source, Direction::Read, None);
        let words =
            callback.list()?.iter().cloned().chain([self.copied.get().into()]).chain(failure);
        top.eval(&words.collect()).map(drop)
    }
}
