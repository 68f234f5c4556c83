//! The subcommands of `file` that ask about a file.

use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, ErrorKind};
use std::time::{Duration, SystemTime};

use super::resolve;
use crate::engine::Frame;
use crate::system::path::{self, Right};
use crate::system::{os, posix};
use crate::value::{Exception, Outcome, Value};

/// One of a file's times.
#[derive(Clone, Copy)]
pub(super) enum Stamp {
    Access,
    Change,
}

fn unreadable(name: &Value, cause: io::Error) -> Exception {
    posix::failure(format!("could not read \"{name}\""), cause)
}

/// What the system knows of a file, or of the one that it links to.
pub(super) fn metadata(frame: &Frame, name: &Value) -> Outcome<Metadata> {
    fs::metadata(resolve(frame, name)?).map_err(|cause| unreadable(name, cause))
}

fn link_metadata(frame: &Frame, name: &Value) -> Outcome<Metadata> {
    fs::symlink_metadata(resolve(frame, name)?).map_err(|cause| unreadable(name, cause))
}

/// Whether a file exists and passes a test.
pub(super) fn is(frame: &Frame, args: &[Value], test: fn(&Metadata) -> bool) -> Outcome {
    let file = resolve(frame, &args[0]).ok().and_then(|path| fs::metadata(path).ok());
    Ok(file.as_ref().is_some_and(test).into())
}

pub(super) fn owned(frame: &Frame, args: &[Value]) -> Outcome {
    is(frame, args, os::is_owned)
}

pub(super) fn allows(frame: &Frame, args: &[Value], right: Right) -> Outcome {
    Ok(resolve(frame, &args[0]).is_ok_and(|path| os::allows(&path, right)).into())
}

pub(super) fn size(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(metadata(frame, &args[0])?.len().cast_signed().into())
}

pub(super) fn file_type(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(os::file_type(&link_metadata(frame, &args[0])?).into())
}

pub(super) fn read_link(frame: &Frame, args: &[Value]) -> Outcome {
    let target = fs::read_link(resolve(frame, &args[0])?)
        .map_err(|cause| posix::failure(format!("could not read link \"{}\"", args[0]), cause))?;
    Ok(path::name_of(&target).into())
}

pub(super) fn stat(frame: &Frame, args: &[Value]) -> Outcome {
    store(frame, &args[1], &metadata(frame, &args[0])?)
}

pub(super) fn lstat(frame: &Frame, args: &[Value]) -> Outcome {
    store(frame, &args[1], &link_metadata(frame, &args[0])?)
}

fn store(frame: &Frame, array: &Value, file: &Metadata) -> Outcome {
    for (key, number) in os::status(file) {
        frame.set_element(array, &key.into(), number.into())?;
    }
    frame.set_element(array, &"type".into(), os::file_type(file).into()).map(|_| Value::EMPTY)
}

pub(super) fn time(frame: &Frame, args: &[Value], stamp: Stamp) -> Outcome {
    let (key, what) = match stamp {
        Stamp::Access => ("atime", "access"),
        Stamp::Change => ("mtime", "modification"),
    };
    if let [name, seconds] = args {
        let (path, seconds) = (resolve(frame, name)?, seconds.int()?);
        metadata(frame, name)?;
        set_time(&path, stamp, seconds).map_err(|cause| {
            posix::failure(format!("could not set {what} time for file \"{name}\""), cause)
        })?;
    }
    let found = os::status(&metadata(frame, &args[0])?).into_iter().find(|fact| fact.0 == key);
    Ok(found.map_or(0, |fact| fact.1).into())
}

fn set_time(path: &std::path::Path, stamp: Stamp, seconds: i64) -> io::Result<()> {
    let (epoch, distance) = (SystemTime::UNIX_EPOCH, Duration::from_secs(seconds.unsigned_abs()));
    let time = if seconds < 0 { epoch.checked_sub(distance) } else { epoch.checked_add(distance) };
    let time = time.ok_or(ErrorKind::InvalidInput)?;
    let mut options = File::options();
    os::open_without_waiting(options.read(true));
    options.open(path)?.set_times(match stamp {
        Stamp::Access => FileTimes::new().set_accessed(time),
        Stamp::Change => FileTimes::new().set_modified(time),
    })
}
