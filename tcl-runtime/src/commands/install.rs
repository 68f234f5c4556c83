//! Giving a new interpreter its commands.
//!
//! A subcommand such as `string length` is the command `::tcl::string::length`, and `string` is an
//! ensemble that maps to it.

use std::rc::Rc;

use tcl_syntax::lower::Inlined;
use tcl_syntax::name;
use tcl_syntax::signature::{self, Dispatch};

use crate::command::{Command, Kind};
use crate::namespace::Ensemble;
use crate::procedure::Apply;
use crate::vm::Vm;

/// The ensembles whose subcommands are not in a namespace of their name under `::tcl`.
const HOMES: &[(&str, &str)] = &[
    ("info class", "::oo::InfoClass"),
    ("info object", "::oo::InfoObject"),
    ("tcl::prefix", "::tcl::prefix"),
    ("tcl::tm::path", "::tcl::tm"),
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
    for builtin in super::all().filter(|builtin| builtin.safe || !vm.is_safe()) {
        add(vm, builtin.name, Kind::builtin(builtin));
    }
    add(vm, "apply", Kind::Other(Rc::new(Apply)));
    for row in signature::all() {
        if let Dispatch::Ensemble | Dispatch::ExactEnsemble = row.dispatch {
            let home = vm.make_namespace(vm.global(), &home_of(row.name));
            let ensemble = Rc::new(Ensemble::builtin(Rc::clone(&home), row));
            home.add_dependant(&add(vm, row.name, Kind::Other(ensemble)));
        }
    }
    for (path, pattern) in [("tcl", "prefix"), ("tcl::mathop", "*"), ("tcl::mathfunc", "*")] {
        vm.make_namespace(vm.global(), path).exports.replace(vec![pattern.into()]);
    }
}

/// Adds a command to an interpreter that has not run yet.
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
