//! What the checker is given: the files of a program, and what is known of where they will run.

use crate::tree::Span;

/// A program to check.
#[derive(Default)]
pub struct Input<'a> {
    /// The main script, which starts at level 0, and then the files that it may source.
    pub files: &'a [File<'a>],
    /// The global scalars that are set before it starts.
    pub variables: &'a [String],
    /// The namespace that the main script runs in, as it would under `namespace eval`.
    pub namespace: Option<&'a str>,
    /// The file and the word of each literal `package require` or `source` that was not found.
    pub not_found: &'a [(usize, Span)],
    /// The interpreter that it will run in. With this, no other command comes from outside.
    pub interpreter: Option<&'a Interpreter>,
}

/// One script of a program.
#[derive(Clone, Copy)]
pub struct File<'a> {
    /// Its path, as messages show it.
    pub name: &'a str,
    /// The script.
    pub text: &'a str,
    /// Whether it is somebody else's. Calls into it are checked, but its own findings are hidden.
    pub is_dependency: bool,
}

/// How an interpreter's commands differ from Tcl's own.
#[derive(Default)]
pub struct Interpreter {
    /// Every command that is not an untouched built-in.
    pub commands: Vec<Command>,
    /// The built-ins that it lacks.
    pub absent: Vec<String>,
}

/// A command of an interpreter.
pub struct Command {
    /// Its full name.
    pub name: String,
    /// The arguments that it takes, if that is known.
    pub arity: Option<Arity>,
}

/// How many arguments a command takes.
#[derive(Clone)]
pub struct Arity {
    /// The fewest.
    pub least: usize,
    /// The most.
    pub most: Option<usize>,
    /// What follows the name in its `wrong # args` message.
    pub usage: String,
}

impl File<'_> {
    /// The line and the column of the byte at `offset`, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count();
        (before.matches('\n').count() + 1, column + 1)
    }
}

/// The files as one text, so that the passes need only a [`Span`] to name a place in any of them.
pub(super) struct Sources<'a> {
    pub text: String,
    pub files: &'a [File<'a>],
    /// Where each file stands.
    pub spans: Vec<Span>,
}

impl<'a> Sources<'a> {
    pub fn join(files: &'a [File<'a>]) -> Sources<'a> {
        let mut text = String::new();
        let append = |file: &File| {
            let start = text.len();
            text.extend([file.text, "\n"]);
            Span { start, end: start + file.text.len() }
        };
        let spans = files.iter().map(append).collect();
        Sources { text, files, spans }
    }

    /// The number of the file that holds `at`.
    pub fn file_of(&self, at: Span) -> usize {
        self.spans.partition_point(|file| file.start <= at.start).saturating_sub(1)
    }

    pub fn is_dependency(&self, at: Span) -> bool {
        self.files[self.file_of(at)].is_dependency
    }

    /// The file that holds `at`, and the same place within that file's text.
    pub fn split(&self, at: Span) -> (usize, Span) {
        let file = self.file_of(at);
        let Span { start, end } = self.spans[file];
        (file, Span { start: at.start - start, end: at.end.min(end) - start })
    }

    /// The place in the whole text of `at` in `file`.
    pub fn place(&self, file: usize, at: Span) -> Option<Span> {
        let start = self.spans.get(file)?.start;
        Some(Span { start: start + at.start, end: start + at.end })
    }

    /// The file that a path which ends in `ending` probably means, when it is written at `at`.
    pub fn find(&self, ending: &str, at: Span) -> Option<usize> {
        let wanted = || ending.rsplit('/').take_while(|part| !matches!(*part, "" | "." | ".."));
        let folder = |file: usize| self.files[file].name.rsplit_once('/').map(|parts| parts.0);
        let here = self.file_of(at);
        let likeness = |file: usize| {
            let parts = self.files[file].name.rsplit(['/', '\\']).zip(wanted());
            (
                parts.take_while(|(ours, theirs)| ours == theirs).count(),
                folder(file) == folder(here),
            )
        };
        let others = (1..self.files.len()).filter(|&file| file != here);
        others.filter(|&file| likeness(file).0 > 0).max_by_key(|&file| likeness(file))
    }
}
