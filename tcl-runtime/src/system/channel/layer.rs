//! Transformations that are stacked on a channel: `chan push`, `zlib push` and `chan pop`.
//!
//! Output passes through the layers from the top down on its way from the channel's buffer to the
//! device. Input is drawn through them from the top, each layer asking the one below.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{ErrorKind, SeekFrom};
use std::rc::Rc;

use super::{Access, Buffer, Channel, Direction, Fault, Wait};
use crate::engine::Frame;
use crate::value::{Outcome, Value, error};

/// How many transformations one channel may have. Each is a level of recursion.
const TALLEST_STACK: usize = 64;

/// Gives about so many bytes from below a filter. None at all means the end.
pub(crate) type Source<'a> = &'a dyn Fn(usize) -> Result<Vec<u8>, Fault>;

/// What reworks the bytes of a channel.
pub(crate) trait Filter {
    /// Gives about `size` bytes. None at all means the end.
    fn read(&self, frame: &Frame, size: usize, source: Source) -> Result<Vec<u8>, Fault>;

    /// What is to be written in place of `bytes`.
    fn write(&self, frame: &Frame, bytes: &[u8]) -> Outcome<Vec<u8>>;

    /// The last bytes to be written, when it is removed.
    fn finish(&self, frame: &Frame) -> Outcome<Vec<u8>>;

    /// Hears that those have been written.
    fn dismiss(&self, _frame: &Frame) -> Outcome<()> {
        Ok(())
    }

    /// As `write` and then `finish`, when the interpreter is gone and no Tcl can run.
    fn abandon(&self, _bytes: &[u8]) -> Vec<u8> {
        Vec::new()
    }

    /// Gets ready for a `seek` or a `tell`, or refuses it.
    fn prepare_seek(&self, _frame: &Frame, _target: SeekFrom) -> Result<(), Fault> {
        Err(ErrorKind::InvalidInput.into())
    }

    /// Whether `read` would answer without asking its source.
    fn has_input(&self) -> bool {
        false
    }

    /// What it took from its source and did not use.
    fn take_unused(&self) -> Vec<u8> {
        Vec::new()
    }

    /// Its own options and their values.
    fn options(&self) -> Vec<(&'static str, Value)> {
        Vec::new()
    }

    /// The options that an error offers, to one who reads options or writes them.
    fn option_names(&self, _: Direction) -> &'static [&'static str] {
        &[]
    }

    /// Sets an option, if it has it, and gives what is to be written as a result.
    fn configure(&self, _name: &str, _value: &Value) -> Option<Outcome<Vec<u8>>> {
        None
    }
}

/// A filter in its place.
pub(super) struct Layer {
    pub(super) filter: Box<dyn Filter>,
    /// What the channel allowed before.
    access: Access,
    /// What the channel had read ahead before, which has not been transformed yet.
    backlog: RefCell<Buffer>,
}

impl Layer {
    pub(super) fn has_input(&self) -> bool {
        !self.backlog.borrow().is_empty() || self.filter.has_input()
    }

    pub(super) fn prepare_seek(&self, frame: &Frame, target: SeekFrom) -> Result<(), Fault> {
        self.filter.prepare_seek(frame, target)?;
        if target != SeekFrom::Current(0) {
            self.backlog.borrow_mut().clear();
        }
        Ok(())
    }
}

impl Channel {
    /// The layers from the bottom up. It is a copy, because a filter may push and pop.
    pub(super) fn layers(&self) -> Vec<Rc<Layer>> {
        self.layers.borrow().clone()
    }

    pub(super) fn has_layers(&self) -> bool {
        !self.layers.borrow().is_empty()
    }

    /// Fails unless there is room for another transformation.
    pub(crate) fn require_room(&self) -> Outcome<()> {
        if self.layers.borrow().len() >= TALLEST_STACK {
            return Err(error!("too many transformations on channel \"{}\"", self.name));
        }
        Ok(())
    }

    /// Adds a transformation, after which data may flow as `access` says.
    pub(crate) fn push(
        &self,
        frame: &Frame,
        filter: impl Filter + 'static,
        access: Access,
    ) -> Outcome<()> {
        self.flush(frame)?;
        self.require_room()?;
        let Some(before) = self.access.get() else { return Ok(()) };
        let backlog = self.input.borrow_mut().discard().into();
        let layer = Layer { filter: Box::new(filter), access: before, backlog };
        self.layers.borrow_mut().push(Rc::new(layer));
        self.access.set(Some(access));
        Ok(())
    }

    /// Removes the top transformation, and says whether there was one.
    pub(crate) fn pop(&self, frame: &Frame) -> Outcome<bool> {
        if self.has_layers() {
            self.flush(frame)?;
        }
        let Some(layer) = self.layers.borrow_mut().pop() else { return Ok(false) };
        self.access.set(self.access.get().and(Some(layer.access)));
        let mut input = self.input.borrow_mut();
        input.discard();
        input.add(&layer.filter.take_unused());
        input.add(layer.backlog.take().bytes());
        drop(input);
        self.retire(frame, &layer).map(|()| true)
    }

    /// Removes every transformation, for a channel that is being closed.
    pub(super) fn pop_all(&self, frame: &Frame) -> Outcome<()> {
        let (next, mut outcome) = (|| self.layers.borrow_mut().pop(), Ok(()));
        for layer in std::iter::from_fn(next) {
            outcome = self.retire(frame, &layer).and(outcome);
        }
        outcome
    }

    /// Writes the last bytes of a layer that has just been taken off.
    fn retire(&self, frame: &Frame, layer: &Layer) -> Outcome<()> {
        let last = layer.filter.finish(frame);
        let finished = last.and_then(|last| self.write_below(frame, &self.layers(), &last));
        layer.filter.dismiss(frame).and(finished)
    }

    /// Writes what a filter has made of its own accord to the layers that are below it.
    pub(super) fn write_below(
        &self,
        frame: &Frame,
        layers: &[Rc<Layer>],
        bytes: &[u8],
    ) -> Outcome<()> {
        self.queue_through(frame, layers, bytes)?;
        let sent = self.send(frame, self.wait.get());
        sent.map_err(|fault| fault.worded("error flushing transformation"))
    }

    /// Passes bytes down through some layers, and queues what comes out for the device.
    pub(super) fn queue_through(
        &self,
        frame: &Frame,
        layers: &[Rc<Layer>],
        bytes: &[u8],
    ) -> Outcome<()> {
        let mut bytes = Cow::Borrowed(bytes);
        for layer in layers.iter().rev() {
            if !bytes.is_empty() {
                bytes = layer.filter.write(frame, &bytes)?.into();
            }
        }
        self.output.borrow_mut().queue.extend(&bytes);
        Ok(())
    }

    /// Draws about `size` bytes from the device through some layers.
    pub(super) fn read_through(
        &self,
        frame: &Frame,
        layers: &[Rc<Layer>],
        size: usize,
        wait: Wait,
    ) -> Result<Vec<u8>, Fault> {
        let Some((top, below)) = layers.split_last() else {
            return self.device().read(frame, size, wait);
        };
        top.filter.read(frame, size, &|size| {
            frame.vm().tick()?;
            let backlog = top.backlog.borrow_mut().take(size);
            if !backlog.is_empty() {
                return Ok(backlog);
            }
            tcl_syntax::stack::guard(|| self.read_through(frame, below, size, wait))
        })
    }
}
