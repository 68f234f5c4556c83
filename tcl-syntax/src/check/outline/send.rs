//! Calls of classes, objects and methods. Objects can change at run time, so these are all guesses.

use super::super::finding::{Check, Finding};
use super::super::program::*;
use super::super::spelling;
use super::super::survey::Meaning;
use super::Outliner;
use super::usage::remedy;
use super::word::Arg;
use crate::list;
use crate::signature;

impl Outliner<'_> {
    /// `Class new ...` and `Class create name ...`.
    pub(super) fn construct(&mut self, class: usize, words: &[Arg<'_>]) {
        let skipped = match words.get(1).and_then(|word| word.text) {
            Some("new") => 1,
            Some("create") if words.len() > 2 && !words[2].expand => 2,
            _ => return self.unknown(words),
        };
        match self.commands.classes.method(class, "<constructor>") {
            Some(proc) => self.call_method(proc, words, skipped),
            None => self.unknown(words),
        }
    }

    /// The class of the object that a word makes, if it is `[Class new ...]` or `[Class create ...]`.
    pub(super) fn class_made_by(&self, word: &Arg<'_>) -> Option<usize> {
        let mut words =
            word.at.of(self.source).strip_prefix('[')?.strip_suffix(']')?.split_ascii_whitespace();
        let (name, "new" | "create") = (words.next()?, words.next()?) else { return None };
        if let Meaning::Class(class) = self.probable(name) { Some(class) } else { None }
    }

    /// A call of a method, from outside, on an object of exactly `class`.
    pub(super) fn send(&mut self, class: usize, words: &[Arg<'_>]) {
        let (classes, Some(method)) =
            (&self.commands.classes, words.get(1).and_then(|word| word.text))
        else {
            return self.unknown(words);
        };
        match (classes.methods(class, true), classes.method(class, method)) {
            (Some(all), proc) if !all.contains(&method) => {
                let help = match proc {
                    Some(_) => format!(
                        "a method that starts with a capital is private: add `export {method}`, or rename it"
                    ),
                    None => remedy(method, all.iter().copied()),
                };
                self.refuse(unknown_method(&words[1], &all).help(help), words);
            }
            (Some(_), Some(proc)) => self.call_method(proc, words, 1),
            _ => self.unknown(words),
        }
    }

    /// `my method ...`, where the object may be of a subclass.
    pub(super) fn send_to_self(&mut self, words: &[Arg<'_>]) {
        let (classes, method) = (&self.commands.classes, words.get(1).and_then(|word| word.text));
        let (Some(class), Some(method)) = (self.unit().class, method) else {
            return self.unknown(words);
        };
        match (
            classes.times_defined(method),
            classes.method(class, method),
            classes.methods(class, false),
        ) {
            (1, Some(proc), _) => self.call_method(proc, words, 1),
            (0, _, Some(all))
                if !all.contains(&method)
                    && all.iter().any(|it| {
                        spelling::is_slip(method, it) || it.eq_ignore_ascii_case(method)
                    }) =>
            {
                let finding =
                    unknown_method(&words[1], &all).help(remedy(method, all.iter().copied()));
                self.refuse(finding, words);
            }
            _ => self.unknown(words),
        }
    }

    /// `next`, which runs the method after this one as if this one's caller had called it.
    pub(super) fn next(&mut self, words: &[Arg<'_>]) {
        let (Unit { class, name, .. }, classes) = (self.unit(), &self.commands.classes);
        let is_special = matches!(&**name, "constructor" | "destructor");
        let (kind, key) =
            if is_special { (&**name, format!("<{name}>")) } else { ("method", name.clone()) };
        if class.is_some_and(|class| classes.is_last(class, &key))
            && words[0].text == Some("next")
            && !self.unit().text.of(self.source).contains("self next")
        {
            let finding = Finding::likely(
                Check::UnknownMethod,
                words[0].at,
                format!("no next {kind} implementation"),
            )
            .because(format!("no superclass has such a {kind}"))
            .help("remove `next`, or name the class that has it with `superclass`");
            self.report(finding);
        }
        let (level, body) =
            (self.implied_level("1", words[0].at), self.block(|this| this.unknown(words)));
        self.emit(Action::Climb { level, body });
    }

    /// Calls a method whose arguments come after the word numbered `last`.
    fn call_method(&mut self, proc: usize, words: &[Arg<'_>], last: usize) {
        let source = self.source;
        let spelt =
            |word: &Arg<'_>| word.text.map_or(word.at.of(source).to_owned(), |it| list::join([it]));
        self.call_as(proc, &words[last..], || {
            words[..=last].iter().map(spelt).collect::<Vec<_>>().join(" ")
        });
    }
}

fn unknown_method(word: &Arg<'_>, all: &[&str]) -> Finding {
    let listed = signature::choices(all).replace(", or ", " or ");
    Finding::likely(
        Check::UnknownMethod,
        word.at,
        format!("unknown method \"{}\": must be {listed}", word.ends.0),
    )
    .because("the object has no such method that can be called from here")
}
