//! `zlib stream`, and the commands that it makes.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use zlib_rs::DeflateFlush;

use super::{Compressor, DICTIONARY, Decompressor, Format, HEADER, LEVEL, MODES, Mode, Settings};
use crate::engine::Frame;
use crate::engine::command::{Behaviour, Command, Kind};
use crate::system::channel::Buffer;
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error, size};

/// How many streams an interpreter has made.
#[derive(Default)]
struct Count(Cell<u64>);

struct Stream(RefCell<Codec>);

enum Codec {
    /// With the output that has not been fetched.
    Compress(Compressor, Buffer),
    Decompress(Decompressor, Format),
}

#[derive(Clone, Copy)]
enum Method {
    Add,
    Checksum,
    Close,
    Eof,
    Flush(DeflateFlush),
    Get,
    Header,
    Put,
    Reset,
}

const METHODS: &[(&str, Method)] = &[
    ("add", Method::Add),
    ("checksum", Method::Checksum),
    ("close", Method::Close),
    ("eof", Method::Eof),
    ("finalize", Method::Flush(DeflateFlush::Finish)),
    ("flush", Method::Flush(DeflateFlush::SyncFlush)),
    ("fullflush", Method::Flush(DeflateFlush::FullFlush)),
    ("get", Method::Get),
    ("header", Method::Header),
    ("put", Method::Put),
    ("reset", Method::Reset),
];

#[derive(Clone, Copy)]
enum Switch {
    Buffer,
    Dictionary,
    Flush(DeflateFlush),
}

/// Those of `add`. `put` lacks the first.
const SWITCHES: &[(&str, Switch)] = &[
    ("-buffer", Switch::Buffer),
    ("-dictionary", Switch::Dictionary),
    ("-finalize", Switch::Flush(DeflateFlush::Finish)),
    ("-flush", Switch::Flush(DeflateFlush::SyncFlush)),
    ("-fullflush", Switch::Flush(DeflateFlush::FullFlush)),
];

pub(super) fn create(frame: &Frame, args: &[Value]) -> Outcome {
    let mode = choose(&args[0], "mode", MODES)?;
    let allowed: &[_] = match mode {
        Mode::Compress(Format::Gzip) => &[HEADER, LEVEL],
        Mode::Compress(_) => &[DICTIONARY, LEVEL],
        Mode::Decompress(Format::Gzip) => &[],
        Mode::Decompress(_) => &[DICTIONARY],
    };
    let settings = Settings::read(&args[1..], allowed)?;
    let codec = match mode {
        Mode::Compress(format) => {
            Codec::Compress(Compressor::new(format, settings), Buffer::default())
        }
        Mode::Decompress(format) => {
            Codec::Decompress(Decompressor::new(format, settings.dictionary), format)
        }
    };
    let (vm, count) = (frame.vm(), frame.vm().state::<Count>());
    count.0.update(|count| count + 1);
    let home = vm.make_namespace(vm.global(), "::tcl::zlib");
    let name = format!("streamcmd_{}", count.0.get()).into();
    Ok(frame.define(&home, name, Kind::Other(Rc::new(Stream(codec.into())))).full_name())
}

