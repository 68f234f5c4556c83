//! `zlib push`. Each filter reworks one direction of its channel, and lets the other pass.

use std::cell::{Cell, RefCell};

use zlib_rs::DeflateFlush;

use super::{Compressor, Decompressor, Format, MODES, Mode, Settings};
use super::{DICTIONARY, HEADER, LARGEST_BUFFER, LEVEL, LIMIT};
use crate::engine::Frame;
use crate::system::channel::{self, Access, Direction, Fault, Filter, Source};
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error};

struct Writer {
    format: Format,
    compressor: RefCell<Compressor>,
}

struct Reader {
    format: Format,
    decompressor: RefCell<Decompressor>,
    /// Whether the last read got all that it asked for, so that more may be waiting.
    was_sated: Cell<bool>,
}

pub(super) fn push(frame: &Frame, args: &[Value]) -> Outcome {
    let mode = choose(&args[0], "mode", MODES)?;
    let channel = channel::find(frame.vm(), &args[1])?;
    let (format, allowed): (_, &[_]) = match mode {
        Mode::Compress(_) if !channel.allows(Direction::Write) => {
            let error = error!("compression may only be applied to writable channels");
            return Err(error.with_code(["TCL", "ZIP", "UNWRITABLE"]));
        }
        Mode::Decompress(_) if !channel.allows(Direction::Read) => {
            let error = error!("decompression may only be applied to readable channels");
            return Err(error.with_code(["TCL", "ZIP", "UNREADABLE"]));
        }
        Mode::Compress(format) => (format, &[DICTIONARY, HEADER, LEVEL]),
        Mode::Decompress(format) => (format, &[DICTIONARY, HEADER, LEVEL, LIMIT]),
    };
    let settings = Settings::read(&args[2..], allowed)?;
    if format == Format::Gzip && settings.dictionary.is_some() {
        let error = error!("a compression dictionary may not be set in the gzip format");
        return Err(error.with_code(["TCL", "ZIP", "BADOPT"]));
    }
    let access = channel.access().unwrap_or(Access::Both);
    if let Mode::Compress(_) = mode {
        let compressor = Compressor::new(format, settings).into();
        channel.push(frame, Writer { format, compressor }, access)?;
    } else {
        let decompressor = Decompressor::new(format, settings.dictionary).into();
        channel.push(frame, Reader { format, decompressor, was_sated: false.into() }, access)?;
    }
    Ok(args[1].clone())
}

/// The options that both filters have.
fn shared_options(
    format: Format,
    checksum: u32,
    dictionary: Option<&Value>,
) -> Vec<(&'static str, Value)> {
    let mut options = vec![("-checksum", i64::from(checksum).into())];
    if format != Format::Gzip {
        options.push(("-dictionary", dictionary.cloned().unwrap_or_default()));
    }
    options
}

impl Filter for Writer {
    fn read(&self, _: &Frame, size: usize, source: Source) -> Result<Vec<u8>, Fault> {
        source(size)
    }

    fn write(&self, _: &Frame, bytes: &[u8]) -> Outcome<Vec<u8>> {
        self.compressor.borrow_mut().put(bytes, DeflateFlush::NoFlush)
    }

    fn finish(&self, _: &Frame) -> Outcome<Vec<u8>> {
        self.compressor.borrow_mut().put(&[], DeflateFlush::Finish)
    }

    fn abandon(&self, bytes: &[u8]) -> Vec<u8> {
        self.compressor.borrow_mut().put(bytes, DeflateFlush::Finish).unwrap_or_default()
    }

    fn options(&self) -> Vec<(&'static str, Value)> {
        let compressor = self.compressor.borrow();
        shared_options(self.format, compressor.checksum(), compressor.dictionary())
    }

    fn option_names(&self, way: Direction) -> &'static [&'static str] {
        match (way, self.format) {
            (Direction::Read, Format::Gzip) => &["-checksum"],
            (Direction::Read, _) => &["-checksum", "-dictionary"],
            (Direction::Write, Format::Gzip) => &["-flush"],
            (Direction::Write, _) => &["-dictionary", "-flush"],
        }
    }

    fn configure(&self, name: &str, value: &Value) -> Option<Outcome<Vec<u8>>> {
        let mut compressor = self.compressor.borrow_mut();
        Some(match name {
            "-dictionary" if self.format != Format::Gzip => {
                compressor.set_dictionary(value).map(|()| Vec::new())
            }
            "-flush" if *value == "full" => compressor.put(&[], DeflateFlush::FullFlush),
            "-flush" if *value == "sync" => compressor.put(&[], DeflateFlush::SyncFlush),
            "-flush" => Err(error!("unknown -flush type \"{value}\": must be full or sync")
                .with_code(["TCL", "VALUE", "FLUSH"])),
            _ => return None,
        })
    }
}

impl Filter for Reader {
    fn read(&self, _: &Frame, size: usize, source: Source) -> Result<Vec<u8>, Fault> {
        loop {
            let mut decompressor = self.decompressor.borrow_mut();
            let bytes = decompressor.get(size).map_err(|error| match decompressor.flaw() {
                Some(flaw) if error.is_error() => Exception::error(flaw),
                _ => error,
            })?;
            self.was_sated.set(bytes.len() == size);
            if !bytes.is_empty() || decompressor.is_finished() {
                return Ok(bytes);
            }
            drop(decompressor);
            match source(size)? {
                raw if raw.is_empty() => return Ok(raw),
                raw => self.decompressor.borrow_mut().put(&raw)?,
            }
        }
    }

    fn write(&self, _: &Frame, bytes: &[u8]) -> Outcome<Vec<u8>> {
        Ok(bytes.to_vec())
    }

    fn finish(&self, _: &Frame) -> Outcome<Vec<u8>> {
        Ok(Vec::new())
    }

    fn abandon(&self, bytes: &[u8]) -> Vec<u8> {
        bytes.to_vec()
    }

    fn has_input(&self) -> bool {
        self.was_sated.get() || self.decompressor.borrow().is_finished()
    }

    fn take_unused(&self) -> Vec<u8> {
        self.decompressor.borrow_mut().take_unused()
    }

    fn options(&self) -> Vec<(&'static str, Value)> {
        let decompressor = self.decompressor.borrow();
        let mut options =
            shared_options(self.format, decompressor.checksum(), decompressor.dictionary());
        if self.format == Format::Gzip {
            options.push(("-header", decompressor.header().entries().into()));
        }
        options
    }

    fn option_names(&self, way: Direction) -> &'static [&'static str] {
        match (way, self.format) {
            (Direction::Read, Format::Gzip) => &["-checksum", "-header", "-limit"],
            (Direction::Read, _) => &["-checksum", "-dictionary", "-limit"],
            (Direction::Write, Format::Gzip) => &["-flush", "-limit"],
            (Direction::Write, _) => &["-dictionary", "-limit"],
        }
    }

    fn configure(&self, name: &str, value: &Value) -> Option<Outcome<Vec<u8>>> {
        let done = match name {
            "-dictionary" if self.format != Format::Gzip => {
                self.decompressor.borrow_mut().set_dictionary(value);
                Ok(())
            }
            // What is read beyond the end is given back, so the limit has nothing to do.
            "-limit" => value.int32().and_then(|limit| match limit {
                1..=LARGEST_BUFFER => Ok(()),
                _ => Err(error!("-limit must be between 1 and {LARGEST_BUFFER}").with_code([
                    "TCL",
                    "VALUE",
                    "READLIMIT",
                ])),
            }),
            _ => return None,
        };
        Some(done.map(|()| Vec::new()))
    }
}
