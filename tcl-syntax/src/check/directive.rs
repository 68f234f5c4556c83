//! The comments that speak to the checker: `#![allow(..)]`, `#![deny(..)]`, `#![commands(..)]` and
//! `#[allow(..)]`.
//!
//! They are read from the text rather than the tree, because a command with a syntax error is not
//! in the tree and its `#[allow(syntax)]` must still count.

use super::finding::{Check, Checks, Finding};
use super::input::Sources;
use super::spelling;
use crate::tree::{Script, Span};

/// What the `#![...]` lines at the top level of a program's files say.
#[derive(Default)]
pub(super) struct Header {
    /// For each file. What the main script allows holds for them all.
    pub allowed: Vec<Checks>,
    /// The checks whose warnings are errors.
    pub denied: Checks,
    /// The commands that come from outside.
    pub commands: Vec<String>,
    /// Whether those are all of them.
    pub is_closed: bool,
}

impl Header {
    pub fn read(sources: &Sources, scripts: &[Script<'_>], findings: &mut Vec<Finding>) -> Header {
        let (mut header, mut is_open) = (Header::default(), false);
        for (script, file) in scripts.iter().zip(sources.files) {
            let mut allowed = header.allowed.first().copied().unwrap_or_default();
            let gaps = script.commands.iter().map(|command| command.span.end);
            let gaps = std::iter::once(script.span.start).chain(gaps);
            let end = script.span.end;
            for directive in gaps.flat_map(|start| directives(&sources.text, Span { start, end })) {
                match (directive.scope, directive.name) {
                    (Scope::NextCommand, _) => {}
                    (_, "allow") => allowed = allowed.and(directive.checks(findings)),
                    _ if file.is_dependency => {}
                    (_, "deny") => header.denied = header.denied.and(directive.checks(findings)),
                    (_, "commands") => {
                        let names = directive.items().map(|(name, _)| name.to_owned());
                        let (rest, names): (Vec<_>, _) = names.partition(|name| name == "..");
                        (header.is_closed, is_open) = (true, is_open || !rest.is_empty());
                        header.commands.extend(names);
                        findings.extend(directive.swallowed_text());
                    }
                    _ => findings.extend(directive.misplaced()),
                }
            }
            header.allowed.push(allowed);
        }
        Header { is_closed: header.is_closed && !is_open, ..header }
    }
}

/// The checks that the comments at the start of `rest` turn off for the command after them.
pub(super) fn allowed_next(source: &str, rest: Span, findings: &mut Vec<Finding>) -> Checks {
    directives(source, rest)
        .filter(|directive| directive.scope == Scope::NextCommand && directive.name == "allow")
        .fold(Checks::default(), |checks, directive| checks.and(directive.checks(findings)))
}

/// The checks that `#![allow]` lines at the start of a nested body turn off for that body.
pub(super) fn allowed_within(source: &str, body: Span, findings: &mut Vec<Finding>) -> Checks {
    directives(source, body)
        .filter(|directive| directive.scope == Scope::Script && directive.name == "allow")
        .fold(Checks::default(), |checks, directive| checks.and(directive.checks(findings)))
}

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Script,
    NextCommand,
}

struct Directive<'s> {
    source: &'s str,
    scope: Scope,
    name: &'s str,
    /// From the `#` to the `]`.
    span: Span,
    /// What stands between the parentheses.
    list: Span,
    /// What follows on the line, up to any further directive.
    trailer: Span,
}

/// The directives among the comments that `rest` starts with.
fn directives(source: &str, rest: Span) -> impl Iterator<Item = Directive<'_>> {
    let mut at = rest.start;
    std::iter::from_fn(move || {
        loop {
            let text = source.get(at..rest.end)?;
            let comment = text.trim_start_matches(|c: char| c == ';' || c.is_ascii_whitespace());
            if !comment.starts_with('#') {
                return None;
            }
            let start = rest.end - comment.len();
            at = start + comment.find('\n').unwrap_or(comment.len());
            if let Some(directive) = Directive::parse(source, Span { start, end: at }) {
                at = directive.trailer.end;
                return Some(directive);
            }
        }
    })
}

impl<'s> Directive<'s> {
    fn parse(source: &'s str, line: Span) -> Option<Self> {
        let text = line.of(source);
        let (scope, inside) = match text.strip_prefix("#![") {
            Some(inside) => (Scope::Script, inside),
            None => (Scope::NextCommand, text.strip_prefix("#[")?),
        };
        let (name, rest) = inside.split_once('(')?;
        let (list, after) = rest.split_once(")]")?;
        let (start, end) = (line.end - rest.len(), line.end - after.len());
        let is_comment = after.trim_start().starts_with('#');
        Some(Directive {
            source,
            scope,
            name: name.trim(),
            span: Span { start: line.start, end },
            list: Span { start, end: start + list.len() },
            trailer: Span { start: end, end: if is_comment { end } else { line.end } },
        })
    }

    fn items(&self) -> impl Iterator<Item = (&'s str, Span)> {
        let mut at = self.list.start;
        self.list.of(self.source).split(',').filter_map(move |piece| {
            let (start, item) = (at + piece.len() - piece.trim_start().len(), piece.trim());
            at += piece.len() + 1;
            let span = Span { start, end: start + item.len() };
            (!item.is_empty()).then(|| (item.trim_matches('"'), span))
        })
    }

    fn checks(&self, findings: &mut Vec<Finding>) -> Checks {
        findings.extend(self.swallowed_text());
        let mut checks = Checks::default();
        for (name, at) in self.items() {
            match Check::ALL.iter().find(|check| check.name() == name) {
                Some(&check) => checks = checks.and(Checks::only(check)),
                None if name == "all" => checks = Checks::ALL,
                None => findings.push(unknown_check(self.name, name, at)),
            }
        }
        checks
    }

    fn swallowed_text(&self) -> Option<Finding> {
        let text = self.trailer.of(self.source).trim_start_matches([' ', '\t', ';']);
        let start = self.trailer.end - text.len();
        let at = Span { start, end: start + text.trim_end().len() };
        (at.start < at.end && !text.starts_with('#') && !text.starts_with("//")).then(|| {
            Finding::error(Check::Directive, at, "this text would never run")
                .because(format!("to Tcl, the whole `{}` line is a comment", self.name))
                .help("start the command on a line of its own")
        })
    }

    fn misplaced(&self) -> Option<Finding> {
        (self.name == "with").then(|| {
            Finding::error(Check::Directive, self.span, "`with` has no effect here")
                .because("inside the script it is only a comment")
                .help("put it first in the macro, before the commands, the string or the path")
        })
    }
}

fn unknown_check(directive: &str, name: &str, at: Span) -> Finding {
    let names = Check::ALL.iter().map(|check| check.name());
    let help = match spelling::nearest(name, names.clone()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the checks are {}, and `all`", names.collect::<Vec<_>>().join(", ")),
    };
    Finding::error(Check::Directive, at, format!("unknown check \"{name}\""))
        .because(format!("`{directive}` takes the names of checks"))
        .help(help)
}
