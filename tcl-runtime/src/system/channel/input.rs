//! Reading: from buffered bytes to lines and characters.

use std::fs::File;
use std::io::ErrorKind;
use std::rc::Rc;

use super::{Access, Channel, Descriptors, Direction, Fault, Translation, Wait};
use crate::engine::Frame;
use crate::system::encoding::{self, Encoding};
use crate::value::{Outcome, Value, size};

/// The most that a long `read` asks of its device at once.
const GULP: usize = 64 * 1024;

/// How the last read went.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Supply {
    Flowing,
    /// There was not enough, and the channel may not wait for more.
    Blocked,
    Ended,
}

/// The reading side of a channel.
pub(super) struct Input {
    pub(super) translation: Translation,
    pub(super) eof_char: Option<u8>,
    buffer: Vec<u8>,
    /// How much of the buffer has been read.
    start: usize,
    /// A line ended with a carriage return, so a line feed that comes next is part of that end.
    after_return: bool,
    supply: Supply,
}

impl Input {
    pub(super) fn new() -> Input {
        Input {
            translation: Translation::Auto,
            eof_char: None,
            buffer: Vec::new(),
            start: 0,
            after_return: false,
            supply: Supply::Flowing,
        }
    }

    pub(super) fn unread(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Whether the buffer holds something that a read has not already found too short.
    pub(super) fn has_news(&self) -> bool {
        !self.unread().is_empty() && self.supply != Supply::Blocked
    }

    pub(super) fn add(&mut self, bytes: &[u8]) {
        self.buffer.drain(..std::mem::take(&mut self.start));
        self.buffer.extend_from_slice(bytes);
    }

    pub(super) fn discard(&mut self) {
        self.start = self.buffer.len();
        (self.after_return, self.supply) = (false, Supply::Flowing);
    }

    /// The unread bytes that come before any end-of-file character, which is never passed.
    fn visible(&self, encoding: Encoding) -> &[u8] {
        let end = self.eof_char.and_then(|end| encoding.find(self.unread(), [end; 3]));
        end.map_or(self.unread(), |(at, _)| &self.unread()[..at])
    }

    fn skip_line_feed(&mut self, encoding: Encoding) {
        if self.after_return && self.unread().len() >= encoding.unit() {
            self.after_return = false;
            if self.line_feed_at(encoding, 0) {
                self.start += encoding.unit();
            }
        }
    }

    fn line_feed_at(&self, encoding: Encoding, at: usize) -> bool {
        let unit = self.unread().get(at..at + encoding.unit());
        unit.is_some_and(|unit| encoding.find(unit, [b'\n'; 3]).is_some())
    }

    /// Moves past a line end that starts with a carriage return at `at`.
    fn pass_return(&mut self, encoding: Encoding, at: usize) {
        self.start += at + encoding.unit();
        self.after_return = self.translation != Translation::Cr;
        self.skip_line_feed(encoding);
    }

    /// Takes a line, if a whole one is there. `searched` says how far earlier attempts got.
    fn take_line(&mut self, encoding: Encoding, searched: &mut usize) -> Option<Value> {
        self.skip_line_feed(encoding);
        let (bytes, unit) = (self.visible(encoding), encoding.unit());
        let ends = match self.translation {
            Translation::Auto => *b"\r\n\n",
            Translation::Lf => *b"\n\n\n",
            Translation::Cr | Translation::CrLf => *b"\r\r\r",
        };
        while let Some((at, end)) = encoding.find(bytes.get(*searched..)?, ends) {
            let at = *searched + at;
            if self.translation == Translation::CrLf && !self.line_feed_at(encoding, at + unit) {
                // Its line feed may be still to come.
                if at + 2 * unit > bytes.len() {
                    *searched = at;
                    return None;
                }
                *searched = at + unit;
                continue;
            }
            let line = Value::from(&*encoding.decode(&bytes[..at]));
            if end == b'\r' {
                self.pass_return(encoding, at);
            } else {
                self.start += at + unit;
            }
            return Some(line);
        }
        *searched = bytes.len() - bytes.len() % unit;
        None
    }

    /// Takes the last line, which has no end.
    fn take_rest(&mut self, encoding: Encoding) -> Option<Value> {
        let bytes = self.visible(encoding);
        let rest = (!bytes.is_empty()).then(|| Value::from(&*encoding.decode(bytes)));
        self.start += bytes.len();
        rest
    }

    /// Appends up to `wanted` characters to `text`, and counts them off.
    fn take_text(&mut self, encoding: Encoding, wanted: &mut usize, text: &mut String) {
        let (unit, ended) = (encoding.unit(), self.supply == Supply::Ended);
        self.skip_line_feed(encoding);
        let end = self.start + self.visible(encoding).len();
        while *wanted > 0 && self.start < end {
            // No character takes more than four bytes.
            let bytes = &self.buffer[self.start..end];
            let bytes = &bytes[..bytes.len().min(wanted.saturating_mul(4))];
            let translates = self.translation != Translation::Lf;
            let found = translates.then(|| encoding.find(bytes, [b'\r'; 3])).flatten();
            let plain = &bytes[..found.map_or(bytes.len(), |(at, _)| at)];
            let (length, count) = match encoding.measure(plain, *wanted) {
                (0, _) if plain.is_empty() => {
                    if self.translation != Translation::CrLf || self.line_feed_at(encoding, unit) {
                        self.pass_return(encoding, 0);
                        text.push('\n');
                        *wanted -= 1;
                        continue;
                    }
                    if bytes.len() < 2 * unit && !ended {
                        return;
                    }
                    (unit, 1)
                }
                // The start of a character whose end will never come.
                (0, _) if ended || found.is_some() => (unit.min(plain.len()), 1),
                (0, _) => return,
                whole => whole,
            };
            text.push_str(&encoding.decode(&bytes[..length]));
            self.start += length;
            *wanted -= count;
        }
    }

    fn take_bytes(&mut self, wanted: &mut usize, bytes: &mut Vec<u8>) {
        self.skip_line_feed(Encoding::BINARY);
        let visible = self.visible(Encoding::BINARY);
        let count = visible.len().min(*wanted);
        bytes.extend_from_slice(&visible[..count]);
        self.start += count;
        *wanted -= count;
    }
}

impl Channel {
    /// All the text in a file or a pipe that no script has a name for.
    pub(crate) fn read_file(frame: &Frame, file: File) -> Outcome {
        let (device, access) = (Rc::new(Descriptors::of_file(file)), Access::Only(Direction::Read));
        Channel::new("pipe".into(), device, access, encoding::system(frame.vm()))
            .read(frame, usize::MAX)
    }

