//! File names as Tcl writes them, and the files that they stand for.
//!
//! A name is taken apart at slashes. One that starts with a slash or a tilde is absolute; `~` is a
//! home folder, so a later part that merely starts with a tilde is written `./~x` on its own.
//! On Windows a backslash is a slash too, and a name may start with a drive or a shared folder.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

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

/// What separates the parts of a name.
pub(crate) const SEPARATORS: [char; 2] = ['/', if cfg!(windows) { '\\' } else { '/' }];

/// The root that a name starts with, which is empty if it has none, and the rest of the name.
pub(crate) fn split_root(name: &str) -> (String, &str) {
    let rest = name.trim_start_matches(SEPARATORS);
    if cfg!(windows) {
        if let [letter, b':', ..] = name.as_bytes()
            && letter.is_ascii_alphabetic()
        {
            let (drive, rest) = name.split_at(2);
            let slash = if rest.starts_with(SEPARATORS) { "/" } else { "" };
            return ([drive, slash].concat(), rest);
        }
        let mut parts = rest.splitn(3, SEPARATORS);
        if let (2, Some(server), Some(share)) =
            (name.len() - rest.len(), parts.next(), parts.next())
            && !share.is_empty()
        {
            return (format!("//{server}/{share}"), parts.next().unwrap_or_default());
        }
    }
    (if rest.len() < name.len() { "/" } else { "" }.into(), rest)
}

/// Whether a name starts from somewhere other than the working directory.
pub(crate) fn is_absolute(name: &str) -> bool {
    name.starts_with('~') || !split_root(name).0.is_empty()
}

/// What `file pathtype` says.
pub(crate) fn kind(name: &str) -> &'static str {
    let root = split_root(name).0;
    match is_absolute(name) {
        true if cfg!(windows) && (root == "/" || root.ends_with(':')) => "volumerelative",
        true => "absolute",
        false => "relative",
    }
}

/// What `file split` gives.
pub(crate) fn split(name: &str) -> Vec<String> {
    parts(name).map(Cow::into_owned).collect()
}

/// As [`split`], one part at a time.
pub(crate) fn parts(name: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let (root, rest) = split_root(name);
    let root = Some(root).filter(|root| !root.is_empty());
    let has_root = root.is_some();
    let others = rest.split(SEPARATORS).filter(|part| !part.is_empty()).enumerate();
    root.map(Cow::Owned).into_iter().chain(others.map(move |(at, part)| {
        let hides_tilde = part.starts_with('~') && (has_root || at > 0);
        if hides_tilde { format!("./{part}").into() } else { part.into() }
    }))
}

/// What `file join` gives.
pub(crate) fn join(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut joined = String::new();
    for name in names {
        let (root, mut rest) = split_root(name.as_ref());
        if !root.is_empty() || rest.starts_with('~') {
            joined = root;
        } else if !joined.is_empty() && rest.starts_with("./~") {
            rest = &rest[2..];
        }
        for part in rest.split(SEPARATORS).filter(|part| !part.is_empty()) {
            let is_drive = cfg!(windows) && joined.len() == 2 && joined.ends_with(':');
            if !joined.is_empty() && !joined.ends_with('/') && !is_drive {
                joined.push('/');
            }
            joined.push_str(part);
        }
    }
    joined
}

/// Whether one part of a name is its root.
pub(crate) fn is_root(part: &str) -> bool {
    !split_root(part).0.is_empty()
}

/// The folder that holds a name, as far as the name itself says.
pub(crate) fn parent(name: &str) -> String {
    match &Vec::from_iter(parts(name))[..] {
        [root] if is_root(root) => root.to_string(),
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
    name.rfind('.').filter(|&at| !name[at..].contains(SEPARATORS)).unwrap_or(name.len())
}

/// A name with the home folder in place of a leading `~` or `~user`.
pub(crate) fn expand_home(vm: &Vm, name: &str) -> Outcome<String> {
    let Some(rest) = name.strip_prefix('~') else { return Ok(name.into()) };
    let (user, rest) = rest.split_at(rest.find(SEPARATORS).unwrap_or(rest.len()));
    let home = if user.is_empty() {
        let profile = || environment::get(vm, "USERPROFILE").filter(|_| cfg!(windows));
        environment::get(vm, "HOME").or_else(profile).ok_or_else(|| {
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
    path.truncate(path.trim_end_matches(SEPARATORS).len().max(split_root(&path).0.len()));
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
    let target = files::locate(vm, name)?;
    if !target.status().map_err(failure)?.is_folder() {
        return Err(failure(io::ErrorKind::NotADirectory.into()));
    }
    // Looking up `.` inside it fails exactly when `chdir` would.
    target.entry(vm, ".").status().map_err(failure)?;
    if let Target::Disk(path) = &target {
        let directory = match without_links(path) {
            // Not every C library for WASI has `realpath`.
            Err(_) if cfg!(target_os = "wasi") => normalize(vm, name)?.into(),
            found => found.map_err(failure)?,
        };
        family(vm).directory.replace(Some(directory));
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
        // On Unix the name of the working directory has no links.
        if !(cfg!(unix) && start.starts_with(&normal)) && normal.is_symlink() {
            normal = without_links(&normal).unwrap_or(normal);
        }
        match part {
            Component::CurDir => {}
            Component::ParentDir => drop(normal.pop()),
            part => normal.push(part),
        }
    }
    Ok(self::name(vm, &normal))
}

/// The absolute path of a file that exists. On Windows it is not in the form that starts `\\?\`, in
/// which slashes and dots mean nothing.
fn without_links(path: &Path) -> io::Result<PathBuf> {
    let path = fs::canonicalize(path)?;
    let plain = path.to_str().and_then(|text| text.strip_prefix(r"\\?\")).filter(|_| cfg!(windows));
    let plain =
        plain.map(|rest| rest.strip_prefix("UNC").map_or(rest.into(), |it| format!(r"\{it}")));
    Ok(plain.map_or(path, PathBuf::from))
}

/// A path as a script sees it.
pub(crate) fn name(vm: &Vm, path: &Path) -> String {
    native::from_os(vm, path.as_os_str()).replace(std::path::MAIN_SEPARATOR, "/")
}
