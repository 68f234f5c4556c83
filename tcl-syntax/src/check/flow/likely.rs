//! The likely reading: what stays true if unknown code does no more than such code usually does.
//!
//! It touches the variables that it is given by name, those that some proc of the program reaches
//! by a fixed name, and shared ones that the program unsets somewhere. All that this reading finds
//! is a warning.

use super::super::program::*;
use super::address::{Address, Frame, Name};
use super::level::Scope;
use super::state::{Cell, Kinds, Rest};
use super::summary::{Effect, Summary};
use super::{Check, Finding, Walker};
use crate::tree::Span;
use crate::{list, name, stack};

/// A proc is walked again with the arguments of a call only if it is this short, to this depth.
const LONGEST: usize = 120;
const DEEPEST: usize = 3;

impl Walker<'_, '_> {
    /// What is known of `place`, less what unknown code has probably been able to change.
    pub(super) fn known(&self, place: Address) -> Cell {
        let (Name::Text(symbol) | Name::Via(symbol) | Name::Scoped(_, symbol)) = place.name else {
            return self.state.cell(place);
        };
        let (program, is_likely) = (self.analysis.program, self.analysis.is_likely);
        let is_changed = |name| {
            self.summary.has_guessed
                && (program.reached.contains(&name)
                    || !self.is_private(place) && program.removed.contains(&name))
                || self.is_exposed && program.data.contains(&name)
        };
        let tail = || {
            if place.frame == Frame::Global {
                self.analysis.symbols.find(name::tail(self.text(symbol)))
            } else {
                Some(symbol)
            }
        };
        match is_likely
            && (self.is_watching && self.analysis.traces_meddle || tail().is_some_and(is_changed))
        {
            true => Cell::of(Kinds::ANY),
            false => self.state.cell(place),
        }
    }

    /// Unknown code has run in the current frame, and was given `names`.
    pub(super) fn unknown(&mut self, names: &[Operand]) {
        let scope = self.view.scope();
        self.summary.passes_words |=
            matches!(scope, Scope::Frame(Frame::Caller(_) | Frame::Unknown));
        self.lose_shared();
        for &name in names {
            let name = match self.value(name) {
                name @ (Value::Text(_) | Value::ElementOfText(_)) => name,
                name @ Value::Parameter(_) if matches!(scope, Scope::Frame(Frame::Caller(_))) => {
                    name
                }
                _ => continue,
            };
            match self.resolve(name).place {
                place if place.local().is_some() => {
                    self.state.set_cell(place, Cell::of(Kinds::ANY))
                }
                place if place.is_definite() => self.touch(place, Effect::Unset, Span::default()),
                _ => {}
            }
        }
    }

    /// Unknown code has run somewhere, and may have set any variable that is not a proc's own.
    pub(super) fn lose_shared(&mut self) {
        self.summary.has_guessed = true;
        self.state.shared.iter_mut().for_each(|(_, cell)| cell.maybe_written(Kinds::ANY));
        if self.is_global() {
            self.state.own_cells().for_each(|cell| cell.maybe_written(Kinds::ANY));
        }
    }

    /// A script that is not known has run in the unit's own frame or at level 0. It may do anything
    /// to the variables there, but hardly reaches the unit's callers.
    pub(super) fn forget_frame(&mut self) {
        self.lose_shared();
        self.state.shared.clear();
        self.state.demands.disturb(Kinds::ANY);
        if self.view.scope() == Scope::Frame(Frame::Own) || self.is_global() {
            self.state.own_cells().for_each(|cell| *cell = Cell::of(Kinds::ANY));
            self.state.rest = self.state.rest.max(Rest::Declared);
            self.publish_for_links(Effect::Unset);
        }
    }

    /// A computed name or expression may be that of any local whose name the program holds as data.
    pub(super) fn expose(&mut self) {
        self.is_exposed = true;
        self.summary.passes_words |= self.view.base != Frame::Own;
        self.lose_shared();
    }

    /// Notes that the value of an argument decides which variable is used, or how many words there are.
    pub(super) fn depend_on(&mut self, value: Value) {
        if let Value::Parameter(index) | Value::ElementOfParameter(index) = value {
            self.summary.decisive |= 1u32.checked_shl(index).unwrap_or(0);
        }
    }

    /// Notes that the value of an argument chooses a branch.
    pub(super) fn branch_on(&mut self, value: Value) {
        if let Value::Parameter(index) = value {
            self.summary.tested |= 1u32.checked_shl(index).unwrap_or(0);
        }
    }

