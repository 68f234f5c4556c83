//! The files that names stand for: those on the disk, and those that a macro put in the binary.
//!
//! Embedded files form a read-only file system under a root folder that no disk has. Commands turn a
//! name into a [`Target`] and ask that, so only this module knows which kind it is.
//!
//! - `mounts` turns names into targets.
//! - `embedded` has the macros' tables, and `status` the facts about a file of either kind.
//! - `change` copies, moves and removes, and `times` sets times.

pub(crate) mod change;
mod embedded;
mod mounts;
mod status;
mod times;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

pub(crate) use embedded::Reader;
pub use embedded::{Embedded, Program};
pub(super) use mounts::spell_out;
pub(crate) use mounts::{Mounts, entries, find, find_script, locate, mount, programs, stand_in};
pub(crate) use status::Status;
pub(crate) use times::{Stamp, set_time};

use super::path::{self, Right};
use super::{native, os, temporary};
use crate::engine::Vm;

/// The place of a file, whether or not one is there.
#[derive(Clone)]
pub(crate) enum Target {
    Disk(PathBuf),
    /// The program that it belongs to, if any, and the file or why there is none.
    Embedded(Option<&'static Program>, Result<Embedded, ErrorKind>),
}

impl Target {
    pub(crate) fn is_embedded(&self) -> bool {
        matches!(self, Target::Embedded(..))
    }

    /// The facts about the file, or about the one that it links to.
    pub(crate) fn status(&self) -> io::Result<Status> {
        match self {
            Target::Disk(path) => fs::metadata(path).map(Status::Disk),
            Target::Embedded(_, found) => Ok(Status::Embedded((*found)?)),
        }
    }

    /// The facts about the file itself, even if it is a link.
    pub(crate) fn link_status(&self) -> io::Result<Status> {
        match self {
            Target::Disk(path) => fs::symlink_metadata(path).map(Status::Disk),
            Target::Embedded(..) => self.status(),
        }
    }

    pub(crate) fn is_folder(&self) -> bool {
        self.status().is_ok_and(|status| status.is_folder())
    }

    pub(crate) fn allows(&self, right: Right) -> bool {
        match (self, right) {
            (Target::Disk(path), _) => os::allows(path, right),
            (Target::Embedded(_, found), Right::Read) => found.is_ok(),
            // No program can be started from inside the binary.
            (Target::Embedded(..), Right::Execute) => self.is_folder(),
            (Target::Embedded(..), Right::Write) => false,
        }
    }

    pub(crate) fn read_link(&self) -> io::Result<PathBuf> {
        match self {
            Target::Disk(path) => fs::read_link(path),
            Target::Embedded(_, found) => {
                Err(found.err().unwrap_or(ErrorKind::InvalidInput).into())
            }
        }
    }

    /// The path at which to make or change the file.
    pub(crate) fn writable(&self) -> io::Result<&Path> {
        match self {
            Target::Disk(path) => Ok(path),
            Target::Embedded(..) => Err(ErrorKind::ReadOnlyFilesystem.into()),
        }
    }

    /// The entry of this folder that has a name.
    pub(crate) fn entry(&self, vm: &Vm, name: &str) -> Target {
        match *self {
            Target::Disk(ref folder) => Target::Disk(folder.join(native::to_os(vm, name))),
            Target::Embedded(Some(program), Ok(folder)) if folder.is_folder => {
                let name = spell_out(vm, &path::inside(folder.name, name)).unwrap_or_default();
                Target::Embedded(Some(program), program.get(&name))
            }
            Target::Embedded(program, found) => {
                Target::Embedded(program, found.and(Err(ErrorKind::NotADirectory)))
            }
        }
    }

    /// What this folder holds, in the system's order, or nothing if it cannot be read. A name that
    /// is not in the system's encoding does not lead back to its file, but its target does.
    pub(crate) fn entries(&self, vm: &Vm) -> Vec<(String, Target)> {
        match self {
            Target::Disk(folder) => (fs::read_dir(folder).into_iter().flatten().flatten())
                .map(|entry| (native::from_os(vm, &entry.file_name()), Target::Disk(entry.path())))
                .collect(),
            Target::Embedded(Some(program), Ok(folder)) => {
                let entry = |name| program.get(&path::inside(folder.name, name));
                let entry =
                    |name| (String::from(name), Target::Embedded(Some(program), entry(name)));
                program.entries(folder.name).map(entry).collect()
            }
            Target::Embedded(..) => Vec::new(),
        }
    }

    /// Opens the file so that another process can read it. An embedded one is copied for that.
    pub(crate) fn open_for_program(&self, vm: &Vm) -> io::Result<File> {
        let file = match self {
            Target::Disk(path) => return File::open(path),
            Target::Embedded(_, found) => (*found)?,
        };
        let mut copy = temporary::anonymous(vm)?;
        copy.write_all(file.bytes())?;
        copy.rewind().map(|()| copy)
    }
}
