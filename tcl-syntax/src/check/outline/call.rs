//! Commands by name: the script's procs, and whatever cannot be resolved.

use super::super::finding::{Check, Finding, Policy, Severity};
use super::super::program::*;
use super::super::survey::Meaning;
use super::Outliner;
use super::word::Arg;
use crate::parameters::Parameters;
use crate::tree::Span;
use crate::{list, name};

impl Outliner<'_> {
    pub(super) fn resolve(&self, name: &str) -> Meaning {
        self.commands.resolve(name, self.site.namespace.as_deref())
    }

    /// Outlines the command `words`, and gives what is known of its result.
    pub(super) fn invoke(&mut self, words: &[Arg<'_>]) -> Operand {
        let Some(name) = words.first().and_then(|word| word.text) else {
            self.program.catches_computed_code |= self.site.policy.handled;
            self.computed_call(words);
            return Operand::UNKNOWN;
        };
        match self.resolve(name) {
            Meaning::Builtin(row) => return self.builtin(row, words),
            Meaning::Arithmetic => {}
            Meaning::Proc(index)
                if !self.precedes(index, words[0].at) && !self.hides_proc(index, name) =>
            {
                self.call_proc(index, words)
            }
            Meaning::Unlisted | Meaning::Missing if self.site.in_method && self.is_oo(words) => {}
            // A namespace that is not known may be an object's.
            Meaning::Unlisted | Meaning::Missing
                if self.site.namespace.is_none()
                    && matches!(name, "my" | "self" | "next" | "nextto") =>
            {
                self.unresolved(words);
            }
            meaning @ (Meaning::Unlisted | Meaning::Missing) => {
                self.missing(name, words[0].at, matches!(meaning, Meaning::Missing));
                self.unresolved(words);
                // A command from Rust that is given nothing may well work on its caller's variables.
                if words.len() == 1
                    && matches!(meaning, Meaning::Missing)
                    && !self.commands.loads.is_unseen()
                {
                    self.opaque();
                }
            }
            _ => {
                self.count_outside(name, words);
                self.probable_call(name, words);
            }
        }
        Operand::UNKNOWN
    }

    /// A command whose name is computed. It may be an object of a known class.
    fn computed_call(&mut self, words: &[Arg<'_>]) {
        let Some(first) = words.first() else { return self.unresolved(words) };
        let written = first.at.of(self.source);
        if matches!(first.computed, Operand::Known(Value::Data)) && written.starts_with('[') {
            let finding = Finding::likely(
                Check::ResultAsCommand,
                first.at,
                format!("invalid command name \"{written}\""),
            )
            .because("the brackets run the command, and then its result is run as another")
            .help(if first.list.is_some() {
                "put `{*}` before it"
            } else {
                "remove the outer brackets"
            });
            self.report(finding);
        }
        let holder = written.strip_prefix('$').and_then(|name| self.program.symbols.find(name));
        let held = holder.and_then(|name| *self.variables.get(&(self.site.unit, name))?);
        self.note_names(words);
        self.guess(|this| {
            match held.or_else(|| this.class_made_by(first)).filter(|_| !first.expand) {
                Some(class) => this.send(class, words),
                None => this.unknown(words),
            }
        });
    }

    /// Whether a command that is out of sight may stand before the global one `name`.
    pub(super) fn may_be_hidden(&self, name: &str) -> bool {
        self.commands.may_be_hidden(name, self.site.namespace.as_deref())
    }

    pub(super) fn hides_proc(&self, proc: usize, name: &str) -> bool {
        self.commands.procs[proc].namespace.as_deref() != self.site.namespace.as_deref()
            && self.may_be_hidden(name)
    }

    /// Whether a call at `at` may come before the proc's definition, and find something else.
    pub(super) fn precedes(&self, proc: usize, at: Span) -> bool {
        let is_top = matches!(self.unit().kind, UnitKind::Top | UnitKind::File);
        let is_earlier =
            (at.start..self.unit().text.end).contains(&self.commands.procs[proc].at.start);
        if is_top { is_earlier } else { self.commands.handles_unknown }
    }

    /// Checks the number of arguments, if `name` is a command of the interpreter.
    fn count_outside(&mut self, name: &str, words: &[Arg<'_>]) {
        if let Some(arity) = self.commands.arity(name, self.site.namespace.as_deref())
            && let Some(count) = misfit(words, arity.least, arity.most)
        {
            let usage = format!("{} {}", list::join([name]), arity.usage);
            let message = format!("wrong # args: should be \"{}\"", usage.trim_end());
            self.report(self.wrong_count(words, message, count));
        }
    }

    pub(super) fn mention(&self) -> Mention {
        match self.site.policy {
            policy if policy.excused.contains(Check::Arity) => Mention::Handled,
            // A proc that catches a call guards against bad input, not against a fault in the callee.
            Policy { handled: true, reported: false, .. }
                if !self.site.in_block && self.unit().kind == UnitKind::Procedure =>
            {
                Mention::Reported
            }
            Policy { handled: true, reported: false, .. } => Mention::Handled,
            Policy { handled: true, .. } => Mention::Reported,
            _ => Mention::Unhandled,
        }
    }

    /// Notes a command that may be a proc of its name, or an object with a method of the next word's.
    pub(super) fn note_names(&mut self, words: &[Arg<'_>]) {
        let (mention, sources) = (self.mention(), self.sources);
        for word in
            words.iter().take(2).filter_map(|it| it.text.filter(|_| !sources.is_dependency(it.at)))
        {
            let name = match name::tail(word) {
                "new" | "create" => "constructor",
                "destroy" => "destructor",
                name => name,
            };
            let known = self.program.mentions.entry(name.to_owned()).or_insert(mention);
            *known = mention.max(*known);
        }
    }

    /// Reports a command that the script does not define. Unless that `is_sure`, it may make it.
    fn missing(&mut self, name: &str, at: Span, is_sure: bool) {
        let is_listed = (self.knows_all_commands || self.in_interpreter) && is_sure;
        let namesake =
            self.commands.namesake(name).filter(|_| is_sure && !self.commands.loads.is_unseen());
        let help = match (self.commands.near_miss(name, self.site.namespace.as_deref()), namesake) {
            _ if name.starts_with("//") || name.starts_with("/*") => {
                "start a Tcl comment with `#`".to_owned()
            }
            (_, Some(full)) => format!("the proc is in another namespace: write `{full}`"),
            (Some(meant), _) if is_sure || !self.commands.appears_as_data(name) => {
                format!("did you mean `{meant}`?")
            }
            _ if is_listed && self.in_interpreter => {
                "check its name, or define it with `proc`".to_owned()
            }
            _ if is_listed => "define it with `proc`, or add it to `#![commands(...)]`".to_owned(),
            _ => return,
        };
        let (severity, reason) = if is_listed && self.in_interpreter {
            (
                Severity::Error,
                "the interpreter has no such command, and the script does not define it",
            )
        } else if is_listed {
            (Severity::Error, "it is not built in, not defined here and not in `#![commands]`")
        } else {
            (Severity::Warning, "unless it comes from outside the script, this fails")
        };
        let message = format!("invalid command name \"{name}\"");
        let finding = Finding::error(Check::UnknownCommand, at, message).because(reason).help(help);
        self.report(self.or_loaded(Finding { severity, ..finding }, is_listed.then_some(name)));
    }

    /// Reports a clause that a line break has cut off from its command.
    pub(super) fn is_stray_clause(&mut self, word: &Arg<'_>, previous: Option<&str>) -> bool {
        let (clause, owner) = match (word.text, previous) {
            (Some(clause @ ("else" | "elseif")), _) => (clause, "if"),
            (Some(clause @ ("on" | "trap" | "finally")), Some("try")) => (clause, "try"),
            _ => return false,
        };
        let is_stray = matches!(self.resolve(clause), Meaning::Missing | Meaning::Unlisted);
        if is_stray {
            let message = format!("invalid command name \"{clause}\"");
            let finding = Finding::error(Check::Syntax, word.at, message)
                .because(format!("the `{owner}` command ended before this word"))
                .help(format!("write `}} {clause}` on one line"));
            self.report(finding);
            self.opaque();
        }
        is_stray
    }

    pub(super) fn call_proc(&mut self, index: usize, words: &[Arg<'_>]) {
        self.call_as(index, words, || list::join(words[0].text));
    }

    /// Calls a proc or a method with the words after the first. `spelt` gives what comes before them.
    pub(super) fn call_as(
        &mut self,
        index: usize,
        words: &[Arg<'_>],
        spelt: impl FnOnce() -> String,
    ) {
        let proc = &self.commands.procs[index];
        if !self.fits(&proc.parameters, words, spelt, Some(proc.at)) {
            return;
        }
        let mut arguments = self.arguments(&proc.parameters, words);
        let plain = words[1..].iter().take_while(|word| !word.expand).count();
        for block in proc.blocks.iter().filter(|block| block.parameter < plain) {
            let word = &words[block.parameter + 1];
            arguments[block.parameter].block = Some(self.block(|this| {
                if block.handled {
                    this.site.policy.handle(false);
                    this.site.in_block = true;
                }
                (this.site.in_loop, this.site.is_jump_stray) = (true, false);
                this.code(word, block.form);
            }));
        }
        for &parameter in proc.lambdas.iter().filter(|&&parameter| parameter < plain) {
            self.passed_lambda(&words[parameter + 1]);
        }
        self.call(UnitId(index as u32 + 1), words, arguments);
    }

    pub(super) fn call(&mut self, callee: UnitId, words: &[Arg<'_>], arguments: Vec<Argument>) {
        let (mention, mut names) = (self.mention(), Vec::new());
        for (at, word) in words[1..].chunks(1).enumerate() {
            if arguments.get(at).is_none_or(|argument| argument.block.is_none()) {
                names.extend(self.names(word));
            }
        }
        self.program.units[self.site.unit.index()].calls.push((callee, mention));
        self.emit(Action::Call { callee, at: words[0].at, arguments, names });
    }

    /// Checks the number of the words after the first. `name` spells what comes before them.
    pub(super) fn fits(
        &mut self,
        parameters: &Parameters,
        words: &[Arg<'_>],
        name: impl FnOnce() -> String,
        definition: Option<Span>,
    ) -> bool {
        let Some(count) = misfit(words, parameters.least(), parameters.most()) else { return true };
        let message = format!("wrong # args: should be \"{}\"", parameters.usage(&name()));
        let mut finding = self.wrong_count(words, message, count);
        if let Some(at) = definition {
            finding = finding.note(at, "the proc is defined here");
        }
        self.refuse(finding, words);
        false
    }

    /// One argument for each single parameter, from the words after the first or the defaults.
    pub(super) fn arguments(
        &mut self,
        parameters: &Parameters,
        words: &[Arg<'_>],
    ) -> Vec<Argument> {
        let plain = words[1..].iter().take_while(|word| !word.expand).count();
        let argument = |(index, default): (usize, Option<&str>)| {
            let implicit = |value| Placed { value, at: words[0].at };
            let word = match default {
                _ if index < plain => self.placed(&words[index + 1]),
                Some(default) if plain + 1 == words.len() => implicit(self.constant(default)),
                _ => implicit(Operand::UNKNOWN),
            };
            Argument { word, block: None }
        };
        let defaults = parameters.single().iter().map(|single| single.default.as_deref());
        defaults.enumerate().map(argument).collect()
    }
}

/// The number of the words after the first, if it is certain to lie outside the bounds.
fn misfit(words: &[Arg<'_>], least: usize, most: Option<usize>) -> Option<usize> {
    let count = words[1..].iter().filter(|word| !word.expand).count();
    let too_few = count == words.len() - 1 && count < least;
    (too_few || most.is_some_and(|most| count > most)).then_some(count)
}
