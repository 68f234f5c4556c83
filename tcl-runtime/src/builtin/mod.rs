//! The built-in commands, in modules named as the Tcl manual groups them.

mod absent;
mod array;
mod binary;
mod case;
mod channel;
mod clock;
mod control;
mod dict;
mod encoding;
mod event;
mod file;
mod format;
mod info;
mod install;
mod interp;
mod library;
mod list;
pub(crate) mod mathfunc;
mod mathop;
mod namespace;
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
#[cfg_attr(not(feature = "zlib"), path = "zlib/absent.rs")]
mod zlib;

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::engine::command::Builtin;
use crate::engine::hooks::{DeferredGlobal, Hooks};
use crate::facility::{child, coroutine, object};
use crate::system::{globals, path};

const FAMILIES: &[&[Builtin]] = &[
    absent::COMMANDS,
    array::COMMANDS,
    binary::COMMANDS,
    case::COMMANDS,
    channel::COMMANDS,
    clock::COMMANDS,
    control::COMMANDS,
    coroutine::COMMANDS,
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
    object::COMMANDS,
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
    zlib::COMMANDS,
];

/// What the engine is given of the layers above it.
pub(crate) static HOOKS: Hooks = Hooks {
    install: install::install,
    install_hidden: install::install_hidden,
    find_builtin: find,
    full_name: install::full_name,
    globals: DEFERRED_GLOBALS,
    consult_meters: child::consult_meters,
    visit_top: child::visit_top,
    normalize_path: |vm, name| path::normalize(vm, name).map(Into::into),
    yield_value: coroutine::yield_step,
};

const DEFERRED_GLOBALS: &[DeferredGlobal] = &[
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
