//! Compressing. zlib-rs makes the raw data, and the header and the trailer are written here.

use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Status};

use super::{CHUNK, Format, Header, Settings, stream_error};
use crate::limit::memory::Charge;
use crate::value::{Outcome, Value, size};

const DEFAULT_LEVEL: i32 = 6;
const BEST_LEVEL: i32 = 9;
/// From this level up, the C library looks for matches in the way that zlib-rs does only at its best.
const THOROUGH_LEVEL: i32 = 4;
/// Data up to this long is compressed in that way, which costs it little and gives tclsh's bytes.
const SHORT: usize = 4096;

/// About how many bytes a `Deflate` holds.
const FOOTPRINT: usize = 400 * 1024;
/// How many times dearer than reading a byte it is to compress one.
const COST: usize = 8;

enum State {
    /// Nothing has been written.
    New,
    /// The header has, and this data has come since. It may yet turn out to be short.
    Holding(Vec<u8>),
    Running(Box<Deflate>),
    Finished,
}

pub(super) struct Compressor {
    format: Format,
    settings: Settings,
    state: State,
    checksum: u32,
    /// The length of the data, as far as the trailer of gzip has room for it.
    length: u32,
    charge: Charge,
}

impl Compressor {
    pub(super) fn new(format: Format, settings: Settings) -> Compressor {
        let (checksum, charge) = (format.first_checksum(), Charge::new(SHORT));
        Compressor { format, settings, state: State::New, checksum, length: 0, charge }
    }

    /// Makes it as it was when new.
    pub(super) fn reset(&mut self) {
        *self = Compressor::new(self.format, std::mem::take(&mut self.settings));
    }

    pub(super) fn checksum(&self) -> u32 {
        self.checksum
    }

    pub(super) fn dictionary(&self) -> Option<&Value> {
        self.settings.dictionary.as_ref()
    }

    /// Raw data can take a dictionary after any flush, the format zlib only at its start.
    pub(super) fn set_dictionary(&mut self, dictionary: &Value) -> Outcome<()> {
        match (&mut self.state, self.format) {
            (State::New, Format::Raw | Format::Zlib) => {}
            (State::Running(engine), Format::Raw) => {
                engine.set_dictionary(&dictionary.try_bytes()?).map_err(|_| stream_error())?;
            }
            _ => return Err(stream_error()),
        }
        self.settings.dictionary = Some(dictionary.clone());
        Ok(())
    }

    /// Takes data, and gives as much of the result as `flush` asks for or is ready anyway.
    pub(super) fn put(&mut self, data: &[u8], flush: DeflateFlush) -> Outcome<Vec<u8>> {
        let mut out = Vec::new();
        let is_last = flush == DeflateFlush::Finish;
        if let State::New = self.state {
            out = self.header()?;
            self.state = State::Holding(Vec::new());
        }
        // After a failure, part of the data is lost and nothing more can be added.
        match std::mem::replace(&mut self.state, State::Finished) {
            State::New | State::Finished if is_last && data.is_empty() => return Ok(out),
            State::New | State::Finished => return Err(stream_error()),
            State::Holding(mut held) => {
                let is_short = held.len() + data.len() <= SHORT;
                if is_short && flush == DeflateFlush::NoFlush {
                    held.extend_from_slice(data);
                    self.state = State::Holding(held);
                } else {
                    let mut engine = self.start(is_short && is_last)?;
                    deflate(&mut engine, &held, DeflateFlush::NoFlush, &mut out)?;
                    deflate(&mut engine, data, flush, &mut out)?;
                    self.state = State::Running(engine);
                }
            }
            State::Running(mut engine) => {
                deflate(&mut engine, data, flush, &mut out)?;
                self.state = State::Running(engine);
            }
        }
        self.checksum = self.format.next_checksum(self.checksum, data);
        self.length = self.length.wrapping_add(data.len() as u32);
        if is_last {
            self.state = State::Finished;
            self.charge.set(0);
            out.extend(self.trailer());
        }
        size::check_size(out.len()).map(|()| out)
    }

    fn level(&self) -> i32 {
        self.settings.level.unwrap_or(DEFAULT_LEVEL)
    }

    fn start(&mut self, is_short: bool) -> Outcome<Box<Deflate>> {
        size::check_room(FOOTPRINT)?;
        size::spend(FOOTPRINT / COST)?;
        self.charge.set(FOOTPRINT);
        let level =
            if is_short && self.level() >= THOROUGH_LEVEL { BEST_LEVEL } else { self.level() };
        let config = DeflateConfig { level, window_bits: -15, mem_level: 9, ..Default::default() };
        let mut engine = Box::new(Deflate::new_with_config(config));
        if let Some(dictionary) = self.dictionary() {
            engine.set_dictionary(&dictionary.try_bytes()?).map_err(|_| stream_error())?;
        }
        Ok(engine)
    }

    fn header(&self) -> Outcome<Vec<u8>> {
        let dictionary = self.dictionary().map(Value::try_bytes).transpose()?;
        let dictionary = dictionary.filter(|bytes| !bytes.is_empty());
        Ok(match self.format {
            Format::Raw => Vec::new(),
            Format::Gzip => {
                self.settings.header.as_ref().unwrap_or(&Header::plain()).to_bytes(self.level())
            }
            // RFC 1950: the method and the window, the effort, a flag, and a check on the three.
            Format::Zlib => {
                let effort = [2, 6, 7].iter().filter(|&&from| self.level() >= from).count() as u16;
                let fields = 0x7800 | effort << 6 | u16::from(dictionary.is_some()) << 5;
                let mut bytes = (fields + 31 - fields % 31).to_be_bytes().to_vec();
                let sum = dictionary.map(|bytes| Format::Zlib.next_checksum(1, &bytes));
                bytes.extend(sum.into_iter().flat_map(u32::to_be_bytes));
                bytes
            }
        })
    }

    fn trailer(&self) -> Vec<u8> {
        match self.format {
            Format::Raw => Vec::new(),
            Format::Zlib => self.checksum.to_be_bytes().into(),
            Format::Gzip => [self.checksum.to_le_bytes(), self.length.to_le_bytes()].concat(),
        }
    }
}

fn deflate(
    engine: &mut Deflate,
    mut data: &[u8],
    flush: DeflateFlush,
    out: &mut Vec<u8>,
) -> Outcome<()> {
    let mut room = vec![0; CHUNK];
    loop {
        let piece = &data[..data.len().min(CHUNK)];
        let flush = if piece.len() == data.len() { flush } else { DeflateFlush::NoFlush };
        let (taken, made) = (engine.total_in(), engine.total_out());
        let status = engine.compress(piece, &mut room, flush).map_err(|_| stream_error())?;
        let (taken, made) =
            ((engine.total_in() - taken) as usize, (engine.total_out() - made) as usize);
        size::spend(taken * COST)?;
        size::check_size(out.len() + made)?;
        out.extend_from_slice(&room[..made]);
        data = &data[taken..];
        if status == Status::StreamEnd || (data.is_empty() && made < CHUNK) {
            return Ok(());
        }
    }
}
