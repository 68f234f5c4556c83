//! A literal that is not the list, dictionary, index, number, format or pattern that is wanted.

use super::{Arg, Builtin, bad_option, format, pattern};
use crate::check::{Check, Finding};
use crate::index::Index;
use crate::list;
use crate::number::{self, Number};

pub(super) fn check(call: &Builtin) -> Option<Finding> {
    match (call.name, call.args) {
        ("array set", [_, list]) => pairs(list, "list must have an even number of elements"),
        ("string map", [.., map, _]) => pairs(map, "char map list unbalanced"),
        ("dict exists", _) => None,
        (
            "dict get" | "dict keys" | "dict size" | "dict values" | "dict remove" | "dict replace",
            [dictionary, ..],
        )
        | ("dict for" | "dict map", [_, dictionary, _]) => {
            pairs(dictionary, "missing value to go with key")
        }
        ("foreach" | "lmap", args) => args[..args.len() - 1].iter().find_map(elements),
        ("llength" | "join" | "lassign" | "lreverse", [list, ..]) | ("lsort", [.., list]) => {
            elements(list)
        }
        ("lindex", [_, path]) | ("lset", [_, path, _]) => {
            list::split(path.text?).ok()?.iter().find_map(|text| index_in(path, text))
        }
        ("lindex", [_, indices @ ..]) | ("lset", [_, indices @ .., _]) => {
            indices.iter().find_map(index)
        }
        ("lrange" | "lreplace" | "string range" | "string replace", [_, first, last, ..]) => {
            index(first).or_else(|| index(last))
        }
        ("linsert" | "string index", [_, at, ..])
        | ("string first" | "string last", [_, _, at]) => index(at),
        ("incr" | "string repeat", [_, count]) | ("lrepeat", [count, ..]) => integer(count),
        ("format", [template, values @ ..]) => {
            let (message, help) = format::fault(template.text?, values.len())?;
            Some(malformed(template, message, "the format does not fit its arguments").help(help))
        }
        ("scan", [_, template, names @ ..]) if !names.is_empty() => {
            let message = format::scan_fault(template.text?, names.len())?;
            Some(
                malformed(template, message, "the format does not fit its variables")
                    .help("give one variable for each field"),
            )
        }
        ("regexp" | "regsub", args) if !args.iter().any(|arg| arg.text == Some("-expanded")) => {
            let word = bad_option::operands(call).ok()??.first()?;
            let (problem, help) = pattern::fault(word.text?)?;
            let message = format!("couldn't compile regular expression pattern: {problem}");
            Some(malformed(word, message, "this is not a regular expression of Tcl's").help(help))
        }
        _ => None,
    }
}

fn malformed(arg: &Arg, message: impl Into<String>, reason: impl Into<String>) -> Finding {
    Finding::likely(Check::Literal, arg.at, message).because(reason)
}

fn elements(list: &Arg) -> Option<Finding> {
    let message = list::split(list.text?).err()?.message;
    Some(
        malformed(list, message, "this is not a list")
            .help("separate its elements with spaces, or build it with `[list ...]`"),
    )
}

fn pairs(arg: &Arg, message: &str) -> Option<Finding> {
    let count = match (arg.text.map(list::split), &arg.list) {
        (Some(Err(_)), _) => return elements(arg),
        (Some(Ok(elements)), _) => elements.len(),
        (None, words) => words.as_ref().filter(|all| all.iter().all(|word| !word.expand))?.len(),
    };
    let has_comment = arg.ends.0.lines().any(|line| line.trim_start().starts_with("# "));
    let help = match has_comment {
        true => "a list has no comments: move the comment above the command",
        false => "give each key one value, and put braces around one that has spaces",
    };
    let plural = if count == 1 { "" } else { "s" };
    (count % 2 == 1)
        .then(|| malformed(arg, message, format!("it has {count} element{plural}")).help(help))
}

fn index(arg: &Arg) -> Option<Finding> {
    index_in(arg, arg.text?)
}

fn index_in(arg: &Arg, text: &str) -> Option<Finding> {
    let help = "write a number, `end` or `end-1`; for more, use `[expr {...}]`";
    let is_bad = Index::parse(text).is_none();
    is_bad.then(|| malformed(arg, Index::complaint(text), "this is not an index").help(help))
}

fn integer(arg: &Arg) -> Option<Finding> {
    let text =
        arg.text.filter(|text| matches!(number::parse(text), None | Some(Number::Double(_))))?;
    let finding = malformed(
        arg,
        format!("expected integer but got \"{text}\""),
        "this is not a whole number",
    );
    Some(finding.help("write a whole number, or `$name` for a variable's value"))
}
