//! Giving a new interpreter its commands.
//!
//! A subcommand such as `string length` is the command `::tcl::string::length`, and `string` is an
//! ensemble that maps to it. Which command goes where is worked out once for the process. Only the
//! global namespace is filled at once; each of the others waits until a name leads to it.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::LazyLock;

use tcl_syntax::lower::Inlined;
use tcl_syntax::name;
use tcl_syntax::signature::{self, Dispatch, Signature};

use crate::engine::command::{Behaviour, Builtin, Command, Kind};
use crate::engine::namespace::{Ensemble, Filler, Namespace};
use crate::engine::procedure::Apply;
use crate::engine::{Frame, Vm};
use crate::value::{Outcome, Value, error};

/// The ensembles whose subcommands are not in a namespace of their name under `::tcl`.
const HOMES: &[(&str, &str)] = &[
    ("info class", "::oo::InfoClass"),
    ("info object", "::oo::InfoObject"),
    ("tcl::prefix", "::tcl::prefix"),
    ("tcl::tm::path", "::tcl::tm"),
];

const EXPORTS: &[(&str, &str)] =
    &[("::tcl", "prefix"), ("::tcl::mathfunc", "*"), ("::tcl::mathop", "*")];

/// What a safe interpreter has only as hidden commands, as in tclsh. It also lacks every other
/// built-in that is not marked as safe.
#[rustfmt::skip]
const HIDDEN: &[&str] = &[
    "cd", "encoding", "exec", "exit", "fconfigure", "file", "glob", "load", "open", "pwd", "socket",
    "source", "unload",
];

/// A command that interpreters start with.
struct Predefined {
    /// Its name in the signature table.
    row: &'static str,
    /// Its name in its namespace.
    name: String,
    /// The inlined built-in that it is, or is a part of.
    inlined: Inlined,
    recipe: Recipe,
}

