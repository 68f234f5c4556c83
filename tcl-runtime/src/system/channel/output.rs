//! Writing: from text to buffered bytes, from there through any layers to a queue, and on to the
//! device.

use std::io::ErrorKind;

use super::{Buffer, Channel, Direction, Fault, Translation, Wait};
use crate::engine::Frame;
use crate::system::encoding::Encoding;
use crate::system::{family, posix};
use crate::value::{Exception, Outcome, Value, size};

/// When output leaves the buffer, if that is not yet full.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Buffering {
    Full,
    Line,
    None,
    /// When the device sees fit, as standard output does. Scripts are told `line`.
    Automatic,
}

/// The writing side of a channel.
pub(super) struct Output {
    pub(super) translation: Translation,
    pub(super) eof_char: Option<u8>,
    pub(super) buffering: Buffering,
    pub(super) buffer: Buffer,
    /// What should have gone out, but the device was not ready and the channel may not wait.
    pub(super) queue: Buffer,
}

impl Output {
    pub(super) fn new() -> Output {
        Output {
            translation: Translation::NATIVE,
            eof_char: None,
            buffering: Buffering::Full,
            buffer: Buffer::default(),
            queue: Buffer::default(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.buffer.len() + self.queue.len()
    }

    fn push(&mut self, encoding: Encoding, text: &str) {
        let end = match self.translation {
            Translation::Auto | Translation::Lf => {
                return self.buffer.extend(&encoding.encode(text));
            }
            Translation::Cr => "\r",
            Translation::CrLf => "\r\n",
        };
        self.buffer.extend(&encoding.encode(&text.replace('\n', end)));
    }
}

impl Translation {
    pub(super) const NATIVE: Translation =
        if cfg!(windows) { Translation::CrLf } else { Translation::Lf };
}

impl Channel {
    /// Writes a value and then `end`.
    pub(crate) fn write(&self, frame: &Frame, value: &Value, end: &str) -> Outcome<()> {
        self.write_as(frame, self.encoding(), value, end)
    }

    /// As [`Channel::write`], without regard to the channel's own `-encoding`.
    pub(crate) fn write_as(
        &self,
        frame: &Frame,
        encoding: Encoding,
        value: &Value,
        end: &str,
    ) -> Outcome<()> {
        if encoding.is_binary() && self.output.borrow().translation == Translation::Lf {
            let bytes = value.try_bytes()?;
            return self.append(frame, |output| {
                output.buffer.extend(&bytes);
                output.push(encoding, end);
            });
        }
        let text = value.try_text()?;
        self.append(frame, |output| {
            output.push(encoding, &text);
            output.push(encoding, end);
        })
    }

    /// Writes bytes as they are.
    pub(crate) fn write_bytes(&self, frame: &Frame, bytes: &[u8]) -> Outcome<()> {
        self.append(frame, |output| output.buffer.extend(bytes))
    }

    /// Leaves bytes in the buffer, where nothing can be run to send them.
    pub(crate) fn leave_bytes(&self, bytes: &[u8]) {
        if self.allows(Direction::Write) {
            self.output.borrow_mut().buffer.extend(bytes);
        }
    }

    fn append(&self, frame: &Frame, add: impl FnOnce(&mut Output)) -> Outcome<()> {
        self.require(Direction::Write)?;
        size::check_size(self.buffered(Direction::Write))?;
        let written = self.give_back_input(frame).and_then(|()| {
            let mut output = self.output.borrow_mut();
            let before = output.buffer.len();
            add(&mut output);
            let added = &output.buffer.bytes()[before..];
            let urgent = match output.buffering {
                Buffering::Full | Buffering::Automatic => false,
                Buffering::Line => memchr::memchr2(b'\n', b'\r', added).is_some(),
                Buffering::None => true,
            };
            let full = output.buffer.len() >= self.buffer_size.get();
            drop(output);
            if urgent {
                self.flush_device(frame)
            } else if full || (self.device.borrow().is_buffered() && !self.has_layers()) {
                self.write_out(frame, self.wait.get())
            } else {
                Ok(())
            }
        });
        written.map_err(|fault| fault.worded(format_args!("error writing \"{}\"", self.name)))
    }

    /// `flush`.
    pub(crate) fn flush(&self, frame: &Frame) -> Outcome<()> {
        self.flush_device(frame).map_err(|fault| self.flush_failure(fault))
    }

    pub(super) fn flush_failure(&self, fault: Fault) -> Exception {
        fault.worded(format_args!("error flushing \"{}\"", self.name))
    }

    /// Whether output is waiting for the event loop to find the device ready.
    pub(crate) fn is_draining(&self) -> bool {
        !self.output.borrow().queue.is_empty()
    }

    /// Writes the end-of-file character, if there is one, and all that is buffered.
    pub(super) fn end_output(&self, frame: &Frame) -> Outcome<()> {
        let mut output = self.output.borrow_mut();
        let end = output.eof_char;
        output.buffer.extend(end.as_slice());
        drop(output);
        self.flush_device(frame).map_err(|fault| match fault {
            Fault::System(cause) => posix::bare_failure(cause),
            Fault::Script(exception) => exception,
        })
    }

    /// Leaves the queue to the device, if that can deliver it without the event loop.
    pub(super) fn hand_over(&self, frame: &Frame) {
        if self.is_draining() && self.device().take_over(self.output.borrow().queue.bytes()) {
            self.output.borrow_mut().queue = Buffer::default();
            family(frame.vm()).events.stop_draining(self);
        }
    }

    fn flush_device(&self, frame: &Frame) -> Result<(), Fault> {
        self.write_out(frame, self.wait.get())?;
        Ok(self.device().flush()?)
    }

    /// Empties the buffer.
    pub(super) fn write_out(&self, frame: &Frame, wait: Wait) -> Result<(), Fault> {
        if self.has_layers() {
            let buffer = std::mem::take(&mut self.output.borrow_mut().buffer);
            self.queue_through(frame, &self.layers(), buffer.bytes())?;
        } else {
            let Output { buffer, queue, .. } = &mut *self.output.borrow_mut();
            queue.append(buffer);
        }
        self.send(frame, wait)
    }

    /// Hands the queue to the device. After a failure the rest is dropped, as in tclsh.
    pub(super) fn send(&self, frame: &Frame, wait: Wait) -> Result<(), Fault> {
        let mut queue = std::mem::take(&mut self.output.borrow_mut().queue);
        let device = self.device();
        let piece = if device.needs_pieces() { self.buffer_size.get() } else { usize::MAX };
        while !queue.is_empty() {
            match device.write(frame, &queue.bytes()[..piece.min(queue.len())], wait) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => queue.skip(count),
                Err(fault) if fault.is(ErrorKind::Interrupted) => {}
                Err(fault) if fault.is(ErrorKind::WouldBlock) && wait == Wait::Never => break,
                Err(fault) => return Err(fault),
            }
        }
        // A handler may have written to its own channel meanwhile.
        let mut output = self.output.borrow_mut();
        if !output.queue.is_empty() {
            queue.append(&mut output.queue);
        }
        output.queue = queue;
        if !output.queue.is_empty()
            && let Some(channel) = self.this.upgrade()
        {
            family(frame.vm()).events.drain_later(channel);
        }
        Ok(())
    }
}
