//! Files that nobody else has the name of.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::path::{self, Right};
use super::{environment, os};
use crate::engine::Vm;

/// Where they go: to `TMPDIR` if that is a folder which can be written, or else the system's choice.
pub(crate) fn folder(vm: &Vm) -> PathBuf {
    let chosen = environment::get(vm, "TMPDIR").and_then(|name| path::resolve(vm, &name).ok());
    let usable = chosen.filter(|folder| folder.is_dir() && os::allows(folder, Right::Write));
    usable.unwrap_or_else(os::temporary_folder)
}

/// Creates `PREFIX_xxxxxx` and a suffix in a folder, for this user alone.
pub(crate) fn named(folder: &Path, prefix: &str, suffix: &str) -> io::Result<(File, PathBuf)> {
    let mut options = OpenOptions::new();
    os::create_with(options.read(true).write(true).create_new(true), 0o600);
    loop {
        let random = RandomState::new().hash_one(()) & 0xff_ffff;
        let path = folder.join(format!("{prefix}_{random:06x}{suffix}"));
        match options.open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            opened => return opened.map(|file| (file, path)),
        }
    }
}

/// Creates a file that is gone once it is closed.
pub(crate) fn anonymous(vm: &Vm) -> io::Result<File> {
    let (file, path) = named(&folder(vm), "tcl", "")?;
    fs::remove_file(path)?;
    Ok(file)
}

/// Creates such a file and opens it twice, so that a writer and a reader each have a position.
pub(super) fn anonymous_pair(vm: &Vm) -> io::Result<(File, File)> {
    let (writer, path) = named(&folder(vm), "tcl", "")?;
    let reader = File::open(&path);
    fs::remove_file(path)?;
    Ok((writer, reader?))
}
