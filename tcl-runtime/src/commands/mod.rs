//! The built-in commands, in modules named as the Tcl manual groups them.

mod absent;
mod array;
mod binary;
mod channel;
mod control;
pub(crate) mod dict;
mod encoding;
mod event;
mod file;
mod format;
mod library;
pub(crate) mod list;
pub(crate) mod mathfunc;
mod mathop;
pub(crate) mod option;
mod package;
mod precision;
mod prefix;
mod procedure;
mod process;
mod scan;
pub(crate) mod source;
mod splice;
mod string;
mod subst;
mod variable;

use std::rc::Rc;
use std::sync::LazyLock;

use foldhash::HashMap;
use tcl_syntax::lower::Inlined;

use crate::command::{Builtin, Command, Kind};
use crate::frame::Frame;
use crate::procedure::Apply;
use crate::system::globals;
use crate::vm::Vm;

const FAMILIES: &[&[Builtin]] = &[
    absent::COMMANDS,
    array::COMMANDS,
    binary::COMMANDS,
    channel::COMMANDS,
    control::COMMANDS,
    dict::COMMANDS,
    encoding::COMMANDS,
    event::COMMANDS,
    file::COMMANDS,
    format::COMMANDS,
    library::COMMANDS,
    list::COMMANDS,
    mathfunc::COMMANDS,
    mathop::COMMANDS,
    package::COMMANDS,
    prefix::COMMANDS,
    procedure::COMMANDS,
    process::COMMANDS,
    scan::COMMANDS,
    source::COMMANDS,
    string::COMMANDS,
    subst::COMMANDS,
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

/// Gives a new interpreter its commands.
pub(crate) fn install(vm: &Vm) {
    for builtin in all().filter(|builtin| builtin.safe || !vm.is_safe()) {
        add(vm, builtin.name, Kind::builtin(builtin));
    }
    add(vm, "apply", Kind::Other(Rc::new(Apply)));
}

/// Adds a command to an interpreter that has not run yet. `string length` is
/// `::tcl::string::length`.
fn add(vm: &Vm, name: &str, kind: Kind) -> Rc<Command> {
    let first = name.split(' ').next().unwrap_or(name);
    let full = if first == name { name.into() } else { format!("tcl::{}", name.replace(' ', "::")) };
    let tail = tcl_syntax::name::tail(&full);
    let home = vm.make_namespace(vm.global(), tcl_syntax::name::qualifiers(&full));
    let command = Command::new(&home, tail.into(), kind);
    let is_function = name.starts_with("tcl::mathfunc::");
    let inlined = Inlined::named(first).or(is_function.then_some(Inlined::FUNCTIONS));
    command.inlined.set(inlined.unwrap_or_default());
    if !home.is_global() {
        home.replaced.update(|replaced| replaced | Inlined::named(tail).unwrap_or_default());
    }
    home.commands.borrow_mut().insert(command.name(), Rc::clone(&command));
    command
}
