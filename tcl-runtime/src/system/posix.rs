//! Failures of the operating system, in Tcl's words and with its `POSIX` error codes.

use std::fmt::Display;
use std::io::{self, ErrorKind};

use super::os;
use crate::value::{Exception, error};

/// Names for errors that carry no number, or whose number is not a POSIX one.
const KINDS: &[(ErrorKind, &str, &str)] = &[
    (ErrorKind::NotFound, "ENOENT", "no such file or directory"),
    (ErrorKind::PermissionDenied, "EACCES", "permission denied"),
    (ErrorKind::AlreadyExists, "EEXIST", "file already exists"),
    (ErrorKind::NotADirectory, "ENOTDIR", "not a directory"),
    (ErrorKind::IsADirectory, "EISDIR", "illegal operation on a directory"),
    (ErrorKind::DirectoryNotEmpty, "ENOTEMPTY", "directory not empty"),
    (ErrorKind::InvalidInput, "EINVAL", "invalid argument"),
    (ErrorKind::NotSeekable, "ESPIPE", "invalid seek"),
    (ErrorKind::BrokenPipe, "EPIPE", "broken pipe"),
    (ErrorKind::WouldBlock, "EAGAIN", "resource temporarily unavailable"),
    (ErrorKind::ResourceBusy, "EBUSY", "file busy"),
    (ErrorKind::CrossesDevices, "EXDEV", "cross-domain link"),
    (ErrorKind::ReadOnlyFilesystem, "EROFS", "read-only file system"),
    (ErrorKind::Unsupported, "ENOTSUP", "operation not supported"),
];

/// The other errors that Tcl does not word as the C library does.
const WORDINGS: &[(&str, &str)] = &[
    ("EPERM", "not owner"),
    ("EIO", "I/O error"),
    ("EBADF", "bad file number"),
    ("ECHILD", "no children"),
    ("ENOMEM", "not enough memory"),
    ("ENFILE", "file table overflow"),
    ("ENOTTY", "inappropriate device for ioctl"),
    ("ETXTBSY", "text file or pseudo-device busy"),
];

const SIGNALS: &[(&str, &str)] = &[
    ("SIGABRT", "SIGABRT"),
    ("SIGALRM", "alarm clock"),
    ("SIGBUS", "bus error"),
    ("SIGFPE", "floating-point exception"),
    ("SIGHUP", "hangup"),
    ("SIGILL", "illegal instruction"),
    ("SIGINT", "interrupt"),
    ("SIGIO", "input/output possible on file"),
    ("SIGKILL", "kill signal"),
    ("SIGPIPE", "write on pipe with no readers"),
    ("SIGPROF", "profiling alarm"),
    ("SIGPWR", "power-fail restart"),
    ("SIGQUIT", "quit signal"),
    ("SIGSEGV", "segmentation violation"),
    ("SIGSYS", "bad argument to system call"),
    ("SIGTERM", "software termination signal"),
    ("SIGTRAP", "trace trap"),
    ("SIGUSR1", "user-defined signal 1"),
    ("SIGUSR2", "user-defined signal 2"),
    ("SIGVTALRM", "virtual time alarm"),
    ("SIGXCPU", "exceeded CPU time limit"),
    ("SIGXFSZ", "exceeded file size limit"),
];

/// The error `WHAT: REASON`.
#[cold]
pub(crate) fn failure(what: impl Display, cause: impl Into<io::Error>) -> Exception {
    let cause = cause.into();
    coded(error!("{what}: {}", describe(&cause).1), cause)
}

/// The error whose message is only the reason.
pub(crate) fn bare_failure(cause: io::Error) -> Exception {
    coded(Exception::error(describe(&cause).1), cause)
}

/// Gives an error that has a message of its own the code of its cause.
pub(crate) fn coded(error: Exception, cause: impl Into<io::Error>) -> Exception {
    let (name, reason) = describe(&cause.into());
    error.with_code(["POSIX", &name, &reason])
}

/// The name of an error, such as `ENOENT`, and its wording.
fn describe(cause: &io::Error) -> (String, String) {
    let by_kind = || KINDS.iter().find(|row| row.0 == cause.kind()).map(|row| row.1.to_owned());
    let name = os::error_name(cause).or_else(by_kind).unwrap_or_else(|| "EIO".to_owned());
    let mut wordings = KINDS.iter().map(|row| (row.1, row.2)).chain(WORDINGS.iter().copied());
    let reason = match wordings.find(|row| row.0 == name) {
        // An error from a writer of the host's has more to say than any name.
        Some((_, wording)) if cause.get_ref().is_none() => wording.to_owned(),
        _ => cause.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    };
    (name, reason)
}

/// How Tcl words the signal with this name.
pub(crate) fn signal_wording(name: &str) -> &'static str {
    SIGNALS.iter().find(|row| row.0 == name).map_or("unknown signal", |row| row.1)
}
