//! Listing the folders whose files are embedded, within limits that keep a mistake quick to report.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use tcl_syntax::stack;

/// The most files and folders that one macro embeds.
const MOST_ENTRIES: usize = 20_000;

/// The most that they may hold in all, in mebibytes.
const MOST_MEBIBYTES: u64 = 128;

/// What version control keeps in a working copy.
const VERSION_CONTROL: &[&str] = &[
    ".bzr",
    ".fossil-settings",
    ".fslckout",
    ".git",
    ".hg",
    ".jj",
    ".pijul",
    ".svn",
    "CVS",
    "_FOSSIL_",
    "_darcs",
];

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Folder,
    File,
    /// A file that its owner may run.
    Executable,
}

/// Counts what is embedded.
#[derive(Default)]
pub(super) struct Lister {
    entries: usize,
    bytes: u64,
    /// The folders that are being listed, without links in their paths.
    open: Vec<PathBuf>,
}

impl Lister {
    /// Counts one file or folder. A pipe or a device is neither.
    pub fn count(&mut self, found: &Metadata) -> Result<Option<Kind>, String> {
        self.entries += 1;
        self.bytes = self.bytes.saturating_add(if found.is_file() { found.len() } else { 0 });
        let excess =
            |what| Err(format!("a program may embed at most {what}\nhelp: name a smaller folder"));
        match () {
            () if self.entries > MOST_ENTRIES => {
                excess(format!("{MOST_ENTRIES} files and folders"))
            }
            () if self.bytes > MOST_MEBIBYTES << 20 => excess(format!("{MOST_MEBIBYTES} MiB")),
            () if found.is_dir() => Ok(Some(Kind::Folder)),
            () if is_executable(found) => Ok(found.is_file().then_some(Kind::Executable)),
            () => Ok(found.is_file().then_some(Kind::File)),
        }
    }

    /// Everything that `is_wanted` in a folder, at any depth, under names that start with `name`.
    pub fn list(
        &mut self,
        folder: &Path,
        name: &str,
        is_wanted: &dyn Fn(&str, &Path) -> bool,
    ) -> Result<Vec<(String, Kind)>, String> {
        let failure = |path: &Path, error| format!("couldn't read \"{}\": {error}", path.display());
        let real = fs::canonicalize(folder).map_err(|error| failure(folder, error))?;
        if self.open.iter().any(|open| open.starts_with(&real)) {
            return Err(link_loop(folder));
        }
        self.open.push(real);
        let mut listed = Vec::new();
        for path in entries(folder).map_err(|error| failure(folder, error))? {
            let Some(tail) = path.file_name().and_then(|tail| tail.to_str()) else {
                return Err(format!("the name of \"{}\" is not UTF-8", path.display()));
            };
            let name = format!("{name}/{tail}");
            if is_left_out(tail, &path) || !is_wanted(&name, &path) {
                continue;
            }
            let kind = match fs::metadata(&path) {
                Ok(found) => self.count(&found)?,
                // Editors lock a file with a link to nothing.
                Err(error) if error.kind() == io::ErrorKind::NotFound => None,
                Err(error) if is_link_loop(&error) => return Err(link_loop(&path)),
                Err(error) => return Err(failure(&path, error)),
            };
            if kind == Some(Kind::Folder) {
                listed.extend(stack::guard(|| self.list(&path, &name, is_wanted))?);
            }
            listed.extend(kind.map(|kind| (name, kind)));
        }
        self.open.pop();
        Ok(listed)
    }
}

/// What a folder holds, in an order that is the same on every machine.
pub(super) fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// Cargo marks its `target` folder as a cache, as other tools mark theirs.
fn is_left_out(tail: &str, path: &Path) -> bool {
    VERSION_CONTROL.contains(&tail) || path.join("CACHEDIR.TAG").is_file()
}

fn link_loop(path: &Path) -> String {
    format!("\"{}\" is part of a loop of symbolic links", path.display())
}

/// The kind of error for this has no stable name.
fn is_link_loop(error: &io::Error) -> bool {
    format!("{:?}", error.kind()) == "FilesystemLoop"
}

#[cfg(unix)]
fn is_executable(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(file) & 0o100 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &Metadata) -> bool {
    false
}
