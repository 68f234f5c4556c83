//! The built-in commands, in modules named as the Tcl manual groups them.

mod absent;
mod array;
mod binary;
mod case;
mod channel;
mod clock;
mod control;
pub(crate) mod dict;
mod encoding;
mod event;
mod file;
mod format;
mod info;
mod install;
mod interp;
mod library;
pub(crate) mod list;
pub(crate) mod mathfunc;
mod mathop;
mod namespace;
pub(crate) mod option;
mod package;
mod precision;
mod prefix;
mod procedure;
mod process;
#[cfg_attr(not(feature = "regex"), path = "regexp/absent.rs")]
mod regexp;
mod scan;
pub(crate) mod source;
mod splice;
mod string;
mod subst;
mod trace;
mod variable;

use std::sync::LazyLock;

use foldhash::HashMap;
pub(crate) use install::{full_name, install, install_hidden};

use crate::command::Builtin;
use crate::frame::Frame;
use crate::system::globals;

const FAMILIES: &[&[Builtin]] = &[
    absent::COMMANDS,
    array::COMMANDS,
    binary::COMMANDS,
    case::COMMANDS,
    channel::COMMANDS,
    clock::COMMANDS,
    control::COMMANDS,
    crate::coroutine::COMMANDS,
    dict::COMMANDS,
    encoding::COMMANDS,
    event::COMMANDS,
    file::COMMANDS,
    format::COMMANDS,
    info::COMMANDS,
    interp::COMMANDS,
    library::COMMANDS,
    list::COMMANDS,
    mathfunc::COMMANDS,
    mathop::COMMANDS,
    namespace::COMMANDS,
    crate::object::COMMANDS,
    package::COMMANDS,
    prefix::COMMANDS,
    procedure::COMMANDS,
    process::COMMANDS,
    regexp::COMMANDS,
    scan::COMMANDS,
    source::COMMANDS,
    string::COMMANDS,
    subst::COMMANDS,
    trace::COMMANDS,
    variable::COMMANDS,
];

/// A predefined global variable, and what makes it when a script first names it.
pub(crate) type DeferredGlobal = (&'static str, fn(&Frame));

/// At most 32.
pub(crate) const DEFERRED_GLOBALS: &[DeferredGlobal] = &[
    globals::AUTO_PATH,
    globals::ENVIRONMENT,
    globals::INTERACTIVE,
    globals::LIBRARY,
    globals::PACKAGE_PATH,
    globals::PATCH,
    globals::PLATFORM,
    globals::VERSION,
    (precision::NAME, precision::install),
];

/// Every built-in.
pub(crate) fn all() -> impl Iterator<Item = &'static Builtin> {
    FAMILIES.iter().copied().flatten()
}

/// The built-in with this name, such as `string length`.
pub(crate) fn find(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<HashMap<&str, &Builtin>> =
        LazyLock::new(|| all().map(|builtin| (builtin.name, builtin)).collect());
    BY_NAME.get(name).copied()
}