enum Recipe {
    Builtin(&'static Builtin),
    /// An ensemble, with the namespace of its subcommands.
    Ensemble(&'static Signature, String),
    Apply,
}

/// The predefined commands of each namespace, by its full name.
static PLAN: LazyLock<BTreeMap<String, Vec<Predefined>>> = LazyLock::new(|| {
    let is_ensemble =
        |row: &&Signature| matches!(row.dispatch, Dispatch::Ensemble | Dispatch::ExactEnsemble);
    let ensembles = signature::all().iter().filter(is_ensemble);
    let ensembles = ensembles.map(|row| (row.name, Recipe::Ensemble(row, home_of(row.name))));
    let builtins = super::all().map(|builtin| (builtin.name, Recipe::Builtin(builtin)));
    let mut plan = BTreeMap::<_, Vec<_>>::new();
    for (row, recipe) in builtins.chain(ensembles).chain([("apply", Recipe::Apply)]) {
        let function = row.starts_with("tcl::mathfunc::").then_some(Inlined::FUNCTIONS);
        let inlined = row.split(' ').next().and_then(Inlined::named).or(function);
        let full = full_name(row);
        let home = Some(name::qualifiers(&full)).filter(|home| !home.is_empty()).unwrap_or("::");
        let (name, inlined) = (name::tail(&full).into(), inlined.unwrap_or_default());
        plan.entry(home.into()).or_default().push(Predefined { row, name, inlined, recipe });
    }
    plan
});

/// The namespace that holds an ensemble's subcommands.
fn home_of(ensemble: &str) -> String {
    match HOMES.iter().find(|row| row.0 == ensemble) {
        Some((_, home)) => (*home).into(),
        None => format!("::tcl::{}", ensemble.replace(' ', "::")),
    }
}

/// The full name of the command behind a row of the signature table.
pub(crate) fn full_name(row: &str) -> String {
    match row.rsplit_once(' ') {
        Some(_) if HOMES.iter().any(|home| home.0 == row) => home_of(row),
        Some((ensemble, word)) => format!("{}::{word}", home_of(ensemble)),
        None => format!("::{row}"),
    }
}

/// Gives a new interpreter its commands.
pub(crate) fn install(vm: &Vm) {
    // The choice is made now, so that `interp marktrusted` brings no commands with it.
    let filler: Filler = match vm.is_safe() {
        true => |vm, namespace| fill(vm, namespace, true),
        false => |vm, namespace| fill(vm, namespace, false),
    };
    for path in PLAN.keys() {
        vm.reserve_namespace(path).deferred.set(Some(filler));
    }
    vm.fill(vm.global());
    if !vm.is_safe() {
        vm.ignore(vm.enter(super::library::define_unknown));
    }
}

fn fill(vm: &Vm, namespace: &Rc<Namespace>, safe: bool) {
    let path = &*namespace.name().text();
    for predefined in PLAN.get(path).into_iter().flatten() {
        let Some(kind) = (if safe { predefined.safe_kind(vm) } else { Some(predefined.kind(vm)) })
        else {
            continue;
        };
        let command = Command::new(namespace, predefined.name.as_str().into(), kind);
        command.inlined.set(predefined.inlined);
        if let Some(ensemble) = command.behaviour::<Ensemble>() {
            ensemble.namespace().add_dependant(&command);
        }
        // Within `::tcl::dict`, `set` does not mean the built-in.
        if let Some(hidden) = Inlined::named(&predefined.name).filter(|_| !namespace.is_global()) {
            namespace.replaced.update(|replaced| replaced | hidden);
        }
        namespace.commands.borrow_mut().insert(command.name(), command);
    }
    let exports = EXPORTS.iter().filter(|row| row.0 == path);
    namespace.exports.replace(exports.map(|row| row.1.into()).collect());
    if path == "::oo" {
        crate::facility::object::install(vm, namespace);
    }
}

/// Gives a new safe interpreter the commands that it lacks, as hidden ones.
pub(crate) fn install_hidden(vm: &Vm) {
    for predefined in PLAN.values().flatten() {
        let token: Value = match (predefined.row.split_once(' '), &predefined.recipe) {
            _ if HIDDEN.contains(&predefined.row) => predefined.row.into(),
            (Some((ensemble, word)), Recipe::Builtin(builtin))
                if is_hidden_subcommand(builtin) && HIDDEN.contains(&ensemble) =>
            {
                format!("tcl:{ensemble}:{word}").into()
            }
            _ => continue,
        };
        let command = Command::new(vm.global(), token.clone(), predefined.kind(vm));
        vm.commands.hidden.borrow_mut().insert(token, command);
    }
}

/// The Safe Base calls four harmless subcommands by their hidden names, and lets a child read
/// `encoding system`, which has no such name.
fn is_hidden_subcommand(builtin: &Builtin) -> bool {
    match builtin.name {
        "file dirname" | "file extension" | "file rootname" | "file tail" => true,
        name => !builtin.safe && name != "encoding system",
    }
}

impl Predefined {
    fn kind(&self, vm: &Vm) -> Kind {
        match &self.recipe {
            Recipe::Builtin(builtin) => Kind::builtin(builtin),
            Recipe::Ensemble(row, home) => Kind::Other(Rc::new(Ensemble::builtin(vm, home, row))),
            Recipe::Apply => Kind::Other(Rc::new(Apply)),
        }
    }

    /// What a safe interpreter has under its name, if anything.
    fn safe_kind(&self, vm: &Vm) -> Option<Kind> {
        match self.recipe {
            _ if HIDDEN.contains(&self.row) => None,
            Recipe::Builtin(builtin) if !builtin.safe => {
                let (ensemble, word) = self.row.split_once(' ')?;
                Some(Kind::Other(Rc::new(Forbidden { ensemble, word })))
            }
            _ => Some(self.kind(vm)),
        }
    }
}

/// What a safe interpreter has in place of a subcommand that it may not use.
struct Forbidden {
    ensemble: &'static str,
    word: &'static str,
}

impl Behaviour for Forbidden {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        // Only a child of a trusted interpreter has hidden commands.
        let is_child = || frame.vm().commands.hidden.borrow().get(&"exec".into()).is_some();
        if (self.ensemble, self.word, words.len()) == ("encoding", "system", 1) && is_child() {
            return Ok(crate::system::encoding::system(frame.vm()).name.into());
        }
        Err(error!("not allowed to invoke subcommand {} of {}", self.word, self.ensemble)
            .with_code(["TCL", "SAFE", "SUBCOMMAND"]))
    }
}
