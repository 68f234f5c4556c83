//! `open` and `chan pipe`.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom};
use std::path::Path;

use crate::engine::Frame;
use crate::system::channel::{self, Access, Descriptors, Direction};
use crate::system::files::{self, Reader, Target};
use crate::system::pipeline::{self, Pipeline, Plan, Route, Routes};
use crate::system::{os, posix};
use crate::value::{Outcome, Value, error};

/// What an access mode asks for, besides the directions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flag {
    Append,
    /// `a+` starts at the end, but may then write anywhere.
    AtEnd,
    Binary,
    Create,
    Exclusive,
    NoTerminal,
    NonBlocking,
    Truncate,
}

const FLAGS: &[(&str, Flag)] = &[
    ("APPEND", Flag::Append),
    ("BINARY", Flag::Binary),
    ("CREAT", Flag::Create),
    ("EXCL", Flag::Exclusive),
    ("NOCTTY", Flag::NoTerminal),
    ("NONBLOCK", Flag::NonBlocking),
    ("TRUNC", Flag::Truncate),
];

const READ: Access = Access::Only(Direction::Read);
const WRITE: Access = Access::Only(Direction::Write);

/// The second argument of `open`.
struct Mode {
    access: Access,
    flags: Vec<Flag>,
}

impl Mode {
    fn parse(word: &Value) -> Outcome<Mode> {
        let text = word.text();
        if !text.starts_with(|first: char| first.is_ascii_lowercase()) {
            return Mode::from_words(word);
        }
        let (letter, modifiers) = text.split_at(1);
        let (access, mut flags) = match (letter, matches!(modifiers, "" | "+" | "b" | "+b" | "b+"))
        {
            ("r", true) => (READ, vec![]),
            ("w", true) => (WRITE, vec![Flag::Create, Flag::Truncate]),
            ("a", true) if modifiers.contains('+') => (WRITE, vec![Flag::Create, Flag::AtEnd]),
            ("a", true) => (WRITE, vec![Flag::Create, Flag::Append]),
            _ => return Err(error!("illegal access mode \"{word}\"")),
        };
        flags.extend(modifiers.contains('b').then_some(Flag::Binary));
        Ok(Mode { access: if modifiers.contains('+') { Access::Both } else { access }, flags })
    }

    fn from_words(list: &Value) -> Outcome<Mode> {
        let context = format!("while processing open access modes \"{list}\"");
        let (mut access, mut flags) = (None, Vec::new());
        for word in list.list().map_err(|error| error.with_context(context))? {
            match (&*word.text(), FLAGS.iter().find(|row| *word == row.0)) {
                ("RDONLY", _) => access = Some(READ),
                ("WRONLY", _) => access = Some(WRITE),
                ("RDWR", _) => access = Some(Access::Both),
                (_, Some(row)) => flags.push(row.1),
                (_, None) => {
                    return Err(error!(
                        "invalid access mode \"{word}\": must be RDONLY, WRONLY, RDWR, APPEND, \
                         BINARY, CREAT, EXCL, NOCTTY, NONBLOCK, or TRUNC"
                    ));
                }
            }
        }
        let access = access
            .ok_or_else(|| error!("access mode must include either RDONLY, WRONLY, or RDWR"))?;
        Ok(Mode { access, flags })
    }

    fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    fn open(&self, path: &Path, permissions: u32) -> io::Result<File> {
        let mut options = OpenOptions::new();
        let writes = self.access.allows(Direction::Write);
        let (creates, truncates) = (self.has(Flag::Create), self.has(Flag::Truncate));
        // Rust will neither create a file that it cannot write, nor cut one that it appends to.
        options
            .read(self.access.allows(Direction::Read))
            .write(writes || (creates && (self.has(Flag::Exclusive) || !path.exists())))
            .append(writes && self.has(Flag::Append))
            .truncate(writes && truncates && !self.has(Flag::Append))
            .create(creates && (writes || !path.exists()))
            .create_new(creates && self.has(Flag::Exclusive));
        os::create_with(&mut options, permissions);
        if self.has(Flag::NonBlocking) {
            os::open_without_waiting(&mut options);
        }
        let mut file = options.open(path)?;
        if self.has(Flag::Append) || self.has(Flag::AtEnd) {
            if writes && truncates {
                file.set_len(0)?;
            }
            match file.seek(SeekFrom::End(0)) {
                Err(error) if error.kind() != ErrorKind::NotSeekable => return Err(error),
                _ => {}
            }
        }
        Ok(file)
    }
}

pub(super) fn open(frame: &Frame, args: &[Value]) -> Outcome {
    let permissions = args.get(2).map_or(Ok(0o666), Value::int32)?.cast_unsigned();
    let mode = Mode::parse(args.get(1).unwrap_or(&"r".into()))?;
    let (vm, name) = (frame.vm(), args[0].try_text()?);
    let channel = match name.strip_prefix('|') {
        Some(command) => {
            channel::open(vm, start(frame, &command.into(), mode.access)?, mode.access)
        }
        None if name.contains('\0') => {
            return Err(error!("couldn't open \"{name}\": filename is invalid on this platform"));
        }
        None => {
            let failure = |cause| posix::failure(format!("couldn't open \"{name}\""), cause);
            let only_reads = mode.access == READ && !mode.has(Flag::Create);
            match if only_reads { files::find(vm, &name)? } else { files::locate(vm, &name)? } {
                Target::Embedded(_, found) if only_reads => {
                    let file = found.map_err(|cause| failure(cause.into()))?;
                    channel::open(vm, Reader::new(file), READ)
                }
                target => {
                    let file = target.writable().and_then(|path| mode.open(path, permissions));
                    channel::open(vm, Descriptors::of_file(file.map_err(failure)?), mode.access)
                }
            }
        }
    };
    if mode.has(Flag::Binary) {
        channel.make_binary();
    }
    Ok(channel.name.as_str().into())
}

fn start(frame: &Frame, command: &Value, access: Access) -> Outcome<Descriptors> {
    let plan = Plan::read(frame, command.list()?)?;
    let route = |direction, conflict| match (access.allows(direction), plan.redirects(direction)) {
        (true, true) => Err(pipeline::coded(error!("{conflict} was redirected"), "BADREDIRECT")),
        (true, false) => Ok(Route::Captured),
        (false, _) => Ok(Route::Inherited),
    };
    let routes = Routes {
        output: route(Direction::Read, "can't read output from command: standard output")?,
        input: route(Direction::Write, "can't write input to command: standard input")?,
        errors: Route::Captured,
    };
    Pipeline::start(frame, plan, routes).map(Descriptors::of_pipeline)
}

pub(super) fn pipe(frame: &Frame, _: &[Value]) -> Outcome {
    let (read, write) = pipeline::pipe()?;
    let open = |(file, access)| channel::open(frame.vm(), Descriptors::of_pipe(file), access);
    Ok([(read, READ), (write, WRITE)]
        .map(open)
        .iter()
        .map(|end| end.name.as_str().into())
        .collect())
}
