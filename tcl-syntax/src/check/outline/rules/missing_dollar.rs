//! A variable's name where its value was meant.

use super::{Arg, Builtin};
use crate::check::{Check, Finding};
use crate::name;
use crate::parameters::Parameter;

pub(super) fn check(call: &Builtin) -> Option<Finding> {
    match (call.name, call.args) {
        ("upvar", [level, ..]) if call.args.len() % 2 == 1 && level.text == Some("0") => None,
        ("upvar", args) => args[args.len() % 2..].iter().step_by(2).find_map(|it| link(call, it)),
        ("array names" | "array get", [array, ..]) => query(call, array),
        ("foreach" | "lmap", args) => args.iter().skip(1).step_by(2).find_map(|it| value(call, it)),
        ("dict for" | "dict map", [_, dictionary, _]) => value(call, dictionary),
        ("lsort", [.., list]) | ("lsearch", [.., list, _]) => value(call, list),
        (
            "dict exists" | "dict get" | "dict keys" | "dict size" | "dict values" | "join"
            | "lassign" | "lindex" | "linsert" | "llength" | "lrange" | "lreplace" | "lreverse",
            [first, ..],
        ) => value(call, first),
        _ => None,
    }
}

/// The parameter `name`, if the body never asks for its value.
fn unread<'a>(call: &Builtin<'a>, name: &str) -> Option<&'a Parameter> {
    let is_read = |prefix| {
        let mut afters = call.body.split(prefix).skip(1).filter_map(|rest| rest.strip_prefix(name));
        afters.any(|after| !after.starts_with(|it: char| it.is_alphanumeric() || it == '_'))
    };
    let parameter = call.parameters?.single().iter().find(|single| single.name == name)?;
    (!["$", "${", "[set "].into_iter().any(is_read)).then_some(parameter)
}

fn link(call: &Builtin, target: &Arg) -> Option<Finding> {
    let text = target.text.unwrap_or(target.at.of(call.source));
    let name = name::split_element(text).map_or(text, |(array, _)| array);
    let parameter = unread(call, name)?;
    let message = format!("this links the caller's variable \"{text}\", whatever is passed");
    let finding = Finding::warning(Check::MissingDollar, target.at, message)
        .because(format!("`{name}` is a parameter, and its value is never used"))
        .note(parameter.at, "the parameter is here")
        .help(format!("write `${name}` to link the variable that the caller names"));
    Some(finding)
}

fn query(call: &Builtin, array: &Arg) -> Option<Finding> {
    let Parameter { name, at, .. } = unread(call, array.text?)?;
    let finding = Finding::warning(Check::MissingLink, array.at, "this is always empty")
        .because(format!("`{name}` is a parameter, and so never an array"))
        .note(*at, "the parameter is here")
        .help(format!(
            "link the array that it names, with `upvar 1 ${name} table`, and use `table`"
        ));
    (!call.body.contains("unset")).then_some(finding)
}

fn value(call: &Builtin, word: &Arg) -> Option<Finding> {
    let name =
        word.text.filter(|name| word.content == Some(word.at) && (call.is_variable)(name))?;
    let finding = Finding::warning(
        Check::MissingDollar,
        word.at,
        format!("this is the word \"{name}\", not the variable"),
    )
    .because(format!("`{}` takes a value here", call.name))
    .help(format!("write `${name}`"));
    Some(finding)
}
