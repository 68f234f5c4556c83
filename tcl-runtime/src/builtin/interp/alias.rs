//! `interp alias`, `interp aliases` and `interp target`.

use super::misuse;
use crate::engine::{Frame, Vm};
use crate::facility::child;
use crate::value::{Exception, Outcome, Value, error};

/// What follows `child alias`.
pub(super) const USAGE: &str = "aliasName ?targetName? ?arg ...?";

/// `interp alias`.
pub(super) fn between(frame: &Frame, args: &[Value]) -> Outcome {
    let (source, name) = (child::descendant(frame.vm(), &args[0])?, &args[1]);
    match &args[2..] {
        [] => Ok(describe(&source, name)),
        [nothing] if nothing.is_empty() => delete(frame, &source, name),
        [_] => Err(Exception::wrong_args("interp alias")),
        [path, prefix @ ..] => {
            let target = child::descendant(frame.vm(), path)?;
            child::visit(frame, &source, |there| child::add_alias(there, name, &target, prefix))
        }
    }
}

/// `child alias`.
pub(super) fn to_parent(frame: &Frame, child: &Vm, args: &[Value], name: &[Value]) -> Outcome {
    match &args[1..] {
        [] => Ok(describe(child, &args[0])),
        [nothing] if nothing.is_empty() => delete(frame, child, &args[0]),
        [nothing, ..] if nothing.is_empty() => Err(Exception::usage(name, USAGE)),
        prefix => child::visit(frame, child, |there| {
            child::add_alias(there, &args[0], frame.vm(), prefix)
        }),
    }
}

pub(super) fn list(_: &Frame, source: &Vm, _: &[Value], _: &[Value]) -> Outcome {
    Ok(child::alias_tokens(source).into())
}

fn describe(source: &Vm, token: &Value) -> Value {
    let prefix =
        child::alias(source, token).and_then(|alias| Some(alias.alias_target()?.1.to_vec()));
    prefix.unwrap_or_default().into()
}

fn delete(frame: &Frame, source: &Vm, token: &Value) -> Outcome {
    let alias = child::alias(source, token)
        .ok_or_else(|| missing(error!("alias \"{token}\" not found"), token))?;
    child::visit(frame, source, |there| {
        alias.delete(there);
        Ok(Value::EMPTY)
    })
}

pub(super) fn target(frame: &Frame, args: &[Value]) -> Outcome {
    let (path, token) = (&args[0], &args[1]);
    let alias = child::alias(&*child::descendant(frame.vm(), path)?, token);
    let subject = format!("alias \"{token}\" in path \"{path}\"");
    let Some((target, _)) = alias.as_ref().and_then(|alias| alias.alias_target()) else {
        return Err(missing(error!("{subject} not found"), token));
    };
    child::path_from(&target, frame.vm()).ok_or_else(|| {
        misuse(error!("target interpreter for {subject} is not my descendant"), "TARGETSHROUDED")
    })
}

fn missing(error: Exception, token: &Value) -> Exception {
    error.with_code(["TCL", "LOOKUP", "ALIAS", &token.text()])
}
