//! Tests of which Tcl a script runs in. Portable code has branches that are never taken in Tcl 8.6.

use super::super::finding::{Check, Checks};
use crate::package::{PATCH_LEVEL, Requirement, Version};
use crate::signature::{self, Touches};
use crate::tree::{BinaryOp, Expr, Part, Span, UnaryOp, Word};
use crate::{number, parse};
use foldhash::HashMap;

/// Only the start of a longer text is read.
const LONGEST: usize = 400;

/// The checks that a command from elsewhere would fail, and those that a newer built-in would.
const COMMANDS: Checks =
    Checks::of(&[Check::UnknownCommand, Check::UnknownNamespace, Check::BadImport]);
const FEATURES: Checks = COMMANDS.and(Checks::of(&[
    Check::UnknownSubcommand,
    Check::Arity,
    Check::BadOption,
    Check::Literal,
    Check::Syntax,
]));

/// The checks that do not apply because of a test.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Excuse {
    /// In its branches.
    pub within: Checks,
    /// After a branch that leaves.
    pub after: Checks,
}

impl Excuse {
    fn lasting(checks: Checks) -> Excuse {
        Excuse { within: checks, after: checks }
    }

    pub fn and(self, other: Excuse) -> Excuse {
        Excuse { within: self.within.and(other.within), after: self.after.and(other.after) }
    }
}

/// The variables and the procs that hold the answer of such a test, by their last names.
#[derive(Default)]
pub struct Guards(HashMap<String, Excuse>);

impl Guards {
    /// Notes that the variable or the proc `name` gives away what `excuse` came from.
    pub(super) fn add(&mut self, name: &str, excuse: Excuse) {
        if excuse != Excuse::default() {
            // An element is known by its key.
            let name = words(name).last().unwrap_or_default();
            let known = self.0.entry(name.to_owned()).or_default();
            *known = known.and(excuse);
        }
    }

    /// What a test that is written as `text` excuses.
    pub fn excuse(&self, text: &str) -> Excuse {
        let text = &text[..text.floor_char_boundary(LONGEST)];
        let (mut excuse, mut previous) = (Excuse::default(), "");
        for word in words(text) {
            excuse = excuse.and(match (previous, word) {
                (_, "tcl_version" | "tclversion" | "patchlevel" | "tcl_patchLevel")
                | ("provide" | "present" | "require" | "versions", "Tcl")
                | ("ensemble", "configure")
                | ("info", "functions") => Excuse::lasting(FEATURES),
                (_, "vsatisfies" | "vcompare" | "tk_version" | "tk_patchLevel")
                | ("package", "versions") => Excuse { within: FEATURES, after: COMMANDS },
                ("tcl_platform", "engine") | (_, "jim" | "Jim" | "eagle_platform" | "Eagle") => {
                    Excuse::lasting(Checks::ALL)
                }
                ("info", "command" | "commands" | "procs") | ("namespace", "which" | "exists") => {
                    Excuse::lasting(if text.contains("tcl::") { FEATURES } else { COMMANDS })
                }
                (
                    _,
                    "coroinject" | "fpclassify" | "ledit" | "lpop" | "lremove" | "lseq" | "zipfs",
                ) => Excuse::lasting(FEATURES),
                _ if word.starts_with("jim_") => Excuse::lasting(Checks::ALL),
                (_, "tcl_platform") => Excuse::lasting(COMMANDS),
                (_, "catch") => text.split("catch").skip(1).map(probe).fold(excuse, Excuse::and),
                _ if self.0.is_empty() => excuse,
                _ => self.0.get(word).copied().unwrap_or_default(),
            });
            previous = word;
        }
        excuse
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}

/// What the script that starts `text` excuses when it is caught. There is no reason to catch a
/// constant command but to see whether it works.
pub(super) fn probe(text: &str) -> Excuse {
    let command = text.trim_start().strip_prefix('{').unwrap_or("$");
    let command = command.trim_start().split(['}', ';', '\n']).next().unwrap_or_default();
    match signature::find(words(command).next().unwrap_or_default()) {
        _ if command.contains('$') => Excuse::default(),
        Some(row)
            if row.touches <= Touches::Words
                && !matches!(row.name, "package" | "file" | "open" | "set" | "unset") =>
        {
            Excuse::lasting(FEATURES)
        }
        _ => Excuse::lasting(COMMANDS),
    }
}

/// The outcome in Tcl 8.6 of the expression at `test`, if it only compares Tcl's version.
pub fn outcome(source: &str, test: Span) -> Option<bool> {
    let tree = parse::expr(source, test).ok()?;
    let (is_negated, tree) = match &tree {
        Expr::Unary(UnaryOp::Not, operand) => (true, &**operand),
        tree => (false, tree),
    };
    let truth = match tree {
        Expr::Chain(left, rest) if rest.len() == 1 => {
            let order = quantity(source, left)?.partial_cmp(&quantity(source, &rest[0].1)?)?;
            match rest[0].0 {
                BinaryOp::Lt => order.is_lt(),
                BinaryOp::Le => order.is_le(),
                BinaryOp::Gt => order.is_gt(),
                BinaryOp::Ge => order.is_ge(),
                BinaryOp::Eq | BinaryOp::StrEq => order.is_eq(),
                _ => return None,
            }
        }
        tree => quantity(source, tree)? != 0.0,
    };
    Some(truth != is_negated)
}

fn quantity(source: &str, expr: &Expr) -> Option<f64> {
    let is_ours = |word: &Word| {
        matches!(
            words(word.span.of(source)).last(),
            Some("Tcl" | "tcl_version" | "tclversion" | "patchlevel" | "tcl_patchLevel")
        )
    };
    let word = match expr {
        Expr::Constant(text) => return text.parse().ok(),
        Expr::Word(word) => word,
        _ => return None,
    };
    let ours = Version::parse(PATCH_LEVEL).ok()?;
    let satisfies = |wanted: &mut dyn Iterator<Item = Option<&str>>| {
        let wanted: Option<Vec<_>> = wanted.map(|it| Requirement::parse(it?).ok()).collect();
        Some(f64::from(Requirement::any(&wanted?, &ours)))
    };
    let call = match &word.parts[..] {
        [Part::Script(script)] => signature::called(&script.commands.first()?.words),
        _ => None,
    };
    match call.map(|(row, args)| (row.name, args)) {
        Some(("package vsatisfies", [version, wanted @ ..])) if is_ours(version) => {
            satisfies(&mut wanted.iter().map(Word::literal))
        }
        Some(("package vcompare", [version, other])) if is_ours(version) => {
            Some(f64::from(ours.cmp(&Version::parse(other.literal()?).ok()?) as i8))
        }
        Some(("catch", [script, ..])) => {
            let wanted = script.literal()?.trim().strip_prefix("package require Tcl")?;
            Some(1.0 - satisfies(&mut wanted.split_whitespace().map(Some))?)
        }
        _ if is_ours(word) => Some(8.6),
        _ => word.literal().filter(|it| number::parse(it).is_some())?.parse().ok(),
    }
}
