//! The second pass: turns the script into a [`Program`], and reports the faults that need no
//! context.
//!
//! A word is only taken for code where the command that it is given to is known. Code that can
//! never run, after `return` or under `if 0`, is left unread, since people keep notes there.

mod branch;
mod builtin;
mod call;
mod callback;
mod control;
mod definition;
mod expression;
mod frame;
mod guess;
mod namespace;
mod object;
mod rules;
mod send;
mod usage;
mod variable;
mod word;

use super::directive::{self, Header};
use super::finding::{Check, Checks, Finding, Policy};
use super::input::{Input, Sources};
use super::program::*;
use super::survey::Commands;
use super::symbol::Symbol;
use crate::tree::{Command, Script, Span, SyntaxError};
use crate::{parse, stack};
use foldhash::{HashMap, HashSet};
use std::rc::Rc;
use word::Arg;

/// Outlines the `scripts` of a program's files. Each finding comes with the unit that it is in.
pub(super) fn outline(
    input: &Input,
    sources: &Sources,
    scripts: &[Script<'_>],
    header: &Header,
    commands: &Commands,
) -> (Program, Vec<(UnitId, Finding)>) {
    let mut program = Program::default();
    program.units.push(Unit::new(UnitKind::Top, ""));
    program.units.extend(commands.procs.iter().map(|p| Unit::new(UnitKind::Procedure, &p.name)));
    if commands.hides_traces {
        program.traces = Traces::Unknown;
    }
    program.traces_commands = commands.traces_commands;
    let not_found = input.not_found.iter().filter_map(|&(file, at)| sources.place(file, at));
    let mut outliner = Outliner {
        source: &sources.text,
        sources,
        commands,
        knows_all_commands: header.is_closed,
        in_interpreter: input.interpreter.is_some(),
        not_found: not_found.map(|at| at.start).collect(),
        program,
        variables: HashMap::default(),
        unknown_namespaces: HashSet::default(),
        findings: Vec::new(),
        steps: Vec::new(),
        site: Site::default(),
    };
    let others = scripts[1..].iter().map(|_| outliner.new_unit(UnitKind::File, ""));
    let units: Vec<_> = std::iter::once(UnitId::TOP).chain(others).collect();
    for (file, (script, unit)) in scripts.iter().zip(units).enumerate() {
        outliner.site.policy.allowed = header.allowed[file];
        let catches = outliner.program.catches_computed_code;
        outliner.file(unit, script, commands.loads.homes[file].as_deref());
        // What a package catches is no sign that the program's own procs are meant to fail.
        outliner.program.catches_computed_code &= catches || !sources.files[file].is_dependency;
    }
    let Outliner { mut program, mut findings, .. } = outliner;
    program.is_fragment =
        scripts.len() == 1 && commands.procs.len() > 2 && program.units[0].calls.is_empty();
    findings.retain(|(_, it)| !program.is_fragment || it.check != Check::UnknownNamespace);
    (program, findings)
}

struct Outliner<'s> {
    source: &'s str,
    sources: &'s Sources<'s>,
    commands: &'s Commands,
    /// Whether `#![commands]` lists every command from outside.
    knows_all_commands: bool,
    /// Whether the script is checked at run time, for an interpreter whose commands are known.
    in_interpreter: bool,
    /// Where the words start that name a package or a file which was not found.
    not_found: HashSet<usize>,
    program: Program,
    /// The variables that each unit has used so far, with the class of any object that one holds.
    variables: HashMap<(UnitId, Symbol), Option<usize>>,
    /// Those that have been reported.
    unknown_namespaces: HashSet<String>,
    findings: Vec<(UnitId, Finding)>,
    /// The block being built.
    steps: Vec<Instruction>,
    site: Site,
}

/// Where the code being outlined stands.
#[derive(Clone, Default)]
struct Site {
    unit: UnitId,
    namespace: Option<Rc<str>>,
    policy: Policy,
    in_method: bool,
    in_loop: bool,
    /// Whether it is a block that a proc catches, as the body of a test is.
    in_block: bool,
    /// Whether `break` would reach the end of a proc, or of the main script, with nothing to stop it.
    is_jump_stray: bool,
    depth: usize,
}

