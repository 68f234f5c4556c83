//! Files that nobody else has the name of.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::os;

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
pub(crate) fn anonymous() -> io::Result<File> {
    let (file, path) = named(&std::env::temp_dir(), "tcl", "")?;
    fs::remove_file(path)?;
    Ok(file)
}
