//! Channels: text over a stream of bytes.
//!
//! A [`Device`] moves bytes. A [`Channel`] adds buffers, an encoding and the translation of line
//! ends. Input stays in its buffer as bytes until a script asks for it, so `tell` is exact and a
//! change of encoding applies from the very next character.
//!
//! A [`Filter`] may be stacked between the buffers and the device. Either of the two may be written
//! in Tcl, so no buffer is borrowed while one is at work.

mod buffer;
mod descriptor;
mod device;
mod handler;
mod input;
mod layer;
mod options;
mod output;
#[cfg_attr(windows, path = "pipe/threaded.rs")]
#[cfg_attr(not(windows), path = "pipe/polled.rs")]
mod pipe;
mod scripted;
mod standard;
mod stdin;
mod table;
mod transform;

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::SeekFrom;
use std::rc::{Rc, Weak};

pub(crate) use buffer::Buffer;
pub(crate) use descriptor::Descriptors;
pub(crate) use device::{Device, Fault, Wait};
pub(crate) use layer::{Filter, Source};
pub(crate) use scripted::Scripted;
pub(crate) use standard::{Stream, release_stdout};
pub(crate) use table::{
    Pool, close, find, find_named, flush_all, hold_standard, log, names, open, redirect, settle,
    share, standard, transfer,
};
pub(crate) use transform::Transform;

use crate::engine::{Frame, Vm};
use crate::limit::memory::Charge;
use crate::system::encoding::{self, Encoding};
use crate::system::family;
use crate::value::{Exception, Outcome, error};
use input::Input;
use layer::Layer;
use output::{Buffering, Output};

/// One of the two ways in which data can flow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Direction {
    Read,
    Write,
}

/// The ways in which data may flow through a channel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Only(Direction),
    Both,
}

/// How the end of a line is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Translation {
    /// In any of the other ways. Only input has it.
    Auto,
    Lf,
    Cr,
    CrLf,
}

/// An open channel.
pub(crate) struct Channel {
    pub(crate) name: String,
    /// Its place among all the channels that its family has made.
    pub(crate) serial: u64,
    this: Weak<Channel>,
    device: RefCell<Rc<dyn Device>>,
    layers: RefCell<Vec<Rc<Layer>>>,
    /// `None` once the channel is closed.
    access: Cell<Option<Access>>,
    /// How many interpreters have it open.
    holders: Cell<usize>,
    encoding: Cell<Encoding>,
    wait: Cell<Wait>,
    buffer_size: Cell<usize>,
    input: RefCell<Input>,
    output: RefCell<Output>,
    _charge: Charge,
}

impl Direction {
    pub(crate) const BOTH: [Direction; 2] = [Direction::Read, Direction::Write];

    /// `read` or `write`.
    pub(crate) fn verb(self) -> &'static str {
        if self == Direction::Read { "read" } else { "write" }
    }

    fn gerund(self) -> &'static str {
        if self == Direction::Read { "reading" } else { "writing" }
    }

    fn opposite(self) -> Direction {
        if self == Direction::Read { Direction::Write } else { Direction::Read }
    }
}

impl Access {
    /// The access with these directions, if it has any.
    pub(crate) fn of(reads: bool, writes: bool) -> Option<Access> {
        match (reads, writes) {
            (true, true) => Some(Access::Both),
            (true, false) => Some(Access::Only(Direction::Read)),
            (false, true) => Some(Access::Only(Direction::Write)),
            (false, false) => None,
        }
    }

    pub(crate) fn allows(self, direction: Direction) -> bool {
        self != Access::Only(direction.opposite())
    }
}

impl Channel {
    fn new(vm: &Vm, name: String, device: impl Device, access: Access) -> Rc<Channel> {
        Rc::new_cyclic(|this| Channel {
            name,
            serial: family(vm).channels.next_serial(),
            this: this.clone(),
            device: RefCell::new(Rc::new(device)),
            layers: RefCell::default(),
            access: Cell::new(Some(access)),
            holders: Cell::new(0),
            encoding: Cell::new(encoding::system(vm)),
            wait: Cell::new(Wait::UntilReady),
            buffer_size: Cell::new(4096),
            input: RefCell::new(Input::new()),
            output: RefCell::new(Output::new()),
            _charge: Charge::new(size_of::<Channel>()),
        })
    }

    /// The device under any transformations.
    pub(crate) fn device(&self) -> Rc<dyn Device> {
        self.device.borrow().clone()
    }

    pub(crate) fn encoding(&self) -> Encoding {
        self.encoding.get()
    }

    /// The ways in which data may flow, unless the channel is closed.
    #[cfg(feature = "zlib")]
    pub(crate) fn access(&self) -> Option<Access> {
        self.access.get()
    }

    /// Whether data may flow this way.
    pub(crate) fn allows(&self, direction: Direction) -> bool {
        self.access.get().is_some_and(|access| access.allows(direction))
    }

    /// Fails unless data may flow this way.
    pub(crate) fn require(&self, direction: Direction) -> Outcome<()> {
        if self.allows(direction) { Ok(()) } else { Err(self.not_open_for(direction)) }
    }

    #[cold]
    pub(crate) fn not_open_for(&self, direction: Direction) -> Exception {
        error!("channel \"{}\" wasn't opened for {}", self.name, direction.gerund())
    }

