//! Decompressing. Data is kept as it came, and expanded only as far as it is asked for.

use zlib_rs::{Inflate, InflateError, InflateFlush, Status};

use super::{CHUNK, Format, Header, stream_error};
use crate::limit::memory::Charge;
use crate::system::channel::Buffer;
use crate::value::{Exception, Outcome, Value, error, size};

/// About how many bytes an `Inflate` holds.
const FOOTPRINT: usize = 48 * 1024;
/// A header of gzip that is longer than this is passed over unread.
const LONGEST_HEADER: usize = 80 * 1024;

pub(super) struct Decompressor {
    format: Format,
    engine: Box<Inflate>,
    input: Buffer,
    /// The start of the input, until it has made a header.
    head: Buffer,
    header: Option<Header>,
    dictionary: Option<Value>,
    /// Whether raw data has yet to be given the dictionary. The format zlib asks for it.
    owes_dictionary: bool,
    checksum: u32,
    is_finished: bool,
    /// What is wrong with the data, once something is.
    flaw: Option<&'static str>,
    _charge: Charge,
}

impl Decompressor {
    pub(super) fn new(format: Format, dictionary: Option<Value>) -> Decompressor {
        let window_bits = if format == Format::Gzip { 16 + 15 } else { 15 };
        Decompressor {
            format,
            engine: Box::new(Inflate::new(format != Format::Raw, window_bits)),
            input: Buffer::default(),
            head: Buffer::default(),
            header: None,
            dictionary,
            owes_dictionary: format == Format::Raw,
            checksum: format.first_checksum(),
            is_finished: false,
            flaw: None,
            _charge: Charge::new(FOOTPRINT),
        }
    }

    /// Makes it as it was when new.
    pub(super) fn reset(&mut self) {
        *self = Decompressor::new(self.format, self.dictionary.take());
    }

    pub(super) fn checksum(&self) -> u32 {
        self.checksum
    }

    pub(super) fn header(&self) -> Header {
        self.header.clone().unwrap_or_else(Header::unread)
    }

    pub(super) fn dictionary(&self) -> Option<&Value> {
        self.dictionary.as_ref()
    }

    pub(super) fn set_dictionary(&mut self, dictionary: &Value) {
        self.dictionary = Some(dictionary.clone());
        self.owes_dictionary = self.format == Format::Raw;
    }

    /// Whether the data has said that it ends.
    pub(super) fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// The details of a `data error`.
    pub(super) fn flaw(&self) -> Option<&'static str> {
        self.flaw
    }

    /// Takes back the input that has not been expanded.
    pub(super) fn take_unused(&mut self) -> Vec<u8> {
        self.input.take(usize::MAX)
    }

    pub(super) fn put(&mut self, data: &[u8]) -> Outcome<()> {
        size::check_growth(self.input.len() + data.len(), data.len())?;
        size::spend(data.len() + self.head.len())?;
        self.input.extend(data);
        if self.format == Format::Gzip && self.header.is_none() && self.head.len() < LONGEST_HEADER
        {
            self.head.extend(&data[..data.len().min(LONGEST_HEADER)]);
            self.header = Header::from_bytes(self.head.bytes());
            if self.header.is_some() {
                self.head = Buffer::default();
            }
        }
        Ok(())
    }

    /// Expands up to `most` bytes.
    pub(super) fn get(&mut self, most: usize) -> Outcome<Vec<u8>> {
        if std::mem::take(&mut self.owes_dictionary) {
            self.give_dictionary()?;
        }
        let (mut out, mut room) = (Vec::new(), vec![0; CHUNK.min(most)]);
        while !self.is_finished && out.len() < most {
            let room = &mut room[..CHUNK.min(most - out.len())];
            let piece = &self.input.bytes()[..self.input.len().min(CHUNK)];
            let (taken, made) = (self.engine.total_in(), self.engine.total_out());
            let status = self.engine.decompress(piece, room, InflateFlush::NoFlush);
            let taken = (self.engine.total_in() - taken) as usize;
            let made = &room[..(self.engine.total_out() - made) as usize];
            self.input.skip(taken);
            self.checksum = self.format.next_checksum(self.checksum, made);
            size::spend(taken + made.len())?;
            size::check_size(out.len() + made.len())?;
            out.extend_from_slice(made);
            match status {
                Ok(Status::StreamEnd) => self.is_finished = true,
                Ok(_) if taken == 0 && made.is_empty() => break,
                Ok(_) => {}
                Err(InflateError::NeedDict { .. }) if self.dictionary.is_some() => {
                    self.give_dictionary()?;
                }
                Err(failure) => return Err(self.describe(failure)),
            }
        }
        Ok(out)
    }

    fn give_dictionary(&mut self) -> Outcome<()> {
        let Some(dictionary) = self.dictionary.clone() else { return Ok(()) };
        let given = self.engine.set_dictionary(&dictionary.try_bytes()?);
        given.map(drop).map_err(|failure| self.describe(failure))
    }

    fn describe(&mut self, failure: InflateError) -> Exception {
        self.flaw = self.flaw.or(self.engine.error_message());
        match failure {
            InflateError::NeedDict { dict_id } => error!("need dictionary").with_code([
                "TCL",
                "ZLIB",
                "NEED_DICT",
                &dict_id.to_string(),
            ]),
            InflateError::DataError => error!("data error").with_code(["TCL", "ZLIB", "DATA"]),
            InflateError::StreamError | InflateError::MemError => stream_error(),
        }
    }
}
