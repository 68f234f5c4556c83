//! The subcommands of `dict` that put entries in variables and run a script.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::change::follow_mut;
use super::follow;
use crate::exception::{Exception, Outcome, Status};
use crate::frame::Frame;
use crate::limits;
use crate::value::{Dict, Value};
use crate::variable::{Action, Name};

/// How many changed keys are searched for a repeat.
const FEW: usize = 8;

/// A loop over the entries of a dictionary.
struct Loop<'a> {
    subcommand: &'static str,
    /// What a stack trace calls the script.
    noun: &'static str,
    names: &'a Value,
    dict: &'a Value,
    body: &'a Value,
}

impl Loop<'_> {
    /// Runs the body for each entry, and gives `each` the key's variable, the entry and the result.
    fn run(
        &self,
        frame: &Frame,
        mut each: impl FnMut(&Value, (&Value, &Value), Value) -> Outcome<()>,
    ) -> Outcome<ControlFlow<()>> {
        let Loop { subcommand, noun, .. } = self;
        let [key_name, value_name] = self.names.list()? else {
            return Err(Exception::error("must have exactly two variable names")
                .with_code(["TCL", "SYNTAX", "dict", subcommand]));
        };
        for (key, value) in self.dict.dict()?.iter() {
            frame.vm().tick()?;
            frame.set(key_name, key.clone())?;
            frame.set(value_name, value.clone())?;
            match frame.eval(self.body) {
                Ok(result) => each(key_name, (key, value), result)?,
                Err(jump) if jump.status() == Status::Continue => {}
                Err(jump) if jump.status() == Status::Break => return Ok(ControlFlow::Break(())),
                Err(failure) => {
                    let context = |line| format!("(\"dict {subcommand}\" {noun} line {line})");
                    return Err(failure.with_line_context(context));
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

pub(super) fn for_each(frame: &Frame, args: &[Value]) -> Outcome {
    let (names, dict, body) = (&args[0], &args[1], &args[2]);
    let each = Loop { subcommand: "for", noun: "body", names, dict, body };
    each.run(frame, |_, _, _| Ok(())).map(|_| Value::EMPTY)
}

pub(super) fn map(frame: &Frame, args: &[Value]) -> Outcome {
    let (names, dict, body) = (&args[0], &args[1], &args[2]);
    let each = Loop { subcommand: "map", noun: "body", names, dict, body };
    let mut mapped = Dict::new();
    let ending = each.run(frame, |key_name, _, result| {
        mapped.insert(frame.get(key_name)?, result);
        Ok(())
    })?;
    // Outside a proc, tclsh's `break` discards what has been mapped.
    Ok(if ending.is_break() && !frame.has_locals() { Value::EMPTY } else { mapped.into() })
}

pub(super) fn filter(frame: &Frame, names: &Value, dict: &Value, body: &Value) -> Outcome {
    let each = Loop { subcommand: "filter", noun: "script", names, dict, body };
    let mut kept = Dict::new();
    let ending = each.run(frame, |_, (key, value), result| {
        if result.boolean()? {
            kept.insert(key.clone(), value.clone());
        }
        Ok(())
    });
    ending.map(|_| kept.into())
}

pub(super) fn update(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, body) = (&args[0], &args[args.len() - 1]);
    let links = args[1..].as_chunks().0;
    let dict = frame.get(name)?;
    for [key, variable] in links {
        match dict.dict()?.get(key) {
            Some(value) => drop(frame.set(variable, value.clone())?),
            None => frame.vm().ignore(frame.unset(variable)),
        }
    }
    // Nothing here may hold the dictionary, or writing back would copy it.
    drop(dict);
    let outcome =
        frame.eval(body).map_err(|failure| failure.with_context("(body of \"dict update\")"));
    write_back(frame, name, &[], links.iter().map(|[key, variable]| (key, variable)), outcome)
}

pub(super) fn with(frame: &Frame, args: &[Value]) -> Outcome {
    let (name, path, body) = (&args[0], &args[1..args.len() - 1], &args[args.len() - 1]);
    let keys = open(frame, &frame.get(name)?, path)?;
    let outcome =
        frame.eval(body).map_err(|failure| failure.with_context("(body of \"dict with\")"));
    write_back(frame, name, path, keys.iter().map(|key| (key, key)), outcome)
}

/// Sets a variable for each entry of the dictionary at `path`, and gives their names.
fn open(frame: &Frame, dict: &Value, path: &[Value]) -> Outcome<SmallVec<[Value; 8]>> {
    let mut keys = SmallVec::new();
    for (key, value) in follow(dict, path)?.dict()?.iter() {
        frame.set(key, value.clone())?;
        keys.push(key.clone());
    }
    Ok(keys)
}

/// Copies variables to their keys in the dictionary at `path` in the variable `name`, however the
/// body ended. Nothing is written if the body removed the variable or the path.
fn write_back<'a>(
    frame: &Frame,
    name: &Value,
    path: &[Value],
    links: impl Iterator<Item = (&'a Value, &'a Value)>,
    outcome: Outcome,
) -> Outcome {
    if outcome.as_ref().is_err_and(|failure| failure.halted().is_some()) {
        return outcome;
    }
    let read = |name: &Value| match frame.get(name) {
        Err(failure) if failure.halted().is_some() => Err(failure),
        found => Ok(found.ok()),
    };
    let Some(dict) = read(name)? else { return outcome };
    let mut inner = dict.dict()?;
    for (depth, key) in path.iter().enumerate() {
        let Some(next) = inner.get(key) else { return outcome };
        inner = next.descending(path.len() - depth)?.dict()?;
    }
    // Most entries are as they were, and in their order, so those need not even be looked up.
    let (mut changes, mut entries) = (SmallVec::<[_; 4]>::new(), inner.iter());
    for (key, variable) in links {
        let value = read(variable)?;
        let is_kept = entries.next().zip(value.as_ref()).is_some_and(|((old_key, old), new)| {
            old_key.is_identical(key) && old.is_identical(new)
        });
        // A key may be named twice, and then the later one counts.
        if !is_kept || changes.iter().take(FEW).any(|(it, _)| *it == key) || changes.len() > FEW {
            changes.push((key, value));
        }
    }
    limits::check_elements(2 * inner.len())?;
    Name::parse(name, |name| {
        frame.place(name, Action::Set)?.modify(frame, name, Value::EMPTY, |current| {
            // This is nearly always the value that it has already, which is then unshared.
            *current = dict;
            let entries = follow_mut(current, path)?.dict_mut()?;
            for (key, value) in changes {
                match value {
                    Some(value) => entries.insert(key.clone(), value),
                    None => entries.remove(key),
                };
            }
            Ok(())
        })
    })?;
    outcome
}
