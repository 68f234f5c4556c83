//! The nearest that the standard library comes to `unix.rs` on Windows and WebAssembly.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::{Duration, SystemTime};

use crate::limit::HAS_CLOCK;
use crate::system::channel::Direction;
use crate::system::encoding::Encoding;
use crate::system::path::Right;

/// WebAssembly writes its paths as Unix does, which is what scripts ask this for.
pub(crate) const PLATFORM: &str = if cfg!(windows) { "windows" } else { "unix" };
pub(crate) const PATH_SEPARATOR: &str = if cfg!(windows) { ";" } else { ":" };

pub(crate) fn encode(_: Encoding, text: &str) -> OsString {
    text.into()
}

pub(crate) fn decode(_: Encoding, native: &OsStr) -> String {
    native.to_string_lossy().into_owned()
}

/// Asking panics where there is no system.
pub(crate) fn variables() -> impl Iterator<Item = (OsString, OsString)> {
    cfg!(not(target_os = "unknown")).then(std::env::vars_os).into_iter().flatten()
}

pub(crate) fn temporary_folder() -> PathBuf {
    if cfg!(windows) { std::env::temp_dir() } else { "/tmp".into() }
}

pub(crate) fn error_name(_: &io::Error) -> Option<String> {
    None
}

pub(crate) fn fatal_signal(_: ExitStatus) -> Option<&'static str> {
    None
}

pub(crate) fn call_by(_: &mut Command, _: &OsStr) {}

#[cfg(windows)]
pub(crate) fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

#[cfg(not(windows))]
pub(crate) fn duplicate<S>(_: S) -> io::Result<File> {
    Err(ErrorKind::Unsupported.into())
}

/// There is no way to ask, so every file counts as ready after a moment.
pub(crate) fn wait_for(files: &[(&File, Direction)], timeout: Duration) -> bool {
    if HAS_CLOCK && !timeout.is_zero() {
        std::thread::sleep(if files.is_empty() {
            timeout
        } else {
            timeout.min(Duration::from_millis(1))
        });
    }
    !files.is_empty()
}

pub(crate) fn without_waiting(_: &File, _: impl FnOnce() -> bool) -> bool {
    false
}

#[cfg(not(windows))]
pub(crate) fn enlarge_pipe(_: &File, _: usize) {}

pub(crate) fn mark(_: &File) {}

pub(crate) fn is_marked(_: &File) -> bool {
    false
}

pub(crate) fn allows(path: &Path, right: Right) -> bool {
    fs::metadata(path).is_ok_and(|file| right != Right::Write || !file.permissions().readonly())
}

pub(crate) fn is_owned(_: &Metadata) -> bool {
    true
}

pub(crate) fn file_type(file: &Metadata) -> &'static str {
    match file.file_type() {
        kind if kind.is_dir() => "directory",
        kind if kind.is_symlink() => "link",
        _ => "file",
    }
}

pub(crate) fn status(file: &Metadata) -> Vec<(&'static str, i64)> {
    let seconds = |time: io::Result<SystemTime>| {
        let age = time.ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        age.unwrap_or_default().as_secs().cast_signed()
    };
    let kind = if file.is_dir() { 0o40_000 } else { 0o100_000 };
    vec![
        ("dev", 0),
        ("ino", 0),
        ("nlink", 1),
        ("uid", 0),
        ("gid", 0),
        ("size", file.len().cast_signed()),
        ("atime", seconds(file.accessed())),
        ("mtime", seconds(file.modified())),
        ("ctime", seconds(file.created())),
        ("mode", (kind | permissions(file)).into()),
    ]
}

/// Files have no identity here, so it is the same place in the same folder.
pub(crate) fn is_one_file(one: &Path, other: &Path) -> bool {
    let place = |path: &Path| match path.is_symlink() {
        true => Ok(path.to_owned()),
        false => fs::canonicalize(path),
    };
    one == other || matches!((place(one), place(other)), (Ok(one), Ok(other)) if one == other)
}

pub(crate) fn permissions(file: &Metadata) -> u32 {
    if file.permissions().readonly() { 0o444 } else { 0o666 }
}

pub(crate) fn set_permissions(path: &Path, bits: u32) -> io::Result<()> {
    let mut permissions = fs::metadata(path)?.permissions();
    permissions.set_readonly(bits & 0o200 == 0);
    fs::set_permissions(path, permissions)
}

pub(crate) fn create_with(_: &mut OpenOptions, _: u32) {}

pub(crate) fn open_without_waiting(_: &mut OpenOptions) {}

#[cfg(windows)]
pub(crate) fn symlink(target: impl AsRef<Path>, link: impl AsRef<Path>) -> io::Result<()> {
    use std::os::windows::fs::{symlink_dir, symlink_file};
    let target: PathBuf = target.as_ref().components().collect();
    let is_folder = link.as_ref().with_file_name(&target).is_dir();
    if is_folder { symlink_dir(target, link) } else { symlink_file(target, link) }
}

#[cfg(not(windows))]
pub(crate) fn symlink(_: impl AsRef<Path>, _: impl AsRef<Path>) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

pub(crate) fn set_owner(_: impl AsRef<Path>, _: Option<u32>, _: Option<u32>) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

pub(crate) fn owner(_: &Metadata) -> String {
    String::new()
}

pub(crate) fn group(_: &Metadata) -> String {
    String::new()
}

pub(crate) fn user_number(_: &str) -> Option<u32> {
    None
}

pub(crate) fn group_number(_: &str) -> Option<u32> {
    None
}

pub(crate) fn home_of(_: &str) -> Option<String> {
    None
}

pub(crate) fn user_name() -> String {
    std::env::var("USERNAME").unwrap_or_default()
}

pub(crate) fn identity() -> [String; 3] {
    let system = if cfg!(windows) { "Windows NT" } else { std::env::consts::OS };
    [std::env::consts::ARCH, system, ""].map(String::from)
}

pub(crate) fn host_name() -> String {
    std::env::var("COMPUTERNAME").unwrap_or_default()
}
