//! `zlib`: checksums, and compression of a value, of a stream or of a channel.
//!
//! The crate zlib-rs does the arithmetic. `compress` and `decompress` feed it piece by piece, so
//! that limits and budgets hold, and all three forms of the command use them.

mod compress;
mod decompress;
mod filter;
mod header;
mod stream;

use std::ops::RangeInclusive;

use zlib_rs::DeflateFlush;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error, size};
use compress::Compressor;
use decompress::Decompressor;
use header::Header;

pub(super) const COMMANDS: &[Builtin] =
    &[Builtin::framed("zlib", zlib), Builtin::pure("zlib::pkgconfig", configuration)];

/// The release of the C library whose interface zlib-rs has.
const LIBRARY_VERSION: &str = "1.3.0";
/// How much is done between two looks at the limits.
const CHUNK: usize = 16 * 1024;
/// What a script may ask for as the size of a buffer. Only `add -buffer` heeds it.
const LARGEST_BUFFER: i32 = 65536;

/// What surrounds the compressed data.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Raw,
    Zlib,
    Gzip,
}

/// The first argument of `zlib stream` and `zlib push`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Compress(Format),
    Decompress(Format),
}

const MODES: &[(&str, Mode)] = &[
    ("compress", Mode::Compress(Format::Zlib)),
    ("decompress", Mode::Decompress(Format::Zlib)),
    ("deflate", Mode::Compress(Format::Raw)),
    ("gunzip", Mode::Decompress(Format::Gzip)),
    ("gzip", Mode::Compress(Format::Gzip)),
    ("inflate", Mode::Decompress(Format::Raw)),
];

#[derive(Clone, Copy)]
enum Switch {
    Dictionary,
    Header,
    Level,
    Limit,
}

const DICTIONARY: (&str, Switch) = ("-dictionary", Switch::Dictionary);
const HEADER: (&str, Switch) = ("-header", Switch::Header);
const LEVEL: (&str, Switch) = ("-level", Switch::Level);
const LIMIT: (&str, Switch) = ("-limit", Switch::Limit);

/// What the switches have said.
#[derive(Clone, Default)]
struct Settings {
    dictionary: Option<Value>,
    header: Option<Header>,
    level: Option<i32>,
}

type Subcommand = fn(&Frame, &[Value]) -> Outcome;

const SUBCOMMANDS: [(&str, Subcommand); 10] = [
    ("adler32", |_, args| checksum(Format::Zlib, args)),
    ("compress", |_, args| compress(Format::Zlib, args)),
    ("crc32", |_, args| checksum(Format::Gzip, args)),
    ("decompress", |_, args| decompress(Format::Zlib, args)),
    ("deflate", |_, args| compress(Format::Raw, args)),
    ("gunzip", gunzip),
    ("gzip", gzip),
    ("inflate", |_, args| decompress(Format::Raw, args)),
    ("push", filter::push),
    ("stream", stream::create),
];

impl Format {
    /// The checksum of no data.
    fn first_checksum(self) -> u32 {
        u32::from(self != Format::Gzip)
    }

    /// The checksum after more data. Raw data has none.
    fn next_checksum(self, so_far: u32, bytes: &[u8]) -> u32 {
        match self {
            Format::Raw => so_far,
            Format::Zlib => zlib_rs::adler32::adler32(so_far, bytes),
            Format::Gzip => zlib_rs::crc32::crc32(so_far, bytes),
        }
    }
}

impl Settings {
    /// Reads switches and their values.
    fn read(words: &[Value], allowed: &[(&str, Switch)]) -> Outcome<Settings> {
        let mut settings = Settings::default();
        for pair in words.chunks(2) {
            let switch = choose(&pair[0], "option", allowed)?;
            let value = pair.get(1).ok_or_else(|| {
                error!("value missing for {} option", pair[0]).with_code(["TCL", "ZIP", "NOVAL"])
            })?;
            match switch {
                Switch::Dictionary => settings.dictionary = Some(value.clone()),
                Switch::Header => settings.header = Some(Header::from_dict(value)?),
                Switch::Level => settings.level = Some(level(value)?),
                Switch::Limit => drop(buffer_size(value, "read ahead limit", 1)?),
            }
        }
        Ok(settings)
    }
}

