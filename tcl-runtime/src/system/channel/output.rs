//! Writing: from text to buffered bytes, and from there to the device.

use std::io::ErrorKind;

use super::{Channel, Direction, Fault, Translation, Wait};
use crate::engine::Frame;
use crate::system::encoding::Encoding;
use crate::system::posix;
use crate::value::{Outcome, Value, size};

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
    pub(super) buffer: Vec<u8>,
    /// The buffer should have gone out, but the device was not ready and the channel may not wait.
    draining: bool,
}

impl Output {
    pub(super) fn new() -> Output {
        Output {
            translation: Translation::NATIVE,
            eof_char: None,
            buffering: Buffering::Full,
            buffer: Vec::new(),
            draining: false,
        }
    }

    fn push(&mut self, encoding: Encoding, text: &str) {
        let end = match self.translation {
            Translation::Auto | Translation::Lf => {
                return self.buffer.extend_from_slice(&encoding.encode(text));
            }
            Translation::Cr => "\r",
            Translation::CrLf => "\r\n",
        };
        self.buffer.extend_from_slice(&encoding.encode(&text.replace('\n', end)));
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
        self.append(frame, |output| {
            if encoding.is_binary() && output.translation == Translation::Lf {
                output.buffer.extend_from_slice(&value.bytes());
            } else {
                output.push(encoding, &value.text());
            }
            output.push(encoding, end);
        })
    }

    /// Writes bytes as they are.
    pub(crate) fn write_bytes(&self, frame: &Frame, bytes: &[u8]) -> Outcome<()> {
        self.append(frame, |output| output.buffer.extend_from_slice(bytes))
    }

    fn append(&self, frame: &Frame, add: impl FnOnce(&mut Output)) -> Outcome<()> {
        self.require(Direction::Write)?;
        let before = self.buffered(Direction::Write);
        size::check_size(before)?;
        let written = self.give_back_input(frame).and_then(|()| {
            let mut output = self.output.borrow_mut();
            add(&mut output);
            let added = output.buffer.get(before..).unwrap_or_default();
            let urgent = match output.buffering {
                Buffering::Full | Buffering::Automatic => false,
                Buffering::Line => memchr::memchr2(b'\n', b'\r', added).is_some(),
                Buffering::None => true,
            };
            let full = output.buffer.len() >= self.buffer_size.get();
            drop(output);
            if urgent {
                self.flush_device(frame, self.wait.get())
            } else if full || self.device.borrow().is_buffered() {
                self.write_out(frame, self.wait.get())
            } else {
                Ok(())
            }
        });
        written.map_err(|fault| fault.worded(format_args!("error writing \"{}\"", self.name)))
    }

    /// `flush`.
    pub(crate) fn flush(&self, frame: &Frame) -> Outcome<()> {
        self.flush_waiting(frame, self.wait.get())
    }

    pub(super) fn flush_waiting(&self, frame: &Frame, wait: Wait) -> Outcome<()> {
        self.flush_device(frame, wait)
            .map_err(|fault| fault.worded(format_args!("error flushing \"{}\"", self.name)))
    }

    /// Whether output is waiting for the event loop to find the device ready.
    pub(crate) fn is_draining(&self) -> bool {
        self.output.borrow().draining
    }

    /// Writes the end-of-file character, if there is one, and all that is buffered.
    pub(super) fn end_output(&self, frame: &Frame) -> Outcome<()> {
        let mut output = self.output.borrow_mut();
        let end = output.eof_char;
        output.buffer.extend(end);
        drop(output);
        self.flush_device(frame, Wait::UntilReady).map_err(|fault| match fault {
            Fault::System(cause) => posix::bare_failure(cause),
            Fault::Script(exception) => exception,
        })
    }

    fn flush_device(&self, frame: &Frame, wait: Wait) -> Result<(), Fault> {
        self.write_out(frame, wait)?;
        Ok(self.device().flush()?)
    }

    /// Hands the buffer to the device. After a failure the rest is dropped, as in tclsh.
    pub(super) fn write_out(&self, frame: &Frame, wait: Wait) -> Result<(), Fault> {
        let mut buffer = std::mem::take(&mut self.output.borrow_mut().buffer);
        self.output.borrow_mut().draining = false;
        let (device, mut sent) = (self.device(), 0);
        while sent < buffer.len() {
            match device.write(frame, &buffer[sent..], wait) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => sent += count,
                Err(fault) if fault.is(ErrorKind::Interrupted) => {}
                Err(fault) if fault.is(ErrorKind::WouldBlock) && wait == Wait::Never => break,
                Err(fault) => return Err(fault),
            }
        }
        buffer.drain(..sent);
        // A handler may have written to its own channel meanwhile.
        let mut output = self.output.borrow_mut();
        output.draining = !buffer.is_empty();
        buffer.append(&mut output.buffer);
        output.buffer = buffer;
        Ok(())
    }
}
