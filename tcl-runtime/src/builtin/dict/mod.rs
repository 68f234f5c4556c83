//! `dict`: reading dictionaries and making new ones.
//!
//! The subcommands that run a script for each entry are in `script`.

mod script;

use tcl_syntax::lower::{Change, Opening};

use super::list::edited;
use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::engine::variable::opened;
use crate::text::glob::{self, Case, Pattern};
use crate::text::option;
use crate::value::dict::{exists, get, merge, remove, replace};
use crate::value::{Dict, Exception, Outcome, Value};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("dict append", |frame, args| change(frame, Change::DictAppend, args)),
    Builtin::pure("dict create", |args| Ok(Dict::from_pairs(args)?.into())),
    Builtin::pure("dict exists", |args| exists(&args[0], &args[1..]).map(Value::from)),
    Builtin::framed("dict filter", filter),
    Builtin::framed("dict for", script::for_each),
    Builtin::pure("dict get", |args| get(&args[0], &args[1..])),
    Builtin::framed("dict incr", |frame, args| change(frame, Change::DictIncr, args)),
    Builtin::pure("dict info", |args| Ok(args[0].dict()?.statistics().into())),
    Builtin::pure("dict keys", keys),
    Builtin::framed("dict lappend", |frame, args| change(frame, Change::DictLappend, args)),
    Builtin::framed("dict map", script::map),
    Builtin::pure("dict merge", |args| edited(merge, args)),
    Builtin::pure("dict remove", |args| edited(remove, args)),
    Builtin::pure("dict replace", |args| edited(replace, args)),
    Builtin::framed("dict set", |frame, args| change(frame, Change::DictSet, args)),
    Builtin::pure("dict size", |args| Ok(args[0].dict()?.len().into())),
    Builtin::framed("dict unset", |frame, args| change(frame, Change::DictUnset, args)),
    Builtin::framed("dict update", |frame, args| opened::command(frame, Opening::Update, args)),
    Builtin::pure("dict values", |args| matching(args[0].dict()?.values(), args.get(1))),
    Builtin::framed("dict with", |frame, args| opened::command(frame, Opening::With, args)),
];

fn change(frame: &Frame, how: Change, args: &[Value]) -> Outcome {
    frame.change(how, &args[0], &args[1..])
}

fn keys(args: &[Value]) -> Outcome {
    let dict = args[0].dict()?;
    match args.get(1) {
        Some(key) if glob::is_literal(&key.try_text()?) => {
            Ok(dict.get(key).map(|_| key.clone()).into_iter().collect())
        }
        pattern => matching(dict.keys(), pattern),
    }
}

/// Whether a value matches any of the patterns.
fn matches(patterns: &[Pattern], value: &Value) -> Outcome<bool> {
    for pattern in patterns {
        if pattern.matches(value)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn matching<'v>(values: impl Iterator<Item = &'v Value>, pattern: Option<&Value>) -> Outcome {
    let Some(pattern) = pattern else { return Ok(values.cloned().collect()) };
    let pattern = pattern.try_text()?;
    let (pattern, mut kept) = (Pattern::new(&pattern, Case::Sensitive), Vec::new());
    for value in values {
        if pattern.matches(value)? {
            kept.push(value.clone());
        }
    }
    Ok(kept.into())
}

#[derive(Clone, Copy)]
enum Filter {
    Key,
    Script,
    Value,
}

fn filter(frame: &Frame, args: &[Value]) -> Outcome {
    const FILTERS: &[(&str, Filter)] =
        &[("key", Filter::Key), ("script", Filter::Script), ("value", Filter::Value)];
    let (filter, rest) = (option::choose(&args[1], "filterType", FILTERS)?, &args[2..]);
    let dict = args[0].dict()?;
    let mut kept = Dict::new();
    let mut keep = |(key, value): (&Value, &Value)| drop(kept.insert(key.clone(), value.clone()));
    match (filter, rest) {
        (Filter::Key, [key]) if glob::is_literal(&key.try_text()?) => {
            dict.get(key).into_iter().for_each(|value| keep((key, value)));
        }
        (Filter::Key | Filter::Value, patterns) => {
            let texts = patterns.iter().map(Value::try_text).collect::<Outcome<Vec<_>>>()?;
            let patterns = Vec::from_iter(texts.iter().map(|it| Pattern::new(it, Case::Sensitive)));
            for (key, value) in dict.iter() {
                if matches(&patterns, if matches!(filter, Filter::Key) { key } else { value })? {
                    keep((key, value));
                }
            }
        }
        (Filter::Script, [names, body]) => return script::filter(frame, names, &args[0], body),
        (Filter::Script, _) => {
            let usage = "dictionary script {keyVarName valueVarName} filterScript";
            return Err(Exception::usage(&["dict".into(), "filter".into()], usage));
        }
    }
    Ok(kept.into())
}
