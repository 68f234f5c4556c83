//! What each command name means, given everything that the script may define.
//!
//! The order of definitions is not followed. A name has a meaning only if it has just one.

use super::super::input::Arity;
use super::super::program::Form;
use super::super::spelling::Dictionary;
use super::classes::Classes;
use super::guards::Guards;
use super::guess::is_core;
use super::loads::Loads;
use super::namespaces::Namespaces;
use crate::parameters::Parameters;
use crate::signature::{self, Signature};
use crate::tree::Span;
use crate::{glob, name};
use foldhash::{HashMap, HashSet};
use std::cell::OnceCell;

/// A namespace's path from the global one, such as `a::b`, or `None` if that is not known.
pub type Namespace<'n> = Option<&'n str>;

#[derive(Default)]
pub struct Commands {
    pub procs: Vec<Proc>,
    pub classes: Classes,
    pub namespaces: Namespaces,
    pub loads: Loads,
    pub guards: Guards,
    /// The argument counts of the interpreter's commands, by their full names.
    pub(super) arities: HashMap<String, Arity>,
    /// The built-ins that the interpreter lacks.
    pub(super) absent: HashSet<String>,
    /// The index in `procs` of the proc whose name, or the method whose parameters, stand at an offset.
    pub(super) by_offset: HashMap<usize, usize>,
    /// By the last part of the name.
    pub(super) definitions: HashMap<String, Definitions>,
    /// Glob patterns for the computed names of new commands, and of those that may replace others.
    pub(super) added: Patterns,
    pub(super) replaced: Patterns,
    /// The last names of commands that may be changed, though probably not by much or not here.
    pub(super) changed: HashSet<String>,
    /// Those of them that are built-ins which a package replaces.
    pub(super) wrapped: HashSet<String>,
    /// The last names of commands that packages make in namespaces that are not known.
    pub(super) elsewhere: HashSet<String>,
    /// The names that code out of sight may have made into commands of a namespace.
    pub(super) hidden: HashSet<(Option<String>, String)>,
    /// Words that a computed name may turn out to be, and those of them that stand in no code.
    pub(super) data: HashSet<String>,
    pub(super) values: HashSet<String>,
    /// The last names of the variables whose values are given to `apply`.
    pub applied: HashSet<String>,
    /// Whether it has a handler of its own for commands that do not exist.
    pub handles_unknown: bool,
    /// Whether code that is not outlined may add a trace.
    pub hides_traces: bool,
    pub traces_commands: bool,
    /// Whether it changes an ensemble whose name is computed.
    pub extends_ensembles: bool,
    dictionary: OnceCell<Dictionary>,
}

/// A set of glob patterns. A large one matches everything, so that no look-up is costly.
#[derive(Default)]
pub(super) struct Patterns(HashSet<String>);

impl Patterns {
    const MOST: usize = 64;

    pub fn add(&mut self, pattern: String) {
        self.0.insert(pattern);
    }

    pub fn matches(&self, name: &str) -> bool {
        let matches = |pattern: &String| glob::matches(pattern, name, glob::Case::Sensitive);
        self.0.len() > Self::MOST || !self.0.is_empty() && self.0.iter().any(matches)
    }
}

/// A proc or a method whose name and parameters are literal.
pub struct Proc {
    pub name: String,
    pub at: Span,
    pub namespace: Option<String>,
    pub parameters: Parameters,
    /// The parameters that do nothing but run in the caller's frame.
    pub blocks: Vec<Block>,
    /// The parameters that are given to `apply`.
    pub lambdas: Vec<usize>,
    /// Whether it is sure to be defined.
    pub is_certain: bool,
}

impl Proc {
    pub(super) fn new(
        name: &str,
        at: Span,
        namespace: Option<String>,
        parameters: Parameters,
    ) -> Proc {
        let (name, blocks, lambdas) = (name.to_owned(), Vec::new(), Vec::new());
        Proc { name, at, namespace, parameters, blocks, lambdas, is_certain: false }
    }
}

