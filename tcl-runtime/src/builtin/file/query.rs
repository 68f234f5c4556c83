//! The subcommands of `file` that ask about a file.

use std::io;

use super::{find, locate};
use crate::engine::Frame;
use crate::system::files::{Stamp, Status, set_time};
use crate::system::path::{self, Right};
use crate::system::{os, posix};
use crate::value::{Exception, Outcome, Value};

fn unreadable(name: &Value, cause: io::Error) -> Exception {
    posix::failure(format!("could not read \"{name}\""), cause)
}

/// What the system knows of a file, or of the one that it links to.
pub(super) fn status(frame: &Frame, name: &Value) -> Outcome<Status> {
    find(frame, name)?.status().map_err(|cause| unreadable(name, cause))
}

fn link_status(frame: &Frame, name: &Value) -> Outcome<Status> {
    find(frame, name)?.link_status().map_err(|cause| unreadable(name, cause))
}

/// Whether a file exists and passes a test.
pub(super) fn is(frame: &Frame, args: &[Value], test: fn(&Status) -> bool) -> Outcome {
    let file = match find(frame, &args[0]) {
        // A script that makes a folder unless it exists must not take an embedded one for it.
        Ok(found) if found.is_embedded() && found.is_folder() => locate(frame, &args[0]),
        found => found,
    };
    Ok(file.is_ok_and(|file| file.status().is_ok_and(|status| test(&status))).into())
}

pub(super) fn owned(frame: &Frame, args: &[Value]) -> Outcome {
    is(frame, args, |status| status.on_disk().is_some_and(os::is_owned))
}

pub(super) fn allows(frame: &Frame, args: &[Value], right: Right) -> Outcome {
    Ok(find(frame, &args[0]).is_ok_and(|file| file.allows(right)).into())
}

pub(super) fn size(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(status(frame, &args[0])?.size().into())
}

pub(super) fn file_type(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(link_status(frame, &args[0])?.kind().into())
}

pub(super) fn read_link(frame: &Frame, args: &[Value]) -> Outcome {
    let target = (find(frame, &args[0])?.read_link())
        .map_err(|cause| posix::failure(format!("could not read link \"{}\"", args[0]), cause))?;
    Ok(path::name(frame.vm(), &target).into())
}

pub(super) fn stat(frame: &Frame, args: &[Value]) -> Outcome {
    store(frame, &args[1], &status(frame, &args[0])?)
}

pub(super) fn lstat(frame: &Frame, args: &[Value]) -> Outcome {
    store(frame, &args[1], &link_status(frame, &args[0])?)
}

fn store(frame: &Frame, array: &Value, file: &Status) -> Outcome {
    for (key, number) in file.numbers() {
        frame.set_element(array, &key.into(), number.into())?;
    }
    frame.set_element(array, &"type".into(), file.kind().into()).map(|_| Value::EMPTY)
}

pub(super) fn time(frame: &Frame, args: &[Value], stamp: Stamp) -> Outcome {
    let (key, what) = match stamp {
        Stamp::Access => ("atime", "access"),
        Stamp::Change => ("mtime", "modification"),
    };
    if let [name, seconds] = args {
        let (file, seconds) = (find(frame, name)?, seconds.int()?);
        status(frame, name)?;
        file.writable().and_then(|path| set_time(path, stamp, seconds)).map_err(|cause| {
            posix::failure(format!("could not set {what} time for file \"{name}\""), cause)
        })?;
    }
    let found = status(frame, &args[0])?.numbers().into_iter().find(|fact| fact.0 == key);
    Ok(found.map_or(0, |fact| fact.1).into())
}