    /// The system's file behind one direction, if there is one and nothing is stacked on it.
    pub(crate) fn file(&self, direction: Direction) -> Option<Rc<File>> {
        self.device().file(direction).filter(|_| !self.has_layers())
    }

    /// Whether a handler for this direction should run now.
    pub(crate) fn is_ready(&self, direction: Direction) -> bool {
        match direction {
            Direction::Read if self.input.borrow().has_news() => true,
            Direction::Read if self.layers.borrow().iter().any(|layer| layer.has_input()) => true,
            Direction::Write if self.is_draining() => false,
            _ => self.device().is_ready(direction),
        }
    }

    /// How many bytes are in the buffer for one direction.
    pub(crate) fn buffered(&self, direction: Direction) -> usize {
        match direction {
            Direction::Read => self.input.borrow().unread().len(),
            Direction::Write => self.output.borrow().len(),
        }
    }

    /// Moves to another position, and empties both buffers.
    pub(crate) fn seek(&self, frame: &Frame, target: SeekFrom) -> Outcome<()> {
        self.write_out(frame, Wait::UntilReady)
            .and_then(|()| self.move_to(frame, target))
            .map_err(|fault| fault.worded(format_args!("error during seek on \"{}\"", self.name)))
    }

    fn move_to(&self, frame: &Frame, mut target: SeekFrom) -> Result<(), Fault> {
        if let SeekFrom::Current(offset) = &mut target {
            *offset = offset.saturating_sub_unsigned(self.buffered(Direction::Read) as u64);
        }
        self.seek_device(frame, target)?;
        self.input.borrow_mut().discard();
        Ok(())
    }

    fn seek_device(&self, frame: &Frame, target: SeekFrom) -> Result<u64, Fault> {
        self.layers().iter().rev().try_for_each(|layer| layer.prepare_seek(frame, target))?;
        self.device().seek(frame, target)
    }

    /// Whether reading and writing share one position.
    fn is_seekable(&self) -> bool {
        !self.has_layers() && self.device().is_seekable()
    }

    /// The position as the script sees it, if the device has one.
    pub(crate) fn tell(&self, frame: &Frame) -> Outcome<Option<u64>> {
        match self.seek_device(frame, SeekFrom::Current(0)) {
            Ok(position) => {
                let written = position.saturating_add(self.buffered(Direction::Write) as u64);
                Ok(Some(written.saturating_sub(self.buffered(Direction::Read) as u64)))
            }
            Err(Fault::System(_)) => Ok(None),
            Err(Fault::Script(exception)) => Err(exception),
        }
    }

    /// Cuts or extends the file.
    pub(crate) fn truncate(&self, frame: &Frame, length: u64) -> Outcome<()> {
        let cut = || {
            self.write_out(frame, Wait::UntilReady)?;
            self.give_back_input(frame)?;
            let file = self.file(Direction::Write).ok_or(std::io::ErrorKind::InvalidInput)?;
            Ok(file.set_len(length)?)
        };
        cut().map_err(|fault: Fault| {
            fault.worded(format_args!("error during truncate on \"{}\"", self.name))
        })
    }

    /// Undoes reading ahead, so that a write lands where the script thinks that it is.
    fn give_back_input(&self, frame: &Frame) -> Result<(), Fault> {
        if self.buffered(Direction::Read) > 0 && self.is_seekable() {
            self.move_to(frame, SeekFrom::Current(0))?;
        }
        Ok(())
    }

    /// Closes one direction of a channel that has both.
    pub(crate) fn close_half(&self, frame: &Frame, direction: Direction) -> Outcome<()> {
        if self.has_layers() {
            return Err(device::no_half_close());
        }
        let mut flushed = Ok(());
        if direction == Direction::Write {
            flushed = self.end_output(frame);
            self.hand_over(frame);
        }
        self.device().close_half(direction)?;
        self.access.set(Some(Access::Only(direction.opposite())));
        flushed
    }

    /// Closes the device, or leaves that to the event loop if the device must first take the rest
    /// of the output. The channel is closed even if that fails.
    fn close(&self, frame: &Frame) -> Outcome<()> {
        let flushed = if self.allows(Direction::Write) { self.end_output(frame) } else { Ok(()) };
        self.access.set(None);
        let flushed = self.pop_all(frame).and(flushed);
        self.hand_over(frame);
        if self.is_draining() {
            return flushed;
        }
        self.device().close(frame, self.wait.get()).and(flushed)
    }

    /// Sends what the device was not ready for, from the event loop.
    pub(crate) fn drain(&self, frame: &Frame) -> Outcome<()> {
        if !self.is_draining() {
            return Ok(());
        }
        let was_closed = self.access.get().is_none();
        let sent = self.send(frame, Wait::Never).map_err(|fault| self.flush_failure(fault));
        if was_closed && !self.is_draining() {
            return self.device().close(frame, Wait::Never).and(sent);
        }
        sent
    }
}

impl Drop for Channel {
    /// A script need not close its files. Nothing here waits, and no Tcl runs.
    fn drop(&mut self) {
        let output = self.output.get_mut();
        let mut rest = output.buffer.take(usize::MAX);
        for layer in self.layers.get_mut().iter().rev() {
            rest = layer.filter.abandon(&rest);
        }
        output.queue.extend(&rest);
        if !output.queue.is_empty() {
            self.device.get_mut().take_over(output.queue.bytes());
        }
    }
}