#[derive(Clone, Copy)]
pub struct Block {
    pub parameter: usize,
    pub form: Form,
    /// Whether it runs under `catch` or `try`.
    pub handled: bool,
}

/// The commands with one last name, by namespace.
pub(super) type Definitions = HashMap<Option<String>, Definition>;

/// What a command is, by its number among its kind. An object has its class's.
#[derive(Clone, Copy)]
pub(super) enum Definition {
    Proc(usize),
    Class(usize),
    Object(usize),
    Ensemble(usize),
    /// Anything else, or several things.
    Other,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Builtin(&'static Signature),
    /// A built-in math function or operator.
    Arithmetic,
    Proc(usize),
    /// These three are only ever guesses.
    Class(usize),
    Object(usize),
    Ensemble(usize),
    /// Something that the script may define.
    Unknown,
    /// Nothing that the script names, though it may make or import such a command.
    Unlisted,
    /// Nothing, unless it comes from outside.
    Missing,
}

/// The prefixes of the commands of Tcl's library that have no signature.
const LIBRARY: [&str; 6] = ["tcl::", "oo::", "tcl_", "tclPkg", "auto_", "pkg_"];

/// The namespace that holds the command `name` when it is defined in `current`.
pub fn home(name: &str, current: Namespace<'_>) -> Option<String> {
    let qualifiers = name::qualifiers(name);
    if name.starts_with("::") { path(qualifiers, Some("")) } else { path(qualifiers, current) }
}

/// The path of the namespace that `name` creates or enters from `current`.
pub fn path(name: &str, current: Namespace<'_>) -> Option<String> {
    Some(name::qualify(current.or(name.starts_with("::").then_some(""))?, name))
}

/// Whether `name` may be one of Tcl's own in the namespace `current`, as `for` is in `tcl::dict`.
pub(super) fn is_internal(name: &str, current: &str, is_builtin: bool) -> bool {
    match current.split_once("::").unwrap_or((current, "")) {
        ("tcl", _) | ("oo", "" | "define" | "objdefine" | "Helpers") if !is_builtin => true,
        ("tcl", ensemble) => signature::find(&format!("{ensemble} {name}")).is_some(),
        ("oo", "define" | "objdefine") => name == "variable",
        _ => false,
    }
}

impl Commands {
    pub(super) fn new(homes: Vec<Option<String>>) -> Commands {
        Commands { loads: Loads::new(homes), ..Commands::default() }
    }

    /// The argument counts of the interpreter's command that `name` finds, if the script leaves it.
    pub fn arity(&self, name: &str, current: Namespace<'_>) -> Option<&Arity> {
        let all = self.definitions.get(name::tail(name)).filter(|all| !all.contains_key(&None))?;
        let from =
            [current?, ""].into_iter().find(|&it| all.contains_key(&home(name, Some(it))))?;
        self.arities.get(&name::qualify(from, name))
    }

    pub(super) fn define(&mut self, tail: &str, namespace: Option<String>, definition: Definition) {
        if !self.arities.is_empty() {
            self.arities.remove(&name::qualify(namespace.as_deref().unwrap_or(""), tail));
        }
        let definitions = self.definitions.entry(tail.to_owned()).or_default();
        definitions
            .entry(namespace)
            .and_modify(|twice| *twice = Definition::Other)
            .or_insert(definition);
    }

    /// The proc whose name is written at `name`.
    pub fn proc_at(&self, name: Span) -> Option<usize> {
        self.by_offset.get(&name.start).copied()
    }

    /// The namespace that a proc's body runs in, unless it may be renamed into another.
    pub fn namespace_of(&self, proc: usize) -> Namespace<'_> {
        let Proc { name, namespace, .. } = &self.procs[proc];
        let may_move = self.definitions.get(name).is_some_and(|all| all.contains_key(&None));
        namespace.as_deref().filter(|_| !may_move)
    }

