//! The macros' checks, for text that arrives at run time.

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use tcl_syntax::check::{self, Arity, File, Finding, Input, Interpreter, Severity};
use tcl_syntax::tree::Span;
use tcl_syntax::{parameters, source};

use super::host::Closure;
use super::parameter::{Count, ParameterUsage, having, usage};
use crate::Interp;
use crate::engine::Vm;
use crate::engine::command::{Command, Kind};
use crate::engine::procedure::Parameters;

/// A mistake that [`Interp::check`] has found.
///
/// `Display` gives the whole report: the message, the line with the word marked, the reason and the
/// remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    is_error: bool,
    check: &'static str,
    message: String,
    position: (usize, usize),
    report: String,
}

impl Diagnostic {
    fn new(finding: Finding, file: File) -> Diagnostic {
        Diagnostic {
            is_error: finding.severity == Severity::Error,
            check: finding.check.name(),
            position: file.position(finding.at.start),
            report: finding.render(&[file]),
            message: finding.message,
        }
    }

    /// Whether the command fails whenever it is reached. If not, this is a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The name of the check, as `allow` takes it.
    pub fn check(&self) -> &str {
        self.check
    }

    /// What is wrong, in the words that Tcl would use.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line of the word at fault, from 1.
    pub fn line(&self) -> u32 {
        u32::try_from(self.position.0).unwrap_or(u32::MAX)
    }

    /// The character at which that word starts in its line, from 1.
    pub fn column(&self) -> u32 {
        u32::try_from(self.position.1).unwrap_or(u32::MAX)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_error { "error" } else { "warning" };
        write!(out, "{severity}: {}", self.report.trim_end())
    }
}

impl Interp {
    /// Finds in `text` the mistakes that the macros would, and runs none of it. It needs the feature
    /// `check`.
    ///
    /// It goes by the commands that the interpreter has now, and by how many arguments its Rust
    /// commands and procs take. The diagnostics come in the order of the text, under `name`.
    ///
    /// ```
    /// let mut interp = tcl_runtime::Interp::safe();
    /// interp.register("area", |width: f64, height: f64| width * height);
    /// let found = interp.check("plan.tcl", "area 2 3\narea 4");
    /// assert_eq!(found[0].message(), "wrong # args: should be \"area number number\"");
    /// assert_eq!((found.len(), found[0].line()), (1, 2));
    /// ```
    pub fn check(&self, name: &str, text: &str) -> Vec<Diagnostic> {
        let file = File { name, text: &source::normalise(text), is_dependency: false };
        let interpreter = Some(&describe(&self.host.vm));
        let input = Input { files: &[file], interpreter, ..Input::default() };
        let findings = self.host.within_limits(|| check::check_program(&input));
        findings.into_iter().map(|finding| Diagnostic::new(finding, file)).collect()
    }
}

/// How an interpreter's commands differ from those of a new one.
fn describe(vm: &Vm) -> Interpreter {
    let fresh = Interp::new();
    let fresh = &*fresh.host.vm;
    let counterpart = |command: &Command, other: &Vm| {
        other.find_command(other.global(), &command.full_name().text())
    };
    let own = commands(vm).into_iter().filter(|command| {
        counterpart(command, fresh).is_none_or(|original| !is_alike(command, &original))
    });
    let own = own.map(|command| check::Command {
        name: command.full_name().to_string(),
        arity: arity(&command.origin()),
    });
    let absent = commands(fresh).into_iter().filter(|command| counterpart(command, vm).is_none());
    let absent = absent.map(|command| command.full_name().to_string()).collect();
    Interpreter { commands: own.collect(), absent }
}

/// The commands of all namespaces, less the built-ins that no name has led to yet.
fn commands(vm: &Vm) -> Vec<Rc<Command>> {
    let mut all = Vec::new();
    for namespace in vm.global().subtree() {
        all.extend(namespace.commands.borrow().values().cloned());
    }
    all
}

fn is_alike(command: &Command, original: &Command) -> bool {
    match (&command.kind, &original.kind) {
        (Kind::Builtin(one, _), Kind::Builtin(other, _)) => one.name == other.name,
        (Kind::Procedure(one), Kind::Procedure(other)) => one.body == other.body,
        (Kind::Other(one), Kind::Other(other)) => {
            (&**one as &dyn Any).type_id() == (&**other as &dyn Any).type_id()
        }
        _ => false,
    }
}

fn arity(command: &Command) -> Option<Arity> {
    match command.procedure() {
        Some(procedure) => Some(proc_arity(&procedure.parameters)),
        None => Some(closure_arity(&command.behaviour::<Closure>()?.handler.parameters)),
    }
}

fn closure_arity(parameters: &[ParameterUsage]) -> Arity {
    let most = (having(parameters, Count::Any) == 0).then_some(parameters.len());
    Arity { least: having(parameters, Count::One), most, usage: usage(parameters) }
}

fn proc_arity(parameters: &Parameters) -> Arity {
    let list = parameters.list().iter().map(|it| parameters::Parameter {
        name: it.name.to_string(),
        default: it.default.as_ref().map(|_| String::new()),
        at: Span::whole(""),
    });
    let all = parameters::Parameters { list: list.collect() };
    Arity { least: all.least(), most: all.most(), usage: all.usage("").trim_start().into() }
}