impl Outliner<'_> {
    /// Outlines the top level of a file. Any but the main script runs in the frame that sources it.
    fn file(&mut self, unit: UnitId, script: &Script<'_>, namespace: Option<&str>) {
        self.program.units[unit.index()].text = script.span;
        self.fill_unit(unit, namespace, |this| match namespace {
            Some("") if unit == UnitId::TOP => _ = this.script(script),
            _ => {
                let body = this.block(|this| _ = this.script(script));
                let level = this.implied_level("1", Span { end: script.span.start, ..script.span });
                let namespace = namespace.map(|path| this.program.symbols.intern(path));
                this.emit(match unit {
                    UnitId::TOP => Action::Descend { namespace, body },
                    _ => Action::Climb { level, body },
                });
            }
        });
    }

    fn emit(&mut self, action: Action) {
        self.program.units[self.site.unit.index()].size += 1;
        self.steps.push(Instruction { action, policy: self.site.policy });
    }

    fn unit(&self) -> &Unit {
        &self.program.units[self.site.unit.index()]
    }

    fn opaque(&mut self) {
        self.emit(Action::Opaque(Exposure::Frame));
    }

    /// Collects the steps that `build` emits. Whatever it changes in the site is undone.
    fn block(&mut self, build: impl FnOnce(&mut Self)) -> BlockId {
        let (outer, site) = (std::mem::take(&mut self.steps), self.site.clone());
        build(self);
        self.site = site;
        self.program.blocks.push(std::mem::replace(&mut self.steps, outer));
        BlockId(self.program.blocks.len() as u32 - 1)
    }

    fn report(&mut self, finding: Finding) {
        self.findings.extend(self.site.policy.admit(finding).map(|it| (self.site.unit, it)));
    }

    /// Reports a call that is refused. Any of `words` may name a variable that it was meant to set,
    /// and the reads of that are no further mistakes.
    fn refuse(&mut self, finding: Finding, words: &[Arg<'_>]) {
        // Only a constant command is caught in order to see whether it works.
        let (outer, is_probe) =
            (self.site.policy, words.iter().all(|it| it.text.is_some()) && words.len() > 1);
        self.site.policy.reported |=
            finding.check == Check::Arity && !is_probe && self.mention() == Mention::Reported;
        self.report(self.or_loaded(finding, words[0].text));
        self.site.policy = outer;
        for arg in words[1..].iter().filter(|arg| arg.text.is_some()) {
            self.access(arg, Use::MayReplace, Operand::UNKNOWN);
        }
    }

    /// Adds a second remedy, if code that is out of sight may define or replace `command`.
    fn or_loaded(&self, finding: Finding, command: Option<&str>) -> Finding {
        let Some(name) =
            command.filter(|_| self.commands.loads.is_unseen() && !self.in_interpreter)
        else {
            return finding;
        };
        let help = format!(
            "{}\nhelp: if `{name}` comes from code that this script loads, name it in `#![commands({name}, ..)]`, \
             or show that code to the checker with `#![embed]` or `#![packages]`",
            finding.help
        );
        finding.help(help)
    }

    /// Runs `build` one level deeper, unless that is too deep.
    fn nested(&mut self, at: Span, build: impl FnOnce(&mut Self)) {
        let limit = parse::nesting_limit();
        if self.site.depth >= limit {
            let message = format!("nested too deeply: the limit is {limit} levels");
            let finding = Finding::error(Check::Syntax, Span { end: at.start, ..at }, message)
                .because("bodies, brackets and expressions all count")
                .help("move the inner part into a proc");
            self.findings.extend(
                (!self.site.policy.allowed.contains(Check::Syntax))
                    .then_some((UnitId::TOP, finding)),
            );
            return self.opaque();
        }
        self.site.depth += 1;
        stack::guard(|| build(self));
        self.site.depth -= 1;
    }

    /// Outlines the script that stands at `content`.
    fn text(&mut self, content: Span) {
        self.nested(content, |this| {
            let mut findings = Vec::new();
            let allowed = directive::allowed_within(this.source, content, &mut findings);
            this.allowing(allowed, findings, |this| {
                this.script(&parse::script(this.source, content));
            });
        });
    }

    /// Outlines `script`, and gives what is known of its result.
    fn script(&mut self, script: &Script<'_>) -> Operand {
        let (mut rest, mut result) = (script.span, Operand::UNKNOWN);
        let mut previous = None;
        for command in &script.commands {
            self.annotated(rest, |this| result = this.command(command, previous));
            if matches!(self.steps.last(), Some(Instruction { action: Action::Leave(_), .. })) {
                return Operand::UNKNOWN;
            }
            (rest.start, previous) = (command.span.end, command.words[0].literal());
        }
        self.annotated(rest, |this| {
            if let Some(error) = &script.error {
                this.syntax_error(error, "script");
                this.opaque();
                // What the rest was meant to do for a caller is no further mistake.
                let (level, body) = (this.implied_level("#1", error.at), this.block(Self::opaque));
                this.guess(|this| {
                    this.site.policy.handle(false);
                    this.emit(Action::Climb { level, body });
                });
            }
        });
        result
    }

    /// Runs `build` under the `#[allow]` comments that `rest` starts with.
    fn annotated(&mut self, rest: Span, build: impl FnOnce(&mut Self)) {
        let mut findings = Vec::new();
        let allowed = directive::allowed_next(self.source, rest, &mut findings);
        self.allowing(allowed, findings, build);
    }

    fn allowing(&mut self, checks: Checks, faults: Vec<Finding>, build: impl FnOnce(&mut Self)) {
        self.findings.extend(faults.into_iter().map(|fault| (self.site.unit, fault)));
        let outer = self.site.policy.allowed;
        self.site.policy.allowed = outer.and(checks);
        build(self);
        self.site.policy.allowed = outer;
    }

    fn command(&mut self, command: &Command<'_>, previous: Option<&str>) -> Operand {
        let words: Vec<Arg<'_>> = command.words.iter().map(|word| self.evaluate(word)).collect();
        if self.is_stray_clause(&words[0], previous) {
            return Operand::UNKNOWN;
        }
        self.invoke(&words)
    }

    fn syntax_error(&mut self, error: &SyntaxError, what: &str) {
        let starts = |prefix| error.message.starts_with(prefix);
        let help = if starts("extra characters after") {
            "put a space after it"
        } else if starts("invalid bareword") {
            "write `$name` for a variable, or quote a string"
        } else if starts("nested too deeply") {
            "move the inner part into a proc or a variable"
        } else if error.incomplete {
            "close it, or put a backslash before it if it is meant literally"
        } else if starts("missing operator") {
            "put an operator between the operands, or quote them as one string"
        } else {
            "give each operator its operands, and each bracket its partner"
        };
        let finding = Finding::error(Check::Syntax, error.at, &error.message)
            .because(format!("Tcl cannot parse this {what}"))
            .help(help);
        self.report(finding);
    }
}
