//! Calls that a command refuses from their words alone: the count, or a subcommand's name.

use super::super::finding::{Check, Finding};
use super::super::spelling;
use super::Outliner;
use super::word::{Arg, extent};
use crate::signature::{self, CLASSES, Signature};
use crate::tree::Span;

/// Whether the command may accept the number of `args`, once it has read those that are options.
pub(super) fn may_fit(row: &Signature, args: &[Arg<'_>]) -> bool {
    let differs = |arg: &Arg<'_>, word| arg.text.is_some_and(|text| text != word);
    row.accepts(args.len())
        && match (row.name, args) {
            ("puts", [first, _, last]) => {
                !(differs(first, "-nonewline") && differs(last, "nonewline"))
            }
            ("regexp", _) => operands(args).is_none_or(|count| count >= 2),
            ("regsub", _) => operands(args).is_none_or(|count| matches!(count, 3 | 4)),
            _ => true,
        }
}

/// How many words follow the options of `regexp` or `regsub`, if the options are plain flags.
fn operands(args: &[Arg<'_>]) -> Option<usize> {
    for (at, arg) in args.iter().enumerate() {
        match arg.text? {
            "-all" | "-nocase" | "-line" | "-expanded" | "-linestop" | "-lineanchor" => {}
            "--" => return Some(args.len() - at - 1),
            word => return (!word.starts_with('-')).then_some(args.len() - at),
        }
    }
    Some(0)
}

impl Outliner<'_> {
    /// The fault of the call `words`, whose command is given `count` arguments.
    pub(super) fn wrong_count(&self, words: &[Arg<'_>], message: String, count: usize) -> Finding {
        let plural = if count == 1 { "" } else { "s" };
        let is_comment = |it: &&Arg<'_>| {
            it.at.of(self.source).starts_with('#')
                && crate::level::Level::parse(it.ends.0).is_none()
                || ["//", "/*"].iter().any(|mark| it.at.of(self.source).starts_with(mark))
        };
        let (at, help) = match words.iter().find(is_comment) {
            Some(comment) => (comment.at, "a comment must start a command: write `;#` before it"),
            None => (
                extent(words),
                "match that usage; braces or quotes make several words into one argument",
            ),
        };
        Finding::error(Check::Arity, at, message)
            .because(format!("it is given {count} argument{plural}"))
            .help(help)
    }
}

pub(super) fn unknown_subcommand(row: &Signature, word: &str, at: Span) -> Finding {
    Finding::error(Check::UnknownSubcommand, at, row.unknown_subcommand(word))
        .because(format!("`{}` in Tcl 8.6 has no subcommand of that name", row.name))
        .help(remedy(word, signature::subcommands(row.name).map(Signature::word)))
}

/// The fault in the class that is given to `string is`, if there is one.
pub(super) fn unknown_class(class: &Arg<'_>) -> Option<Finding> {
    let (word, classes) = (class.text?, CLASSES.into_iter());
    let problem = match classes.clone().filter(|class| class.starts_with(word)).count() {
        0 => "bad",
        1 => return None,
        _ => "ambiguous",
    };
    let message = format!("{problem} class \"{word}\": must be {}", signature::choices(&CLASSES));
    let finding = Finding::error(Check::UnknownSubcommand, class.at, message)
        .because("`string is` in Tcl 8.6 has no class of that name")
        .help(remedy(word, classes));
    Some(finding)
}

pub(super) fn remedy<'n>(word: &str, names: impl Iterator<Item = &'n str> + Clone) -> String {
    let is_ambiguous = !word.is_empty() && names.clone().any(|name| name.starts_with(word));
    match spelling::nearest(word, names) {
        _ if is_ambiguous => "write the whole name".to_owned(),
        Some(near) => format!("did you mean `{near}`?"),
        None => "use one of those listed".to_owned(),
    }
}

/// The package or the file `name`, which `command` will look for on the disk.
pub(super) fn not_found(command: &str, name: &Arg<'_>, source: &str) -> Finding {
    let text = name.text.unwrap_or(name.at.of(source));
    let (message, attribute) = match command {
        "source" => (format!("couldn't read file \"{text}\": no such file or directory"), "embed"),
        _ => (format!("can't find package {text}"), "packages"),
    };
    Finding::likely(Check::NotFound, name.at, message)
        .because("it is not in the binary, so it will be looked for on the disk at run time")
        .help(format!("check the name, or add its folder to `#![{attribute}(...)]`"))
}
