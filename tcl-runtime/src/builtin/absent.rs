//! What Tcl 8.6 has and this does not. Each says so, rather than look like a misspelling.

use tcl_syntax::glob::{self, Case};

use crate::engine::command::Builtin;
use crate::value::{Outcome, Value, error};

const EXTENSIONS: &str = "binary extensions are out of scope";
const THREADS: &str = "threads are out of scope";
const TK: &str = "Tk is out of scope";

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("history", |_| refuse("history", "there is no interactive shell")),
    Builtin::pure("load", |_| refuse("load", EXTENSIONS)).unsafe_(),
    Builtin::pure("socket", |_| refuse("socket", "sockets are out of scope")).unsafe_(),
    Builtin::pure("unload", |_| refuse("unload", EXTENSIONS)).unsafe_(),
];

/// The packages that can never be loaded, because they are binary extensions.
const PACKAGES: &[(&str, &str)] = &[("Thread", THREADS), ("Tk", TK)];

/// Patterns for the commands of those packages, and for those that tclsh loads when they are first
/// called. None of them exists, so `info commands` does not mislead.
const UNDEFINED: &[(&str, &str)] = &[
    ("thread::* tpool::* tsv::*", THREADS),
    ("tk tk_* tk::* ttk::* tkwait winfo wm", TK),
    ("auto_mkindex pkg::create pkg_mkIndex", "make index files with tclsh"),
    (
        "safe::interp* safe::setLogCmd",
        "the Safe Base is loaded from an installed Tcl 8.6, and none was found",
    ),
    ("tcl::pkgconfig tcl::unsupported::* tcl_findLibrary", "it depends on the insides of tclsh"),
];

/// Tk's commands whose names any script might use. A window's name after one gives it away.
const WINDOW_COMMANDS: &str = "bind button canvas checkbutton entry frame grid label labelframe \
    listbox menu menubutton message pack panedwindow place radiobutton scale scrollbar spinbox \
    text toplevel";

fn refuse<T>(name: &str, reason: &str) -> Outcome<T> {
    Err(error!("\"{name}\" is not supported: {reason}").with_code(["TCL", "UNSUPPORTED", name]))
}

/// Fails for a package that is out of scope.
pub(super) fn check_package(name: &str) -> Outcome<()> {
    PACKAGES.iter().find(|row| row.0 == name).map_or(Ok(()), |row| refuse(name, row.1))
}

/// Fails if these words, whose command does not exist, are a call to something that is left out.
pub(super) fn check_call(words: &[Value]) -> Outcome<()> {
    let [name, args @ ..] = words else { return Ok(()) };
    let name = name.text();
    let is_among = |patterns: &str| {
        let name = name.trim_start_matches(':');
        patterns.split(' ').any(|pattern| glob::matches(pattern, name, Case::Sensitive))
    };
    if is_among(WINDOW_COMMANDS) && args.first().is_some_and(|word| word.char_at(0) == Some('.')) {
        return refuse(&name, TK);
    }
    UNDEFINED.iter().find(|row| is_among(row.0)).map_or(Ok(()), |row| refuse(&name, row.1))
}
