//! The calls that the standard library has no portable form of, on Unix.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::Duration;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::poll::{PollFd, PollFlags, PollTimeout};
use nix::sys::signal::Signal;
use nix::unistd::{AccessFlags, Gid, Group, Uid, User};

use crate::system::channel::Direction;
use crate::system::encoding::Encoding;
use crate::system::path::Right;

pub(crate) use std::env::vars_os as variables;
pub(crate) use std::os::unix::fs::{chown as set_owner, symlink};

/// What `tcl_platform(platform)` says.
pub(crate) const PLATFORM: &str = "unix";
/// What separates the folders of `PATH`.
pub(crate) const PATH_SEPARATOR: &str = ":";

/// A string as the system takes it.
pub(crate) fn encode(encoding: Encoding, text: &str) -> OsString {
    OsString::from_vec(encoding.encode(text).into_owned())
}

/// The text of a string that the system gave.
pub(crate) fn decode(encoding: Encoding, native: &OsStr) -> String {
    encoding.decode(native.as_bytes()).into_owned()
}

/// Where temporary files go when `TMPDIR` does not say.
pub(crate) fn temporary_folder() -> PathBuf {
    if cfg!(target_os = "android") { "/data/local/tmp" } else { "/tmp" }.into()
}

/// The POSIX name of an error that came from the system.
pub(crate) fn error_name(error: &io::Error) -> Option<String> {
    error.raw_os_error().map(|number| format!("{:?}", Errno::from_raw(number)))
}

/// The name of the signal that ended a process.
pub(crate) fn fatal_signal(status: ExitStatus) -> Option<&'static str> {
    status.signal().map(|number| Signal::try_from(number).map_or("unknown signal", Signal::as_str))
}

/// Sets the name by which a program believes that it was called.
pub(crate) fn call_by(command: &mut Command, name: &OsStr) {
    command.arg0(name);
}

/// A second handle on a pipe or a standard stream.
pub(crate) fn duplicate(stream: impl AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

/// Waits until one of `files` can be used without blocking, and says whether one can.
pub(crate) fn wait_for(files: &[(&File, Direction)], timeout: Duration) -> bool {
    let flags = |direction| match direction {
        Direction::Read => PollFlags::POLLIN,
        Direction::Write => PollFlags::POLLOUT,
    };
    let mut polled: Vec<_> =
        files.iter().map(|(file, way)| PollFd::new(file.as_fd(), flags(*way))).collect();
    let milliseconds = u16::try_from(timeout.as_micros().div_ceil(1000)).unwrap_or(u16::MAX);
    // After any other failure, the read or write that follows reports the cause.
    !matches!(
        nix::poll::poll(&mut polled, PollTimeout::from(milliseconds)),
        Ok(0) | Err(Errno::EINTR)
    )
}

/// Runs `read` while reads of `file` fail in place of waiting. False if that cannot be arranged.
pub(crate) fn without_waiting(file: &File, read: impl FnOnce() -> bool) -> bool {
    let Ok(flags) = fcntl(file, FcntlArg::F_GETFL).map(OFlag::from_bits_retain) else {
        return false;
    };
    let answer = fcntl(file, FcntlArg::F_SETFL(flags | OFlag::O_NONBLOCK)).is_ok() && read();
    // Setting the flags that it had a moment ago cannot fail.
    let _ = fcntl(file, FcntlArg::F_SETFL(flags));
    answer
}

/// Makes room for `more` bytes in a pipe, as far as the system lets any user.
#[cfg(target_os = "linux")]
pub(crate) fn enlarge_pipe(file: &File, more: usize) {
    const LARGEST: i32 = 1 << 20;
    if let Ok(size @ ..LARGEST) = fcntl(file, FcntlArg::F_GETPIPE_SZ) {
        let wanted = size.saturating_add(more.try_into().unwrap_or(LARGEST));
        let _ = fcntl(file, FcntlArg::F_SETPIPE_SZ(wanted.min(LARGEST)));
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn enlarge_pipe(_: &File, _: usize) {}

/// Marks an open file, for as long as any process has inherited it.
pub(crate) fn mark(file: &File) {
    // Unmarked, it only seems to be closed sooner.
    let _ = file.try_lock();
}

/// Whether another opening of the same file still has that mark.
pub(crate) fn is_marked(file: &File) -> bool {
    matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))
}

/// Whether the user has a right to a file.
pub(crate) fn allows(path: &Path, right: Right) -> bool {
    let flags = match right {
        Right::Read => AccessFlags::R_OK,
        Right::Write => AccessFlags::W_OK,
        Right::Execute => AccessFlags::X_OK,
    };
    nix::unistd::access(path, flags).is_ok()
}

/// Whether the user owns a file.
pub(crate) fn is_owned(file: &Metadata) -> bool {
    Uid::effective().as_raw() == file.uid()
}

/// What `file type` says.
pub(crate) fn file_type(file: &Metadata) -> &'static str {
    match file.file_type() {
        kind if kind.is_dir() => "directory",
        kind if kind.is_symlink() => "link",
        kind if kind.is_char_device() => "characterSpecial",
        kind if kind.is_block_device() => "blockSpecial",
        kind if kind.is_fifo() => "fifo",
        kind if kind.is_socket() => "socket",
        _ => "file",
    }
}