    /// Whether a computed name may turn out to be `word`. In a program of many files nearly every
    /// name stands in some text, so there it must stand outside code.
    pub fn appears_as_data(&self, word: &str) -> bool {
        if self.loads.homes.len() > 1 {
            self.values.contains(word) && !is_core(word)
        } else {
            self.data.contains(word)
        }
    }

    /// The built-in that `name` is, if nothing hides it.
    pub fn builtin(&self, name: &str) -> Option<&'static Signature> {
        let row = signature::find(name.strip_prefix("::").unwrap_or(name));
        row.filter(|row| !row.name.contains(' ') && !self.absent.contains(row.name))
    }

    /// What `name` is sure to mean in `current`.
    pub fn resolve(&self, name: &str, current: Namespace<'_>) -> Meaning {
        let (tail, builtin) = (name::tail(name), self.builtin(name));
        let searches = !name.starts_with("::") && self.searches(current);
        let defined = self.definitions.get(tail).and_then(|definitions| {
            Self::candidate(definitions, name, if searches { None } else { current })
        });
        match (defined, builtin) {
            _ if self.changed.contains(tail) => Meaning::Unknown,
            (Some(Definition::Proc(proc)), None)
                if self.procs[proc].is_certain && !self.replaced.matches(tail) =>
            {
                Meaning::Proc(proc)
            }
            (Some(_), _) => Meaning::Unknown,
            _ if current.is_some_and(|current| is_internal(name, current, builtin.is_some())) => {
                Meaning::Unknown
            }
            (None, Some(_)) if self.replaced.matches(tail) && self.appears_as_data(tail) => {
                Meaning::Unknown
            }
            (None, Some(row)) => Meaning::Builtin(row),
            (None, None) => self.undefined(name.strip_prefix("::").unwrap_or(name), searches),
        }
    }

    pub(super) fn searches(&self, current: Namespace<'_>) -> bool {
        let searching = &self.namespaces.searching;
        !searching.is_empty()
            && (current.is_none()
                || searching.contains(&None)
                || searching.contains(&current.map(str::to_owned)))
    }

    /// The definition that `name` may find, if any.
    fn candidate(all: &Definitions, name: &str, current: Namespace<'_>) -> Option<Definition> {
        let (near, global) = (home(name, current), home(name, Some("")));
        let from_global = all.get(&global).copied();
        if near.is_none() || all.contains_key(&None) {
            return Some(from_global.filter(|_| all.len() == 1).unwrap_or(Definition::Other));
        }
        match (all.get(&near).copied(), from_global) {
            (Some(_), Some(_)) if near != global => Some(Definition::Other),
            (from_near, _) => from_near.or(from_global),
        }
    }

    fn undefined(&self, name: &str, searches: bool) -> Meaning {
        let (namespace, tail) = (name::qualifiers(name), name::tail(name));
        let is_function = namespace == "tcl::mathfunc";
        let is_library = !is_function && LIBRARY.iter().any(|prefix| name.starts_with(prefix));
        if namespace == "tcl::mathop" || is_function && signature::function(tail).is_some() {
            Meaning::Arithmetic
        } else if self.handles_unknown || is_library || self.elsewhere.contains(tail) {
            Meaning::Unknown
        } else if searches || self.added.matches(tail) || self.replaced.matches(tail) {
            Meaning::Unlisted
        } else {
            Meaning::Missing
        }
    }

    /// The known command that `name` is one slip of the fingers away from.
    pub fn near_miss(&self, name: &str, current: Namespace<'_>) -> Option<String> {
        let tail = name::tail(name);
        let prefix = &name[..name.len() - tail.len()];
        let dictionary = self.dictionary.get_or_init(|| {
            let builtins = signature::all().iter().map(|row| row.name);
            let builtins = builtins.filter(|name| !name.contains([' ', ':']));
            Dictionary::new(builtins.chain(self.definitions.keys().map(String::as_str)))
        });
        dictionary
            .meant_by(tail)
            .map(|meant| format!("{prefix}{meant}"))
            .filter(|meant| {
                !matches!(self.resolve(meant, current), Meaning::Missing | Meaning::Unlisted)
            })
            .min()
    }
}