    /// `eof`.
    pub(crate) fn is_at_end(&self) -> bool {
        self.input.borrow().supply == Supply::Ended
    }

    /// `fblocked`.
    pub(crate) fn is_blocked(&self) -> bool {
        self.input.borrow().supply == Supply::Blocked
    }

    /// The next line, unless there is no more input or not yet a whole line of it.
    pub(crate) fn read_line(&self, frame: &Frame) -> Outcome<Option<Value>> {
        self.begin_reading(frame)?;
        let (encoding, mut searched) = (self.encoding(), 0);
        loop {
            if let Some(line) = self.input.borrow_mut().take_line(encoding, &mut searched) {
                return Ok(Some(line));
            }
            match self.fill(frame, 0, self.wait.get())? {
                Supply::Flowing => {}
                Supply::Blocked => return Ok(None),
                Supply::Ended => return Ok(self.input.borrow_mut().take_rest(encoding)),
            }
        }
    }

    /// The next `count` characters, or as many as there are.
    pub(crate) fn read(&self, frame: &Frame, count: usize) -> Outcome {
        self.read_as(frame, self.encoding(), count, self.wait.get())
    }

    /// As [`Channel::read`], without regard to the channel's own `-encoding` and `-blocking`.
    pub(crate) fn read_as(
        &self,
        frame: &Frame,
        encoding: Encoding,
        mut wanted: usize,
        wait: Wait,
    ) -> Outcome {
        self.begin_reading(frame)?;
        let untouched = encoding.is_binary() && self.input.borrow().translation == Translation::Lf;
        let (mut text, mut bytes, mut supply) = (String::new(), Vec::new(), Supply::Flowing);
        loop {
            if untouched {
                self.input.borrow_mut().take_bytes(&mut wanted, &mut bytes);
            } else {
                self.input.borrow_mut().take_text(encoding, &mut wanted, &mut text);
            }
            if wanted == 0 || supply != Supply::Flowing {
                return Ok(if untouched { Value::from_bytes(bytes) } else { text.into() });
            }
            size::check_size(text.len() + bytes.len())?;
            supply = self.fill(frame, wanted.min(GULP), wait)?;
        }
    }

    fn begin_reading(&self, frame: &Frame) -> Outcome<()> {
        self.require(Direction::Read)?;
        self.input.borrow_mut().supply = Supply::Flowing;
        if self.buffered(Direction::Write) > 0 && self.device().is_seekable() {
            self.flush(frame)?;
        }
        Ok(())
    }

    /// Adds to the buffer, asking for `size` bytes if that is more than `-buffersize`.
    fn fill(&self, frame: &Frame, size: usize, wait: Wait) -> Outcome<Supply> {
        frame.vm().tick()?;
        let unread = self.buffered(Direction::Read);
        size::check_size(unread)?;
        let stopped = self.input.borrow().visible(self.encoding()).len() < unread;
        let size = size.max(self.buffer_size.get());
        let arrived = if stopped { Ok(Vec::new()) } else { self.device().read(frame, size, wait) };
        let mut input = self.input.borrow_mut();
        input.supply = match arrived {
            Ok(bytes) if bytes.is_empty() => Supply::Ended,
            Ok(bytes) => {
                input.add(&bytes);
                Supply::Flowing
            }
            Err(fault) if fault.is(ErrorKind::Interrupted) => Supply::Flowing,
            Err(fault) if fault.is(ErrorKind::WouldBlock) => Supply::Blocked,
            Err(fault) => {
                return Err(Fault::worded(fault, format_args!("error reading \"{}\"", self.name)));
            }
        };
        Ok(input.supply)
    }
}