fn within(word: &Value, range: RangeInclusive<i32>, what: &str, code: &str) -> Outcome<i32> {
    let number = word.int32()?;
    if !range.contains(&number) {
        let (least, most) = range.into_inner();
        return Err(error!("{what} must be {least} to {most}").with_code(["TCL", "VALUE", code]));
    }
    Ok(number)
}

fn level(word: &Value) -> Outcome<i32> {
    within(word, 0..=9, "level", "COMPRESSIONLEVEL")
}

fn buffer_size(word: &Value, what: &str, least: i32) -> Outcome<usize> {
    within(word, least..=LARGEST_BUFFER, what, "BUFFERSIZE").map(|size| size as usize)
}

/// The error for a call that does not fit the state of the data.
fn stream_error() -> Exception {
    error!("stream error").with_code(["TCL", "ZLIB", "STREAM"])
}

fn zlib(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, run) = choose(&args[0], "command", &SUBCOMMANDS.map(|row| (row.0, row)))?;
    let name = format!("zlib {name}");
    Exception::check_count(&name, args.len() - 1)?;
    run(frame, &args[1..])
}

fn checksum(format: Format, args: &[Value]) -> Outcome {
    let start = args.get(1).map(Value::int32).transpose()?;
    let start = start.map_or(format.first_checksum(), i32::cast_unsigned);
    let bytes = args[0].try_bytes()?;
    size::spend(bytes.len())?;
    Ok(i64::from(format.next_checksum(start, &bytes)).into())
}

fn compress(format: Format, args: &[Value]) -> Outcome {
    let level = args.get(1).map(level).transpose()?;
    compress_whole(format, Settings { level, ..Settings::default() }, &args[0])
}

fn gzip(_: &Frame, args: &[Value]) -> Outcome {
    compress_whole(Format::Gzip, Settings::read(&args[1..], &[HEADER, LEVEL])?, &args[0])
}

fn compress_whole(format: Format, settings: Settings, data: &Value) -> Outcome {
    let bytes = Compressor::new(format, settings).put(&data.try_bytes()?, DeflateFlush::Finish)?;
    Ok(Value::from_bytes(bytes))
}

fn decompress(format: Format, args: &[Value]) -> Outcome {
    args.get(1).map(|hint| buffer_size(hint, "buffer size", 16)).transpose()?;
    Ok(Value::from_bytes(decompress_whole(format, &args[0])?.0))
}

fn gunzip(frame: &Frame, args: &[Value]) -> Outcome {
    let mut variable = None;
    for [switch, value] in args[1..].as_chunks().0 {
        match choose(switch, "option", &[("-buffersize", false), ("-headerVar", true)])? {
            true => variable = Some(value),
            false => drop(buffer_size(value, "buffer size", 16)?),
        }
    }
    let (bytes, header) = decompress_whole(Format::Gzip, &args[0])?;
    if let Some(variable) = variable {
        let mut entries = header.entries();
        entries.extend(["size".into(), bytes.len().into()]);
        frame.set(variable, entries.into())?;
    }
    Ok(Value::from_bytes(bytes))
}

fn decompress_whole(format: Format, data: &Value) -> Outcome<(Vec<u8>, Header)> {
    let mut decompressor = Decompressor::new(format, None);
    decompressor.put(&data.try_bytes()?)?;
    let bytes = decompressor.get(usize::MAX)?;
    if !decompressor.is_finished() {
        return Err(stream_error());
    }
    Ok((bytes, decompressor.header()))
}

fn configuration(args: &[Value]) -> Outcome {
    let is_get = choose(&args[0], "subcommand", &[("get", true), ("list", false)])?;
    let usage = |rest| Exception::usage(&["zlib::pkgconfig".into(), args[0].clone()], rest);
    match (is_get, args.get(1)) {
        (true, Some(key)) if *key == "zlibVersion" => Ok(LIBRARY_VERSION.into()),
        (true, Some(key)) => {
            Err(error!("key not known").with_code(["TCL", "LOOKUP", "CONFIG", &key.text()]))
        }
        (true, None) => Err(usage("key")),
        (false, Some(_)) => Err(usage("")),
        (false, None) => Ok("zlibVersion".into()),
    }
}
