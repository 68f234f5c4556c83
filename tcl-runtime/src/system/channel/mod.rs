//! Channels: text over a stream of bytes.
//!
//! A [`Device`] moves bytes. A [`Channel`] adds buffers, an encoding and the translation of line
//! ends. Input stays in its buffer as bytes until a script asks for it, so `tell` is exact and a
//! change of encoding applies from the very next character.
//!
//! A device may be written in Tcl, so no buffer is borrowed while a device is at work.

mod descriptor;
mod device;
mod handler;
mod input;
mod options;
mod output;
mod scripted;
mod standard;
mod table;
mod transform;

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{SeekFrom, Write};
use std::rc::Rc;

pub(crate) use descriptor::Descriptors;
pub(crate) use device::{Device, Fault, Wait};
pub(crate) use scripted::Scripted;
pub(crate) use standard::{Stream, release_stdout};
pub(crate) use table::{
    Pool, close, find, find_named, flush_all, hold_standard, log, names, open, redirect, settle,
    share, standard, transfer,
};

use crate::engine::Frame;
use crate::system::encoding::Encoding;
use crate::value::{Exception, Outcome, error};
use input::Input;
use output::{Buffering, Output};

/// One of the two ways in which data can flow.
#[derive(Clone, Copy, PartialEq, Eq)]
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
    device: RefCell<Rc<dyn Device>>,
    /// `None` once the channel is closed.
    access: Cell<Option<Access>>,
    /// How many interpreters have it open.
    holders: Cell<usize>,
    encoding: Cell<Encoding>,
    wait: Cell<Wait>,
    buffer_size: Cell<usize>,
    input: RefCell<Input>,
    output: RefCell<Output>,
}

impl Direction {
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
    fn new(name: String, device: Rc<dyn Device>, access: Access, encoding: Encoding) -> Channel {
        Channel {
            name,
            device: RefCell::new(device),
            access: Cell::new(Some(access)),
            holders: Cell::new(0),
            encoding: Cell::new(encoding),
            wait: Cell::new(Wait::UntilReady),
            buffer_size: Cell::new(4096),
            input: RefCell::new(Input::new()),
            output: RefCell::new(Output::new()),
        }
    }

    pub(crate) fn device(&self) -> Rc<dyn Device> {
        self.device.borrow().clone()
    }

    pub(crate) fn encoding(&self) -> Encoding {
        self.encoding.get()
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

    /// The system's file behind one direction, if there is one.
    pub(crate) fn file(&self, direction: Direction) -> Option<Rc<File>> {
        self.device().file(direction)
    }

    /// Whether a handler for this direction should run now.
    pub(crate) fn is_ready(&self, direction: Direction) -> bool {
        match direction {
            Direction::Read if self.input.borrow().has_news() => true,
            Direction::Write if self.is_draining() => false,
            _ => self.device().is_ready(direction),
        }
    }

    /// How many bytes are in the buffer for one direction.
    pub(crate) fn buffered(&self, direction: Direction) -> usize {
        match direction {
            Direction::Read => self.input.borrow().unread().len(),
            Direction::Write => self.output.borrow().buffer.len(),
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
        self.device().seek(frame, target)?;
        self.input.borrow_mut().discard();
        Ok(())
    }

    /// The position as the script sees it, if the device has one.
    pub(crate) fn tell(&self, frame: &Frame) -> Outcome<Option<u64>> {
        match self.device().seek(frame, SeekFrom::Current(0)) {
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
        if self.buffered(Direction::Read) > 0 && self.device().is_seekable() {
            self.move_to(frame, SeekFrom::Current(0))?;
        }
        Ok(())
    }

    /// Closes one direction of a channel that has both.
    pub(crate) fn close_half(&self, frame: &Frame, direction: Direction) -> Outcome<()> {
        let flushed = if direction == Direction::Write { self.end_output(frame) } else { Ok(()) };
        self.device().close_half(direction)?;
        self.access.set(Some(Access::Only(direction.opposite())));
        flushed
    }

    /// Closes the device. The channel is closed even if that fails.
    fn close(&self, frame: &Frame) -> Outcome<()> {
        let flushed = if self.allows(Direction::Write) { self.end_output(frame) } else { Ok(()) };
        self.access.set(None);
        self.device().close(frame, self.wait.get()).and(flushed)
    }
}

impl Drop for Channel {
    /// A script need not close its files.
    fn drop(&mut self) {
        let buffer = &self.output.get_mut().buffer;
        if let (false, Some(file)) =
            (buffer.is_empty(), self.device.get_mut().file(Direction::Write))
        {
            let _ = (&*file).write_all(buffer);
        }
    }
}