    /// Walks `callee` again with those of its literal arguments that decide what it does. Reports
    /// what that finds, and gives the summary for this call.
    pub(super) fn specialise(
        &mut self,
        callee: UnitId,
        at: Span,
        values: &[Value],
    ) -> Option<Summary> {
        let (generic, size) =
            (&self.summaries[callee.index()], self.analysis.program.units[callee.index()].size);
        let wanted = generic.decisive | if generic.reaches_far { generic.tested } else { 0 };
        let chosen = |(index, &value): (u32, &Value)| match value {
            _ if wanted.checked_shr(index).unwrap_or(0) & 1 == 0 => Value::Parameter(index),
            Value::Text(_) => value,
            _ => {
                self.depend_on(value);
                Value::Parameter(index)
            }
        };
        let values: Vec<_> = (0..).zip(values).map(chosen).collect();
        let analysis = &mut *self.analysis;
        let is_worthwhile = values.iter().any(|value| matches!(value, Value::Text(_)))
            && size <= LONGEST.min(analysis.spare);
        if !is_worthwhile || analysis.walking.len() > DEEPEST || analysis.walking.contains(&callee)
        {
            return None;
        }
        analysis.spare -= size;
        let traced = std::mem::take(&mut analysis.traced);
        let (summary, findings) =
            stack::guard(|| Walker::run(analysis, self.summaries, callee, &values));
        self.analysis.traced = traced;
        findings
            .into_iter()
            .for_each(|it| self.report(it.note(at, "with the arguments of this call")));
        Some(summary)
    }

    /// Counts the words that `eval` or `uplevel` makes of `words`.
    pub(super) fn split_words(&mut self, words: &[Placed], most: usize, message: &str) {
        words.iter().for_each(|word| self.depend_on(self.value(word.value)));
        let length = |word: &Placed| match self.value(word.value) {
            Value::Text(text) => list::split(self.text(text)).map_or(0, |all| all.len()),
            _ => usize::from(!word.at.of(self.analysis.source).contains("args")),
        };
        let longest = words.iter().max_by_key(|word| length(word)).filter(|word| length(word) > 1);
        if let Some(word) = longest.filter(|_| words.iter().map(length).sum::<usize>() > most) {
            let finding = Finding::likely(Check::Arity, word.at, message)
                .because(
                    "the words are joined into a script, so a value with spaces becomes several",
                )
                .help("build the command with `[list ...]`");
            self.report(finding);
        }
    }

    /// Warns if the name in `word`, which a call has passed, makes a local that nothing can read.
    pub(super) fn unlinked_name(&mut self, word: Placed, place: Address) {
        let Some(name) = place.local().filter(|it| self.analysis.walking.len() > 1 && !it.is_data)
        else {
            return;
        };
        let (name, source) = (self.text(name), self.analysis.source);
        let mut words =
            self.unit.text.of(source).split(|it: char| !it.is_alphanumeric() && it != '_');
        let is_parameter = self.unit.parameter(name).is_some();
        let is_readable = words
            .any(|it| it == name || matches!(it, "eval" | "subst" | "uplevel" | "upvar" | "info"))
            || self.unit.text.of(source).contains("[set $");
        if !is_parameter && !is_readable {
            let written = word.at.of(source);
            let finding = Finding::warning(
                Check::MissingLink,
                word.at,
                format!("\"{name}\" is a local here, not the caller's variable"),
            )
            .because("a name that is passed to a proc is looked up in the proc's own frame")
            .help(format!("link it with `upvar 1 {written} local`, and use `local`"));
            self.report(finding);
        }
    }

    /// Warns if the name in `word` is that of a local, but is looked for at level 0.
    pub(super) fn left_behind(&mut self, word: Placed, link: Span) {
        let Value::Text(name) = self.value(word.value) else { return };
        let is_local = self.view.base == Frame::Global
            && !self.is_global()
            && !self.known(Address::own(name)).kinds.meets(Kinds::UNSET);
        if is_local && !self.analysis.program.globals.contains(&name) {
            let name = self.text(name);
            let finding = Finding::warning(
                Check::UndefinedVariable,
                word.at,
                format!("this names the global variable \"{name}\", not the local"),
            )
            .because("the call is made from level 0, so its `upvar 1` leads there")
            .note(link, "it is linked here")
            .help(format!("pass the value, `${name}`, or keep it in a namespace's variable"));
            self.report(finding);
        }
    }
}
