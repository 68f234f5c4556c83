//! Code whose meaning is not certain. A proof must forget all that it could touch, but the likely
//! reading follows what it probably does.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::super::survey::Meaning;
use super::Outliner;
use super::usage::remedy;
use super::word::{Arg, extent};
use crate::{list, name, signature, stack};

impl Outliner<'_> {
    /// Emits code that may do anything, and probably does what `build` emits.
    pub(super) fn guess(&mut self, build: impl FnOnce(&mut Self)) {
        let block = self.block(|this| {
            this.site.policy.is_guess = true;
            build(this);
        });
        self.emit(Action::Guess(block));
    }

    /// What `name` probably means here. A method finds the global commands.
    pub(super) fn probable(&self, name: &str) -> Meaning {
        let current = self.site.namespace.as_deref();
        self.commands.guess(name, current.or(self.site.in_method.then_some("")))
    }

    /// Outlines a call of `name`, which is not sure to mean one thing.
    pub(super) fn probable_call(&mut self, name: &str, words: &[Arg<'_>]) {
        self.note_names(words);
        self.guess(|this| match this.probable(name) {
            Meaning::Builtin(row) => _ = this.builtin(row, words),
            Meaning::Proc(index) if this.hides_proc(index, name) => this.unknown(words),
            Meaning::Proc(index) if this.precedes(index, words[0].at) => {
                this.early_call(index, words)
            }
            Meaning::Proc(index) => this.call_proc(index, words),
            Meaning::Class(class) => this.construct(class, words),
            Meaning::Object(class) => this.send(class, words),
            Meaning::Ensemble(ensemble) => this.ensemble(ensemble, words),
            _ if this.site.in_method && this.is_oo(words) => {}
            // It may still be the built-in, or stand in for it.
            _ if this
                .commands
                .builtin(name)
                .is_some_and(|row| sets_unnamed(row.resolve(&words[1..], |it| it.text).0)) =>
            {
                this.opaque()
            }
            _ => this.unknown(words),
        });
    }

    /// Outlines a command of which nothing is known.
    pub(super) fn unresolved(&mut self, words: &[Arg<'_>]) {
        self.note_names(words);
        self.guess(|this| this.unknown(words));
    }

    /// A command that probably touches only the variables that its words name.
    pub(super) fn unknown(&mut self, words: &[Arg<'_>]) {
        let names = self.names(
            words
                .get(usize::from(words.first().is_some_and(|it| it.text.is_some()))..)
                .unwrap_or_default(),
        );
        self.emit(Action::Unknown(names));
        // Names such as `row$n` are made in order to set many variables.
        let is_series = |it: &&Arg<'_>| {
            it.text.is_none()
                && it.ends.1.is_empty()
                && it.at.of(self.source).starts_with(char::is_alphabetic)
                && it.ends.0.chars().all(char::is_alphabetic)
        };
        if let Some(word) = words.iter().skip(1).find(is_series).filter(|_| self.site.in_loop) {
            self.write_any(word.at);
        }
    }

    /// The variables that `words` may name, or that scripts among them may set.
    pub(super) fn names(&mut self, words: &[Arg<'_>]) -> Vec<Operand> {
        let mut names = Vec::new();
        for word in words {
            match (word.text, &word.list) {
                (Some(text), _)
                    if self.source[word.at.start..].starts_with('"')
                        && !text.starts_with("set ") =>
                {
                    names.extend(self.hold(text, word))
                }
                (Some(text), _) => {
                    bare_words(text).for_each(|it| names.extend(self.hold(it, word)))
                }
                (_, Some(elements)) => names.extend(stack::guard(|| self.names(elements))),
                _ => names.push(word.computed),
            }
        }
        names
    }

    /// Notes that the program holds `text` as data, and gives it if it could be a variable's name.
    pub(super) fn hold(&mut self, text: &str, word: &Arg<'_>) -> Option<Operand> {
        let text = text
            .split('(')
            .next()
            .filter(|it| it.len() < 80 && !it.is_empty() && !it.contains(' '))?;
        if !self.sources.is_dependency(word.at) {
            self.program.data.insert(self.program.symbols.intern(name::tail(text)));
        }
        Some(self.constant(text))
    }

    fn early_call(&mut self, proc: usize, words: &[Arg<'_>]) {
        let (name, definition) = (words[0].ends.0, self.commands.procs[proc].at);
        if !self.commands.handles_unknown
            && !self.site.in_loop
            && self.commands.procs[proc].is_certain
            && !self.commands.loads.any
        {
            let finding = Finding::likely(
                Check::UnknownCommand,
                words[0].at,
                format!("invalid command name \"{name}\""),
            )
            .because("a proc exists only once its `proc` command has run")
            .note(definition, "it is defined here")
            .help("move the call below the definition");
            self.report(finding);
        }
        self.unknown(words);
    }

    /// A call of one of the script's ensembles, which adds no level.
    fn ensemble(&mut self, ensemble: usize, words: &[Arg<'_>]) {
        let (command, word) = (words[0].ends.0, words.get(1).and_then(|word| word.text));
        let (Some(all), Some(word)) = (self.commands.subcommands(ensemble), word) else {
            if words.len() == 1 {
                let message = format!("wrong # args: should be \"{command} subcommand ?arg ...?\"");
                self.report(self.wrong_count(words, message, 0));
            }
            return self.unknown(words);
        };
        let mut near = all.iter().filter(|(name, _)| name.starts_with(word));
        match near.next().filter(|(name, _)| **name == word || near.next().is_none()) {
            Some((name, target)) => match self.commands.guess(target, Some("")) {
                Meaning::Proc(index) => {
                    self.call_as(index, &words[1..], || list::join([command, name]))
                }
                _ => self.unknown(&words[1..]),
            },
            None if self.commands.may_gain_subcommands(ensemble, word) || all.is_empty() => {
                self.unknown(words)
            }
            None => {
                let names: Vec<_> = all.keys().copied().collect();
                let message = format!(
                    "unknown or ambiguous subcommand \"{word}\": must be {}",
                    signature::choices(&names)
                );
                let finding = Finding::likely(Check::UnknownSubcommand, words[1].at, message)
                    .because(format!("the ensemble `{command}` has no subcommand of that name"))
                    .help(remedy(word, names.into_iter()));
                self.refuse(finding, words);
            }
        }
    }

    /// Outlines words that are joined into a script, when some are not one plain word each.
    pub(super) fn joined_call(&mut self, args: &[Arg<'_>]) {
        let is_list = |text: &str| !text.contains(|it| "$[]{}\"\\;#\n".contains(it));
        let pieces: Option<Vec<_>> = args
            .iter()
            .map(|arg| {
                arg.text.filter(|it| is_list(it)).map(|text| {
                    text.split_whitespace().map(|word| Arg::literal(arg.at, word, None))
                })
            })
            .collect();
        let words: Vec<_> = pieces.into_iter().flatten().flatten().collect();
        self.note_names(args);
        self.guess(|this| match words.is_empty() {
            false => this.nested(extent(args), |this| _ = this.invoke(&words)),
            true => {
                this.count_joined(args);
                this.unknown(args);
            }
        });
    }

    /// Has the words counted once their values are known, if the command takes only so many.
    fn count_joined(&mut self, args: &[Arg<'_>]) {
        let Some(name) = args[0].text else { return };
        let (most, message) = match self.probable(name) {
            Meaning::Builtin(row) if !row.accepts(20) && !row.accepts(21) => {
                ((0..20).rfind(|&it| row.accepts(it)), row.wrong_args())
            }
            Meaning::Proc(index) => {
                let parameters = &self.commands.procs[index].parameters;
                (
                    parameters.most(),
                    format!("wrong # args: should be \"{}\"", parameters.usage(name)),
                )
            }
            _ => return,
        };
        if let Some(most) = most {
            let words = args[1..].iter().map(|arg| self.placed(arg)).collect();
            self.emit(Action::Split { words, most, message });
        }
    }
}

/// Whether a built-in sets variables that its words do not name.
fn sets_unnamed(row: &signature::Signature) -> bool {
    matches!(
        row.name,
        "dict with"
            | "eval"
            | "foreach"
            | "global"
            | "lassign"
            | "source"
            | "uplevel"
            | "upvar"
            | "variable"
    )
}

/// The words of a script or a list, but for those that follow a `$`.
fn bare_words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|it: char| !it.is_alphanumeric() && !matches!(it, '_' | ':' | '$'));
    let whole = (!text.contains(char::is_whitespace) && text.contains(['-', '.'])).then_some(text);
    pieces
        .filter(|piece| piece.starts_with(|it: char| it != '$' && !it.is_ascii_digit()))
        .chain(whole)
}
