//! The subcommands of `dict` that run a script for each entry.

use std::ops::ControlFlow;

use crate::engine::Frame;
use crate::value::exception::Status;
use crate::value::{Dict, Exception, Outcome, Value};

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
        mapped.insert(frame.get(key_name)?.as_key()?.clone(), result);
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
