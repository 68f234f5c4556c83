//! File names as Tcl writes them, and the files that they stand for.
//!
//! A name is taken apart at slashes. One that starts with a slash or a tilde is absolute; `~` is a
//! home folder, so a later part that merely starts with a tilde is written `./~x` on its own.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::files::{self, Target};
use super::{environment, family, native, os, posix};
use crate::engine::Vm;
use crate::value::{Outcome, error};

/// Something that a user may be allowed to do with a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Right {
    Read,
    Write,
    Execute,
}

/// Whether a name means the same in every working directory.
pub(crate) fn is_absolute(name: &str) -> bool {
    name.starts_with(['/', '~']) || Path::new(name).is_absolute()
}

/// What `file split` gives.
pub(crate) fn split(name: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    if name.starts_with('/') {
        parts.push("/".into());
    }
    for part in name.split('/').filter(|part| !part.is_empty()) {
        let hides_tilde = part.starts_with('~') && !parts.is_empty();
        parts.push(if hides_tilde { format!("./{part}") } else { part.into() });
    }
    parts
}

/// What `file join` gives.
pub(crate) fn join(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut joined = String::new();
    for name in names {
        let mut name = name.as_ref();
        if is_absolute(name) {
            joined.clear();
        } else if !joined.is_empty() && name.starts_with("./~") {
            name = &name[2..];
        }
        if name.starts_with('/') {
            joined.push('/');
        }
        for part in name.split('/').filter(|part| !part.is_empty()) {
            if !joined.is_empty() && !joined.ends_with('/') {
                joined.push('/');
            }
            joined.push_str(part);
        }
    }
    joined
}

/// The folder that holds a name, as far as the name itself says.
pub(crate) fn parent(name: &str) -> String {
    match &split(name)[..] {
        [root] if root == "/" => "/".into(),
        [] | [_] => ".".into(),
        [folders @ .., _] => join(folders),
    }
}

/// The name of an entry of a folder, whatever the entry starts with.
pub(crate) fn inside(folder: &str, entry: &str) -> String {
    let separator = if folder.is_empty() || folder.ends_with('/') { "" } else { "/" };
    [folder, separator, entry].concat()
}

/// Where the extension of a name starts, or its length if it has none.
pub(crate) fn extension_start(name: &str) -> usize {
    name.rfind(['.', '/']).filter(|&at| name[at..].starts_with('.')).unwrap_or(name.len())
}

/// A name with the home folder in place of a leading `~` or `~user`.
pub(crate) fn expand_home(vm: &Vm, name: &str) -> Outcome<String> {
    let Some(rest) = name.strip_prefix('~') else { return Ok(name.into()) };
    let (user, rest) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let home = if user.is_empty() {
        environment::get(vm, "HOME").ok_or_else(|| {
            error!("couldn't find HOME environment variable to expand path")
                .with_code(["TCL", "VALUE", "PATH", "HOMELESS"])
        })
    } else {
        os::home_of(user).filter(|_| !vm.is_safe()).ok_or_else(|| {
            error!("user \"{user}\" doesn't exist").with_code(["TCL", "VALUE", "PATH", "NOUSER"])
        })
    };
    Ok(home? + rest)
}

/// The path to give the system for a name.
pub(crate) fn resolve(vm: &Vm, name: &str) -> Outcome<PathBuf> {
    let mut path = files::spell_out(vm, name).map_or_else(|| expand_home(vm, name), Ok)?;
    // A final slash means nothing to Tcl. It would make the system follow a link, even to delete.
    path.truncate(path.trim_end_matches('/').len().max(path.starts_with('/').into()));
    let path = PathBuf::from(native::to_os(vm, &path));
    Ok(match chosen_directory(vm) {
        // The empty name is no file's, not the directory's.
        Some(directory) if !name.is_empty() => directory.join(path),
        _ => path,
    })
}

/// The last directory on the disk that the script went to with `cd`, if it did.
pub(crate) fn chosen_directory(vm: &Vm) -> Option<PathBuf> {
    family(vm).directory.borrow().clone()
}

/// The name of the interpreter's working directory.
pub(crate) fn directory_name(vm: &Vm) -> Outcome<String> {
    let embedded = family(vm).mounts.directory.borrow().clone();
    embedded.map_or_else(|| Ok(name(vm, &disk_directory(vm)?)), Ok)
}

fn disk_directory(vm: &Vm) -> Outcome<PathBuf> {
    chosen_directory(vm)
        .map_or_else(std::env::current_dir, Ok)
        .map_err(|cause| posix::failure("error getting working directory name", cause))
}

/// Changes the interpreter's working directory.
pub(crate) fn change_directory(vm: &Vm, name: &str) -> Outcome<()> {
    let failure =
        |cause| posix::failure(format!("couldn't change working directory to \"{name}\""), cause);
    // Looking up `.` inside it fails exactly when `chdir` would.
    let target = files::locate(vm, name)?;
    target.status().and_then(|_| target.entry(vm, ".").status()).map_err(failure)?;
    if let Target::Disk(path) = &target {
        family(vm).directory.replace(Some(fs::canonicalize(path).map_err(failure)?));
    }
    let embedded = files::spell_out(vm, name).filter(|_| target.is_embedded());
    family(vm).mounts.directory.replace(embedded);
    Ok(())
}

/// What `file normalize` gives: an absolute name with no dots, and no links before its last part.
pub(crate) fn normalize(vm: &Vm, name: &str) -> Outcome<String> {
    if name.is_empty() {
        return Ok(String::new());
    }
    if let Some(embedded) = files::spell_out(vm, name) {
        return Ok(embedded);
    }
    let (mut normal, path) = (PathBuf::new(), resolve(vm, name)?);
    let start = if path.is_absolute() { PathBuf::new() } else { disk_directory(vm)? };
    for part in start.join(path).components() {
        if normal.is_symlink() {
            normal = fs::canonicalize(&normal).unwrap_or(normal);
        }
        match part {
            Component::CurDir => {}
            Component::ParentDir => drop(normal.pop()),
            part => normal.push(part),
        }
    }
    Ok(self::name(vm, &normal))
}

/// As [`directory_name`], as a path.
pub(crate) fn working_directory(vm: &Vm) -> Outcome<PathBuf> {
    directory_name(vm).map(PathBuf::from)
}

/// As [`name`], for a path that is UTF-8.
pub(crate) fn name_of(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// A path as a script sees it.
pub(crate) fn name(vm: &Vm, path: &Path) -> String {
    native::from_os(vm, path.as_os_str()).replace(std::path::MAIN_SEPARATOR, "/")
}
