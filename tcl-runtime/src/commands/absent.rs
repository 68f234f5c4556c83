//! Commands of Tcl 8.6 that are not provided. Each says so, rather than look like a misspelling.

use crate::command::Builtin;
use crate::exception::{Outcome, error};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("history", |_| refuse("history", "there is no interactive shell")),
    Builtin::pure("load", |_| refuse("load", "binary extensions are out of scope")).unsafe_(),
    Builtin::pure("socket", |_| refuse("socket", "sockets are out of scope")).unsafe_(),
    Builtin::pure("unload", |_| refuse("unload", "binary extensions are out of scope")).unsafe_(),
    Builtin::pure("zlib", |_| refuse("zlib", "compression is not built in")),
];

/// The packages that can never be loaded, because they are binary extensions.
const PACKAGES: &[(&str, &str)] =
    &[("Thread", "threads are out of scope"), ("Tk", "Tk is out of scope")];

fn refuse<T>(name: &str, reason: &str) -> Outcome<T> {
    Err(error!("\"{name}\" is not supported: {reason}").with_code(["TCL", "UNSUPPORTED", name]))
}

/// Fails for a package that is out of scope.
pub(super) fn check_package(name: &str) -> Outcome<()> {
    PACKAGES.iter().find(|row| row.0 == name).map_or(Ok(()), |row| refuse(name, row.1))
}
