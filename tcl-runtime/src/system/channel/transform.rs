//! Tcl commands that rework the bytes between a channel and its device: `chan push`.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{ErrorKind, SeekFrom};
use std::rc::Rc;

use tcl_syntax::stack;

use super::handler::{Handler, Protocol};
use super::{Access, Channel, Device, Direction, Fault, Wait, table};
use crate::engine::Frame;
use crate::value::{Outcome, Value, error};

const PROTOCOL: Protocol = Protocol {
    known: &["clear", "drain", "finalize", "flush", "initialize", "limit?", "read", "write"],
    required: &["initialize", "finalize"],
};

/// How many transformations one channel may have. Each is a level of recursion.
const TALLEST_STACK: usize = 64;

/// A device on top of another.
struct Transform {
    handler: Handler,
    below: Rc<dyn Device>,
    /// What the channel allowed before.
    access: Access,
    /// What the channel had read ahead before, which has not been transformed yet.
    backlog: RefCell<Vec<u8>>,
    drained: Cell<bool>,
}

fn as_transform(device: Rc<dyn Device>) -> Option<Rc<Transform>> {
    (device as Rc<dyn Any>).downcast().ok()
}

impl Channel {
    /// The devices from the top of the stack down.
    fn devices(&self) -> impl Iterator<Item = Rc<dyn Device>> {
        std::iter::successors(Some(self.device()), |device| {
            Some(as_transform(device.clone())?.below.clone())
        })
    }

    /// The device under any transformations.
    pub(crate) fn base_device(&self) -> Rc<dyn Device> {
        self.devices().last().unwrap_or_else(|| self.device())
    }

    /// Adds a transformation.
    pub(crate) fn push(&self, frame: &Frame, prefix: &Value) -> Outcome<()> {
        if self.devices().count() > TALLEST_STACK {
            return Err(error!("too many transformations on channel \"{}\"", self.name));
        }
        let handler = Handler::new(frame.vm(), prefix, table::new_handle(frame.vm(), "rt"))?;
        handler.initialize(frame, &PROTOCOL, self.access.get().unwrap_or(Access::Both))?;
        self.flush_waiting(frame, Wait::UntilReady)?;
        let handles = |direction| self.allows(direction) && handler.has(Direction::verb(direction));
        let access = Access::of(handles(Direction::Read), handles(Direction::Write));
        let (Some(access), Some(before)) = (access, self.access.get()) else {
            return Err(handler.complaint("makes the channel inaccessible"));
        };
        handler.require_pair("drain", "read")?;
        handler.require_pair("flush", "write")?;
        let backlog = self.input.borrow().unread().to_vec().into();
        self.input.borrow_mut().discard();
        let (below, drained) = (self.device(), Cell::new(false));
        self.device.replace(Rc::new(Transform {
            handler,
            below,
            access: before,
            backlog,
            drained,
        }));
        self.access.set(Some(access));
        Ok(())
    }

    /// Removes the top transformation, and says whether there was one.
    pub(crate) fn pop(&self, frame: &Frame) -> Outcome<bool> {
        let Some(transform) = as_transform(self.device()) else { return Ok(false) };
        self.flush_waiting(frame, Wait::UntilReady)?;
        self.device.replace(transform.below.clone());
        self.access.set(self.access.get().and(Some(transform.access)));
        self.input.borrow_mut().discard();
        self.input.borrow_mut().add(&transform.backlog.take());
        transform.retire(frame).map(|()| true)
    }
}

impl Transform {
    /// Calls a method that has no arguments, if the handler has it.
    fn ask(&self, frame: &Frame, method: &str) -> Outcome {
        if self.handler.has(method) {
            self.handler.call(frame, method, &[])
        } else {
            Ok(Value::EMPTY)
        }
    }

    fn pass_down(&self, frame: &Frame, data: &Value) -> Result<(), Fault> {
        let (bytes, mut sent) = (data.bytes(), 0);
        while sent < bytes.len() {
            sent +=
                match stack::guard(|| self.below.write(frame, &bytes[sent..], Wait::UntilReady))? {
                    0 => return Err(ErrorKind::WriteZero.into()),
                    count => count,
                };
        }
        Ok(())
    }

    fn retire(&self, frame: &Frame) -> Outcome<()> {
        let finish = || {
            if !self.drained.replace(true) && self.access.allows(Direction::Read) {
                self.ask(frame, "drain")?;
            }
            if self.access.allows(Direction::Write) {
                self.pass_down(frame, &self.ask(frame, "flush")?)?;
            }
            Ok(())
        };
        let finished =
            finish().map_err(|fault: Fault| fault.worded("error flushing transformation"));
        self.ask(frame, "finalize").and(finished)
    }
}

impl Device for Transform {
    fn read(&self, frame: &Frame, size: usize, wait: Wait) -> Result<Vec<u8>, Fault> {
        loop {
            let limit = self.ask(frame, "limit?")?.int().ok().and_then(|n| usize::try_from(n).ok());
            let size = limit.map_or(size, |limit| limit.min(size));
            let backlog = self.backlog.borrow().len();
            let raw = match (size, backlog) {
                (0, _) => return Ok(Vec::new()),
                (_, 0) => stack::guard(|| self.below.read(frame, size, wait))?,
                _ => self.backlog.borrow_mut().drain(..size.min(backlog)).collect(),
            };
            if raw.is_empty() {
                let rest = if self.drained.replace(true) {
                    Value::EMPTY
                } else {
                    self.ask(frame, "drain")?
                };
                return Ok(rest.bytes().into_owned());
            }
            self.drained.set(false);
            let cooked = self.handler.transfer(frame, "read", Value::from_bytes(raw))?;
            if !cooked.is_empty() {
                return Ok(cooked.bytes().into_owned());
            }
        }
    }

    fn write(&self, frame: &Frame, bytes: &[u8], _: Wait) -> Result<usize, Fault> {
        self.ask(frame, "clear")?;
        let cooked = self.handler.transfer(frame, "write", Value::from_bytes(bytes.to_vec()))?;
        self.pass_down(frame, &cooked).map(|()| bytes.len())
    }

    fn flush(&self) -> std::io::Result<()> {
        self.below.flush()
    }

    fn seek(&self, frame: &Frame, target: SeekFrom) -> Result<u64, Fault> {
        if target != SeekFrom::Current(0) {
            self.ask(frame, "clear")?;
            self.backlog.take();
            self.drained.set(false);
            if self.access.allows(Direction::Write) {
                self.ask(frame, "flush")?;
            }
        }
        self.below.seek(frame, target)
    }

    fn awaited_file(&self, direction: Direction) -> Option<Rc<File>> {
        self.below.awaited_file(direction)
    }

    fn is_ready(&self, direction: Direction) -> bool {
        let behind = direction == Direction::Read && !self.backlog.borrow().is_empty();
        behind || self.below.is_ready(direction)
    }

    fn watch(&self, frame: &Frame, directions: &[Direction]) {
        self.below.watch(frame, directions);
    }

    fn set_wait(&self, frame: &Frame, wait: Wait) -> Outcome<()> {
        self.below.set_wait(frame, wait)
    }

    fn options(&self, frame: &Frame) -> Outcome<Vec<Value>> {
        self.below.options(frame)
    }

    fn option(&self, frame: &Frame, name: &Value, value: Option<&Value>) -> Option<Outcome> {
        self.below.option(frame, name, value)
    }

    fn close(&self, frame: &Frame, wait: Wait) -> Outcome<()> {
        let retired = self.retire(frame);
        stack::guard(|| self.below.close(frame, wait)).and(retired)
    }
}
