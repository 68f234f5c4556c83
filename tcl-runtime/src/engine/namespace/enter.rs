//! `namespace eval` and `namespace inscope`, which run a script one level down.
//!
//! They are here because their frame shows the words that the script wrote, and only the ensemble
//! that calls them knows those.

use std::rc::Rc;

use super::Namespace;
use crate::engine::Frame;
use crate::engine::command::with_words;
use crate::engine::frame::{Call, Role};
use crate::value::exception::abridge;
use crate::value::{Outcome, Value, error, list};

/// One of the two, given the words that name it and its two or more arguments.
pub(super) type Entrance = fn(&Frame, &[Value], &[Value]) -> Outcome;

/// The one that is behind a row of the signature table, if either is.
pub(super) fn entrance(row: &str) -> Option<Entrance> {
    match row {
        "namespace eval" => Some(eval),
        "namespace inscope" => Some(inscope),
        _ => None,
    }
}

pub(crate) fn eval(frame: &Frame, name: &[Value], args: &[Value]) -> Outcome {
    let (vm, here, path) = (frame.vm(), frame.namespace(), args[0].try_text()?);
    if path.is_empty() && !here.is_global() {
        let error =
            error!("can't create namespace \"\": only global namespace can have empty name");
        return Err(error.with_code(["TCL", "OPERATION", "NAMESPACE", "CREATEGLOBAL"]));
    }
    let namespace = match vm.namespace_named(here, &args[0]) {
        Some(namespace) => namespace,
        None => vm.try_make_namespace(here, &path)?,
    };
    run_in(frame, &namespace, "eval", [name, args], |inner| inner.eval_joined(&args[1..]))
}

pub(crate) fn inscope(frame: &Frame, name: &[Value], args: &[Value]) -> Outcome {
    let namespace = frame.namespace_at(&args[0])?;
    run_in(frame, &namespace, "inscope", [name, args], |inner| match &args[2..] {
        [] => inner.eval(&args[1]),
        more => inner.eval(&list::concat(&[args[1].clone(), Value::from_slice(more)])?),
    })
}

fn run_in(
    frame: &Frame,
    namespace: &Rc<Namespace>,
    subcommand: &str,
    words: [&[Value]; 2],
    script: impl FnOnce(&Frame) -> Outcome,
) -> Outcome {
    let run = |words: &[Value]| {
        frame.in_namespace(Call { namespace, words, role: Role::Namespace }, script)
    };
    with_words(&words, run).map_err(|exception| {
        exception.with_line_context(|line| {
            let name = namespace.name().text();
            format!("(in namespace {subcommand} \"{}\" script line {line})", abridge(&name, 200))
        })
    })
}
