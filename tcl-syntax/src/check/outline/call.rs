//! Commands by name: the script's procs, and whatever cannot be resolved.

use super::super::finding::{Check, Finding, Severity};
use super::super::program::*;
use super::super::survey::Meaning;
use super::Outliner;
use super::usage::wrong_count;
use super::word::{Arg, extent};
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
            self.unresolved(words);
            return Operand::UNKNOWN;
        };
        match self.resolve(name) {
            Meaning::Builtin(row) => return self.builtin(row, words),
            Meaning::Arithmetic => {}
            Meaning::Proc(index) if !self.precedes(index, words[0].at) => {
                self.call_proc(index, words)
            }
            Meaning::Proc(_) | Meaning::Unknown => {
                self.count_outside(name, words);
                self.unresolved(words);
            }
            Meaning::Unlisted | Meaning::Missing if self.site.in_method && self.is_oo(words) => {}
            Meaning::Unlisted => self.unresolved(words),
            // A namespace that is not known may be an object's.
            Meaning::Missing
                if self.site.namespace.is_none()
                    && matches!(name, "my" | "self" | "next" | "nextto") =>
            {
                self.unresolved(words);
            }
            Meaning::Missing => {
                self.missing(name, words[0].at);
                self.unresolved(words);
            }
        }
        Operand::UNKNOWN
    }

    /// Whether a call at `at` may come before the proc's definition, and find something else.
    fn precedes(&self, proc: usize, at: Span) -> bool {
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
            self.report(wrong_count(extent(words), message, count));
        }
    }

    fn mention(&self) -> Mention {
        if self.site.policy.handled { Mention::Handled } else { Mention::Unhandled }
    }

    /// A command that may be a proc of its name, or an object with a method of the next word's.
    pub(super) fn unresolved(&mut self, words: &[Arg<'_>]) {
        let mention = self.mention();
        for word in words.iter().take(2).filter_map(|word| word.text) {
            let name = match name::tail(word) {
                "new" | "create" => "constructor",
                "destroy" => "destructor",
                name => name,
            };
            let known = self.program.mentions.entry(name.to_owned()).or_insert(mention);
            *known = mention.max(*known);
        }
        self.opaque();
    }

    pub(super) fn missing(&mut self, name: &str, at: Span) {
        let meant = self.commands.near_miss(name, self.site.namespace.as_deref());
        let help = match meant {
            _ if name.starts_with("//") => "start a Tcl comment with `#`".to_owned(),
            Some(meant) => format!("did you mean `{meant}`?"),
            None if self.knows_all_commands => {
                "define it with `proc`, or add it to `#![commands(...)]`".to_owned()
            }
            None => return,
        };
        let (severity, reason) = if self.knows_all_commands {
            (Severity::Error, "it is not built in, not defined here and not in `#![commands]`")
        } else {
            (Severity::Warning, "unless it comes from outside the script, this fails")
        };
        let message = format!("invalid command name \"{name}\"");
        let finding = Finding::error(Check::UnknownCommand, at, message).because(reason).help(help);
        self.report(Finding { severity, ..finding });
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
        let proc = &self.commands.procs[index];
        let spelt = || list::join(words[0].text);
        if !self.fits(&proc.parameters, words, spelt, Some(proc.at)) {
            return;
        }
        let mut arguments = self.arguments(&proc.parameters, words);
        let plain = words[1..].iter().take_while(|word| !word.expand).count();
        for block in proc.blocks.iter().filter(|block| block.parameter < plain) {
            let word = &words[block.parameter + 1];
            arguments[block.parameter].block = Some(self.block(|this| {
                this.site.policy.handled |= block.handled;
                this.code(word, block.form);
            }));
        }
        self.call(UnitId(index as u32 + 1), words[0].at, arguments);
    }

    pub(super) fn call(&mut self, callee: UnitId, at: Span, arguments: Vec<Argument>) {
        let mention = self.mention();
        self.program.units[self.site.unit.index()].calls.push((callee, mention));
        self.emit(Action::Call { callee, at, arguments });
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
        let mut finding = wrong_count(extent(words), message, count);
        if let Some(at) = definition {
            finding = finding.note(at, "the proc is defined here");
        }
        self.refuse(finding, &words[1..]);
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