impl Behaviour for Stream {
    fn invoke(&self, frame: &Frame, command: &Rc<Command>, words: &[Value]) -> Outcome {
        let [_, method, args @ ..] = words else {
            return Err(Exception::usage(words, "option data ?...?"));
        };
        let mut codec = self.0.borrow_mut();
        match (choose(method, "option", METHODS)?, args) {
            (Method::Add, [switches @ .., data]) => {
                let most = codec.put_words(switches, SWITCHES, data)?;
                codec.get(most)
            }
            (Method::Put, [switches @ .., data]) => {
                codec.put_words(switches, &SWITCHES[1..], data).map(|_| Value::EMPTY)
            }
            (Method::Add | Method::Put, []) => Err(Exception::usage(words, "?-option ...? data")),
            (Method::Get, []) => codec.get(usize::MAX),
            (Method::Get, [count]) => codec.get(count.int32()?.try_into().unwrap_or(usize::MAX)),
            (Method::Get, _) => Err(Exception::usage(&words[..2], "?count?")),
            (_, [_, ..]) => Err(Exception::usage(&words[..2], "")),
            (Method::Checksum, []) => Ok(i64::from(codec.checksum()).into()),
            (Method::Close, []) => {
                drop(codec);
                command.delete(frame);
                Ok(Value::EMPTY)
            }
            (Method::Eof, []) => {
                Ok(matches!(&*codec, Codec::Decompress(it, _) if it.is_finished()).into())
            }
            (Method::Flush(flush), []) => codec.put(&[], flush).map(|()| Value::EMPTY),
            (Method::Header, []) => match &*codec {
                Codec::Decompress(it, Format::Gzip) => Ok(it.header().entries().into()),
                _ => Err(misuse("only gunzip streams can produce header information", "BADOP")),
            },
            (Method::Reset, []) => {
                codec.reset();
                Ok(Value::EMPTY)
            }
        }
    }
}

fn misuse(message: &str, code: &str) -> Exception {
    error!("{message}").with_code(["TCL", "ZIP", code])
}

impl Codec {
    /// Does what `put` does, and says how much `add` is then to get.
    fn put_words(
        &mut self,
        words: &[Value],
        allowed: &[(&str, Switch)],
        data: &Value,
    ) -> Outcome<usize> {
        let (mut most, mut dictionary, mut flushes) = (usize::MAX, None, Vec::new());
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let mut operand = |switch, what| {
                let missing =
                    || misuse(&format!("\"{switch}\" option must be followed by {what}"), "NOVAL");
                words.next().ok_or_else(missing)
            };
            match choose(word, "option", allowed)? {
                Switch::Buffer => {
                    let size = operand("-buffer", "integer decompression buffersize")?;
                    most = super::buffer_size(size, "buffer size", 1)?;
                }
                Switch::Dictionary => {
                    dictionary = Some(operand("-dictionary", "compression dictionary bytes")?);
                }
                Switch::Flush(flush) => flushes.push(flush),
            }
        }
        if flushes.len() > 1 {
            let message =
                "\"-flush\", \"-fullflush\" and \"-finalize\" options are mutually exclusive";
            return Err(misuse(message, "EXCLUSIVE"));
        }
        match (&mut *self, dictionary.filter(|dictionary| !dictionary.is_empty())) {
            (Codec::Compress(it, _), Some(dictionary)) => it.set_dictionary(dictionary)?,
            (Codec::Decompress(it, _), Some(dictionary)) => it.set_dictionary(dictionary),
            (_, None) => {}
        }
        self.put(&data.try_bytes()?, flushes.pop().unwrap_or(DeflateFlush::NoFlush))?;
        Ok(most)
    }

    fn put(&mut self, data: &[u8], flush: DeflateFlush) -> Outcome<()> {
        match self {
            Codec::Compress(..) if data.is_empty() && flush == DeflateFlush::NoFlush => Ok(()),
            Codec::Compress(it, output) => {
                size::check_growth(output.len(), 0)?;
                it.put(data, flush).map(|made| output.extend(&made))
            }
            Codec::Decompress(it, _) if it.is_finished() => {
                Err(misuse("already past compressed stream end", "CLOSED"))
            }
            Codec::Decompress(it, _) => it.put(data),
        }
    }

    fn get(&mut self, most: usize) -> Outcome {
        Ok(Value::from_bytes(match self {
            Codec::Compress(_, output) => {
                size::check_size(most.min(output.len()))?;
                output.take(most)
            }
            Codec::Decompress(it, _) => it.get(most)?,
        }))
    }

    fn checksum(&self) -> u32 {
        match self {
            Codec::Compress(it, _) => it.checksum(),
            Codec::Decompress(it, _) => it.checksum(),
        }
    }

    fn reset(&mut self) {
        match self {
            Codec::Compress(it, output) => {
                it.reset();
                output.clear();
            }
            Codec::Decompress(it, _) => it.reset(),
        }
    }
}