/// The numbers that `file stat` reports, in its order.
pub(crate) fn status(file: &Metadata) -> Vec<(&'static str, i64)> {
    vec![
        ("dev", file.dev().cast_signed()),
        ("ino", file.ino().cast_signed()),
        ("nlink", file.nlink().cast_signed()),
        ("uid", file.uid().into()),
        ("gid", file.gid().into()),
        ("size", file.size().cast_signed()),
        ("blocks", file.blocks().cast_signed()),
        ("blksize", file.blksize().cast_signed()),
        ("atime", file.atime()),
        ("mtime", file.mtime()),
        ("ctime", file.ctime()),
        ("mode", file.mode().into()),
    ]
}

/// Whether two paths name one file. A link is not its target.
pub(crate) fn is_one_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| path.symlink_metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

/// A file's permission bits.
pub(crate) fn permissions(file: &Metadata) -> u32 {
    file.mode() & 0o7777
}

/// Changes a file's permission bits.
pub(crate) fn set_permissions(path: &Path, bits: u32) -> io::Result<()> {
    fs::set_permissions(path, Permissions::from_mode(bits))
}

/// Sets the permission bits that a file gets if opening it creates it.
pub(crate) fn create_with(options: &mut OpenOptions, bits: u32) {
    options.mode(bits);
}

/// Keeps opening a named pipe or a line from waiting for its other end.
pub(crate) fn open_without_waiting(options: &mut OpenOptions) {
    options.custom_flags(nix::libc::O_NONBLOCK);
}

/// The name of a file's owner, or their number if they have none.
pub(crate) fn owner(file: &Metadata) -> String {
    let user = User::from_uid(Uid::from_raw(file.uid())).ok().flatten();
    user.map_or_else(|| file.uid().to_string(), |user| user.name)
}

/// The name of a file's group, or its number if it has none.
pub(crate) fn group(file: &Metadata) -> String {
    let group = Group::from_gid(Gid::from_raw(file.gid())).ok().flatten();
    group.map_or_else(|| file.gid().to_string(), |group| group.name)
}

/// The number of the user with this name.
pub(crate) fn user_number(name: &str) -> Option<u32> {
    Some(User::from_name(name).ok()??.uid.as_raw())
}

/// The number of the group with this name.
pub(crate) fn group_number(name: &str) -> Option<u32> {
    Some(Group::from_name(name).ok()??.gid.as_raw())
}

/// The home folder of the user with this name.
pub(crate) fn home_of(name: &str) -> Option<String> {
    Some(User::from_name(name).ok()??.dir.to_string_lossy().into_owned())
}

/// The name of the user who runs the process.
pub(crate) fn user_name() -> String {
    User::from_uid(Uid::current()).ok().flatten().map(|user| user.name).unwrap_or_default()
}

/// The names of the machine, its system and the system's version.
pub(crate) fn identity() -> [String; 3] {
    let Ok(names) = nix::sys::utsname::uname() else { return Default::default() };
    [names.machine(), names.sysname(), names.release()].map(|name| name.to_string_lossy().into())
}

/// The machine's name on its network.
pub(crate) fn host_name() -> String {
    let names = nix::sys::utsname::uname();
    names.map(|names| names.nodename().to_string_lossy().into()).unwrap_or_default()
}
