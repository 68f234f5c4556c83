//! Reading: from buffered bytes to lines and characters.

use std::fs::File;
use std::io::ErrorKind;

use super::{Access, Buffer, Channel, Descriptors, Direction, Fault, Translation, Wait};
use crate::engine::Frame;
use crate::system::encoding::Encoding;
use crate::value::{Outcome, Value, size};

/// The most that a long `read` asks of its device at once.
const GULP: usize = 64 * 1024;

/// The most bytes that a character takes: a surrogate pair that was written as UTF-8.
const WIDEST: usize = 6;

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
    buffer: Buffer,
    /// How much of the buffer is known to come before any end-of-file character.
    cleared: usize,
    /// How much of the buffer is known to hold no end of a line.
    searched: usize,
    /// A line ended with a carriage return, so a line feed that comes next is part of that end.
    after_return: bool,
    /// The device has given the read in progress less than a buffer, so it has no more for now.
    ran_dry: bool,
    supply: Supply,
}

impl Input {
    pub(super) fn new() -> Input {
        Input {
            translation: Translation::Auto,
            eof_char: None,
            buffer: Buffer::default(),
            cleared: 0,
            searched: 0,
            after_return: false,
            ran_dry: false,
            supply: Supply::Flowing,
        }
    }

    pub(super) fn unread(&self) -> &[u8] {
        self.buffer.bytes()
    }

    /// Whether the buffer holds something that a read has not already found too short.
    pub(super) fn has_news(&self) -> bool {
        !self.unread().is_empty() && self.supply != Supply::Blocked
    }

    pub(super) fn add(&mut self, bytes: &[u8]) {
        self.buffer.extend(bytes);
    }

    /// Empties the buffer, and gives what was in it.
    pub(super) fn discard(&mut self) -> Buffer {
        (self.after_return, self.supply) = (false, Supply::Flowing);
        self.forget_searches();
        std::mem::take(&mut self.buffer)
    }

    /// To be called when the same bytes may mean something else.
    pub(super) fn forget_searches(&mut self) {
        (self.cleared, self.searched) = (0, 0);
    }

    fn skip(&mut self, count: usize) {
        self.buffer.skip(count);
        self.cleared = self.cleared.saturating_sub(count);
        self.searched = 0;
    }

    /// How many unread bytes come before any end-of-file character, which is never passed.
    fn visible(&mut self, encoding: Encoding) -> usize {
        let Some(end) = self.eof_char else { return self.buffer.len() };
        let from = self.cleared - self.cleared % encoding.unit();
        let found = encoding.find(&self.unread()[from..], [end; 3]);
        self.cleared = found.map_or(self.buffer.len(), |(at, _)| from + at);
        self.cleared
    }

    fn skip_line_feed(&mut self, encoding: Encoding) {
        if self.after_return && self.unread().len() >= encoding.unit() {
            self.after_return = false;
            if self.line_feed_at(encoding, 0) {
                self.skip(encoding.unit());
            }
        }
    }

    fn line_feed_at(&self, encoding: Encoding, at: usize) -> bool {
        let unit = self.unread().get(at..at + encoding.unit());
        unit.is_some_and(|unit| encoding.find(unit, [b'\n'; 3]).is_some())
    }

    /// Moves past a line end that starts with a carriage return at `at`.
    fn pass_return(&mut self, encoding: Encoding, at: usize) {
        self.skip(at + encoding.unit());
        self.after_return = self.translation != Translation::Cr;
        self.skip_line_feed(encoding);
    }

    /// Takes a line, if a whole one is there.
    fn take_line(&mut self, encoding: Encoding) -> Option<Value> {
        self.skip_line_feed(encoding);
        let (visible, unit) = (self.visible(encoding), encoding.unit());
        let bytes = &self.buffer.bytes()[..visible];
        let ends = match self.translation {
            Translation::Auto => *b"\r\n\n",
            Translation::Lf => *b"\n\n\n",
            Translation::Cr | Translation::CrLf => *b"\r\r\r",
        };
        while let Some((at, end)) = encoding.find(bytes.get(self.searched..)?, ends) {
            let at = self.searched + at;
            if self.translation == Translation::CrLf && !self.line_feed_at(encoding, at + unit) {
                // Its line feed may be still to come.
                if at + 2 * unit > bytes.len() {
                    self.searched = at;
                    return None;
                }
                self.searched = at + unit;
                continue;
            }
            let line = Value::from(&*encoding.decode(&bytes[..at]));
            if end == b'\r' {
                self.pass_return(encoding, at);
            } else {
                self.skip(at + unit);
            }
            return Some(line);
        }
        self.searched = bytes.len() - bytes.len() % unit;
        None
    }

    /// Takes the last line, which has no end.
    fn take_rest(&mut self, encoding: Encoding) -> Option<Value> {
        let visible = self.visible(encoding);
        let rest = (visible > 0).then(|| Value::from(&*encoding.decode(&self.unread()[..visible])));
        self.skip(visible);
        rest
    }

    /// Appends up to `wanted` characters to `text`, and counts them off.
    fn take_text(&mut self, encoding: Encoding, wanted: &mut usize, text: &mut String) {
        let (unit, ended) = (encoding.unit(), self.supply == Supply::Ended);
        self.skip_line_feed(encoding);
        while let visible @ 1.. = self.visible(encoding).min(wanted.saturating_mul(WIDEST)) {
            let bytes = &self.unread()[..visible];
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
            self.skip(length);
            *wanted -= count;
        }
    }

    fn take_bytes(&mut self, wanted: &mut usize, bytes: &mut Vec<u8>) {
        self.skip_line_feed(Encoding::BINARY);
        let count = self.visible(Encoding::BINARY).min(*wanted);
        bytes.extend_from_slice(&self.unread()[..count]);
        self.skip(count);
        *wanted -= count;
    }
}

impl Channel {
    /// All the text in a pipe that no script has a name for.
    pub(crate) fn read_pipe(frame: &Frame, file: File) -> Outcome {
        let (device, access) = (Descriptors::of_pipe(file), Access::Only(Direction::Read));
        Channel::new(frame.vm(), "pipe".into(), device, access).read(frame, usize::MAX)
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
        let encoding = self.encoding();
        loop {
            if let Some(line) = self.input.borrow_mut().take_line(encoding) {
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
        let mut input = self.input.borrow_mut();
        (input.supply, input.ran_dry) = (Supply::Flowing, false);
        drop(input);
        if self.buffered(Direction::Write) > 0 && self.is_seekable() {
            self.flush(frame)?;
        }
        Ok(())
    }

    /// Adds to the buffer, asking for `size` bytes if that is more than `-buffersize`.
    fn fill(&self, frame: &Frame, size: usize, wait: Wait) -> Outcome<Supply> {
        frame.vm().tick()?;
        let unread = self.buffered(Direction::Read);
        size::check_size(unread)?;
        let stopped = self.input.borrow_mut().visible(self.encoding()) < unread;
        let size = size.max(self.buffer_size.get());
        let arrived = if stopped {
            Ok(Vec::new())
        } else if wait == Wait::Never && self.input.borrow().ran_dry {
            Err(ErrorKind::WouldBlock.into())
        } else {
            self.read_through(frame, &self.layers(), size, wait)
        };
        let mut input = self.input.borrow_mut();
        input.supply = match arrived {
            Ok(bytes) if bytes.is_empty() => Supply::Ended,
            Ok(bytes) => {
                // Standard input gives a line at a time, however much it has.
                input.ran_dry =
                    bytes.len() < self.buffer_size.get() && !self.device().is_buffered();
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
