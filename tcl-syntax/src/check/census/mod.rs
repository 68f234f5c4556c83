//! Lists every use of every variable, in whatever order they run, and looks at each list as a whole.
//!
//! This finds what no single path shows: a variable that nothing in the program sets, or a local
//! that is set and never read. All that it finds is a warning.

mod gather;
mod indirect;
mod local;
mod shared;

use super::finding::{Check, Finding, Policy};
use super::input::Sources;
use super::program::{Operand, Program, UnitId, Use};
use super::survey::Commands;
use super::symbol::{Symbol, Symbols};
use crate::tree::Span;
use foldhash::{HashMap, HashSet};

/// Whose variable a name is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Owner {
    Frame(UnitId),
    /// A namespace, by its path.
    Namespace(Symbol),
    /// An object of this class.
    Object(usize),
    /// Some other frame or namespace.
    Unknown,
}

type Variable = (Owner, Symbol);

/// One use of a variable.
#[derive(Clone, Copy)]
struct Occurrence {
    usage: Use,
    /// The name as it is written, which may be that of an element.
    name: Option<Symbol>,
    is_element: bool,
    /// What is stored.
    value: Operand,
    at: Span,
    unit: UnitId,
    policy: Policy,
    /// Whether the name is neither qualified nor linked.
    is_direct: bool,
    in_loop: bool,
    /// Whether it is in a `namespace eval`, or in a class's definition.
    in_namespace: bool,
    /// Whether it is under a test, inside that loop if there is one.
    is_conditional: bool,
}

impl Occurrence {
    fn reads(&self) -> bool {
        matches!(self.usage, Use::Read | Use::Modify | Use::Print)
    }

    fn writes(&self) -> bool {
        matches!(
            self.usage,
            Use::Write | Use::Receive | Use::Increment | Use::Append | Use::Fill(_) | Use::MayWrite
        )
    }

    fn asks(&self) -> bool {
        matches!(self.usage, Use::AskExists | Use::AskIsArray | Use::AskElements)
    }

    fn removes(&self) -> bool {
        matches!(self.usage, Use::Unset | Use::Discard | Use::Prune)
    }

    /// Whether it hands the variable to code that is not followed.
    fn escapes(&self) -> bool {
        matches!(self.usage, Use::MayReplace | Use::Watch(_) | Use::Unwatch)
    }
}

struct Census<'p> {
    sources: &'p Sources<'p>,
    program: &'p Program,
    commands: &'p Commands,
    symbols: Symbols,
    /// The global namespace.
    global: Owner,
    /// The uses of each variable, in the order of the text of each unit.
    variables: HashMap<Variable, Vec<Occurrence>>,
    /// The variables that `variable`, `global` and their kin name.
    declared: HashSet<Variable>,
    /// The local names of links into other frames, with how many units make each.
    link_names: HashMap<Symbol, usize>,
    /// The owners whose variables may be used under computed names or by computed code.
    open: HashSet<Owner>,
    /// The variable that was loaded into each register.
    loaded: HashMap<u32, Variable>,
    /// Each use of a variable's value as the name of another, and that first variable.
    indirect: Vec<(Variable, Occurrence)>,
    reached: HashSet<Symbol>,
    removed: HashSet<Symbol>,
    findings: Vec<(UnitId, Finding)>,
}

/// Takes the census of `program`, whose globals start with `variables`, and tells it what was learnt.
pub(super) fn take(
    sources: &Sources,
    program: &mut Program,
    commands: &Commands,
    variables: &[String],
) -> Vec<(UnitId, Finding)> {
    let mut symbols = std::mem::take(&mut program.symbols);
    let global = Owner::Namespace(symbols.intern(""));
    let given: Vec<_> = variables.iter().map(|name| symbols.intern(name)).collect();
    program.data.extend(given);
    let (variables, declared, link_names, open, loaded, indirect, reached, removed, findings) =
        Default::default();
    let mut census = Census {
        sources,
        program,
        commands,
        symbols,
        global,
        variables,
        declared,
        link_names,
        open,
        loaded,
        indirect,
        reached,
        removed,
        findings,
    };
    (0..program.units.len()).for_each(|unit| census.gather(UnitId(unit as u32)));
    census.check_locals();
    census.check_shared();
    census.check_indirect();
    let Census { symbols, reached, removed, findings, .. } = census;
    (program.symbols, program.reached, program.removed) = (symbols, reached, removed);
    findings
}

impl Census<'_> {
    fn uses(&self, variable: Variable) -> &[Occurrence] {
        self.variables.get(&variable).map_or(&[], Vec::as_slice)
    }

    fn text(&self, symbol: Symbol) -> &str {
        self.symbols.text(symbol)
    }

    fn report(&mut self, found: Vec<(Occurrence, Finding)>) {
        let admit =
            |(at, finding): (Occurrence, Finding)| Some((at.unit, at.policy.admit(finding)?));
        self.findings.extend(found.into_iter().filter_map(admit));
    }
}

/// Whether Tcl itself makes a global variable of this name, and if so whether that is an array.
pub(super) fn predefined(name: &str) -> Option<bool> {
    match name {
        "env" | "tcl_platform" => Some(true),
        "argv" | "argc" | "argv0" | "errorInfo" | "errorCode" | "auto_path" => Some(false),
        _ => (name.starts_with("tcl_") || name.starts_with("tk_")).then_some(false),
    }
}

fn no_such_variable(at: Span, name: &str) -> Finding {
    let message = format!("can't read \"{name}\": no such variable");
    Finding::likely(Check::UndefinedVariable, at, message)
}
