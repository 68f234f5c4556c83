//! Giving a new interpreter its commands.
//!
//! A subcommand such as `string length` is the command `::tcl::string::length`, and `string` is an
//! ensemble that maps to it.

use std::rc::Rc;

use tcl_syntax::lower::Inlined;
use tcl_syntax::name;
use tcl_syntax::signature::{self, Dispatch, Signature};

use crate::command::{Behaviour, Command, Kind};
use crate::exception::{Outcome, error};
use crate::frame::Frame;
use crate::namespace::{Ensemble, Namespace};
use crate::procedure::Apply;
use crate::value::Value;
use crate::vm::Vm;

/// The ensembles whose subcommands are not in a namespace of their name under `::tcl`.
const HOMES: &[(&str, &str)] = &[
    ("info class", "::oo::InfoClass"),
    ("info object", "::oo::InfoObject"),
    ("tcl::prefix", "::tcl::prefix"),
    ("tcl::tm::path", "::tcl::tm"),
];

/// What a safe interpreter has only as hidden commands, as in tclsh. It also lacks every other
/// built-in that is not marked as safe.
const HIDDEN: &[&str] = &[
    "cd",
    "encoding",
    "exec",
    "exit",
    "fconfigure",
    "file",
    "glob",
    "load",
    "open",
    "pwd",
    "socket",
    "source",
    "unload",
];

/// The namespace that holds an ensemble's subcommands.
fn home_of(ensemble: &str) -> String {
    match HOMES.iter().find(|row| row.0 == ensemble) {
        Some((_, home)) => (*home).into(),
        None => format!("::tcl::{}", ensemble.replace(' ', "::")),
    }
}

/// The full name of the command behind a row of the signature table.
pub(crate) fn full_name(row: &str) -> String {
    match row.contains(' ') {
        true if HOMES.iter().any(|home| home.0 == row) => home_of(row),
        true => {
            row.rsplit_once(' ').map(|(of, word)| home_of(of) + "::" + word).unwrap_or_default()
        }
        false => format!("::{row}"),
    }
}

/// Gives a new interpreter its commands.
pub(crate) fn install(vm: &Vm) {
    install_rows(vm, |name| !is_of_objects(name) && (!vm.is_safe() || !HIDDEN.contains(&name)));
    add(vm, "apply", Kind::Other(Rc::new(Apply)));
    for (path, pattern) in [("tcl", "prefix"), ("tcl::mathop", "*"), ("tcl::mathfunc", "*")] {
        vm.make_namespace(vm.global(), path).exports.replace(vec![pattern.into()]);
    }
    vm.make_namespace(vm.global(), "oo").deferred.set(Some(|vm, oo| {
        install_rows(vm, is_of_objects);
        crate::object::install(vm, oo);
    }));
    if !vm.is_safe() {
        vm.ignore(vm.enter(super::library::define_unknown));
    }
}

/// Whether a row's command is in `::oo`.
fn is_of_objects(row: &str) -> bool {
    row.starts_with("info class") || row.starts_with("info object")
}

fn install_rows(vm: &Vm, is_allowed: impl Fn(&str) -> bool) {
    for builtin in super::all().filter(|builtin| is_allowed(builtin.name)) {
        if builtin.safe || !vm.is_safe() {
            add(vm, builtin.name, Kind::builtin(builtin));
        } else if let Some((ensemble, word)) = builtin.name.split_once(' ') {
            add(vm, builtin.name, Kind::Other(Rc::new(Forbidden { ensemble, word })));
        }
    }
    for row in signature::all().iter().filter(|row| is_ensemble(row) && is_allowed(row.name)) {
        let (home, kind) = ensemble(vm, row);
        home.add_dependant(&add(vm, row.name, kind));
    }
}

/// Gives a new safe interpreter the commands that it lacks, as hidden ones.
pub(crate) fn install_hidden(vm: &Vm) {
    let hide = |token: Value, kind| {
        let command = Command::new(vm.global(), token.clone(), kind);
        vm.commands.hidden.borrow_mut().insert(token, command);
    };
    for builtin in super::all() {
        if HIDDEN.contains(&builtin.name) {
            hide(builtin.name.into(), Kind::builtin(builtin));
        } else if let Some((ensemble, word)) = builtin.name.split_once(' ')
            && !builtin.safe
            && HIDDEN.contains(&ensemble)
        {
            hide(format!("tcl:{ensemble}:{word}").into(), Kind::builtin(builtin));
        }
    }
    for row in HIDDEN.iter().copied().filter_map(signature::find).filter(|row| is_ensemble(row)) {
        hide(row.name.into(), ensemble(vm, row).1);
    }
}

fn is_ensemble(row: &Signature) -> bool {
    matches!(row.dispatch, Dispatch::Ensemble | Dispatch::ExactEnsemble)
}

/// A built-in ensemble, and its namespace.
fn ensemble(vm: &Vm, row: &'static Signature) -> (Rc<Namespace>, Kind) {
    let home = vm.make_namespace(vm.global(), &home_of(row.name));
    (Rc::clone(&home), Kind::Other(Rc::new(Ensemble::builtin(home, row))))
}

/// What a safe interpreter has in place of a subcommand that it may not use.
struct Forbidden {
    ensemble: &'static str,
    word: &'static str,
}

impl Behaviour for Forbidden {
    fn invoke(&self, _: &Frame, _: &Rc<Command>, _: &[Value]) -> Outcome {
        Err(error!("not allowed to invoke subcommand {} of {}", self.word, self.ensemble)
            .with_code(["TCL", "SAFE", "SUBCOMMAND"]))
    }
}

/// Adds a command to a namespace in which nothing has been looked up yet.
fn add(vm: &Vm, row: &str, kind: Kind) -> Rc<Command> {
    let first = row.split(' ').next().unwrap_or(row);
    let full = full_name(row);
    let tail = name::tail(&full);
    let home = vm.make_namespace(vm.global(), name::qualifiers(&full));
    let command = Command::new(&home, tail.into(), kind);
    let is_function = row.starts_with("tcl::mathfunc::");
    let inlined = Inlined::named(first).or(is_function.then_some(Inlined::FUNCTIONS));
    command.inlined.set(inlined.unwrap_or_default());
    if !home.is_global() {
        home.replaced.update(|replaced| replaced | Inlined::named(tail).unwrap_or_default());
    }
    home.commands.borrow_mut().insert(command.name(), Rc::clone(&command));
    command
}
