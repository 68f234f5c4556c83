//! `interp alias`, `interp aliases` and `interp target`.

use super::misuse;
use crate::exception::{Exception, Outcome, error};
use crate::frame::Frame;
use crate::value::Value;
use crate::vm::Vm;

/// What follows `child alias`.
pub(super) const USAGE: &str = "aliasName ?targetName? ?arg ...?";

/// `interp alias`.
pub(super) fn between(frame: &Frame, args: &[Value]) -> Outcome {
    let (source, name) = (frame.vm().descendant(&args[0])?, &args[1]);
    match &args[2..] {
        [] => Ok(describe(&source, name)),
        [nothing] if nothing.is_empty() => delete(frame, &source, name),
        [_] => Err(Exception::wrong_args("interp alias")),
        [path, prefix @ ..] => {
            let target = frame.vm().descendant(path)?;
            frame.visit(&source, |there| there.add_alias(name, &target, prefix))
        }
    }
}

/// `child alias`.
pub(super) fn to_parent(frame: &Frame, child: &Vm, args: &[Value], name: &[Value]) -> Outcome {
    match &args[1..] {
        [] => Ok(describe(child, &args[0])),
        [nothing] if nothing.is_empty() => delete(frame, child, &args[0]),
        [nothing, ..] if nothing.is_empty() => Err(Exception::usage(name, USAGE)),
        prefix => frame.visit(child, |there| there.add_alias(&args[0], frame.vm(), prefix)),
    }
}

pub(super) fn list(_: &Frame, source: &Vm, _: &[Value], _: &[Value]) -> Outcome {
    Ok(source.alias_tokens().into())
}

fn describe(source: &Vm, token: &Value) -> Value {
    let prefix = source.alias(token).and_then(|alias| Some(alias.alias_target()?.1.to_vec()));
    prefix.unwrap_or_default().into()
}

fn delete(frame: &Frame, source: &Vm, token: &Value) -> Outcome {
    let alias =
        source.alias(token).ok_or_else(|| missing(error!("alias \"{token}\" not found"), token))?;
    frame.visit(source, |there| {
        alias.delete(there);
        Ok(Value::EMPTY)
    })
}

pub(super) fn target(frame: &Frame, args: &[Value]) -> Outcome {
    let (path, token) = (&args[0], &args[1]);
    let alias = frame.vm().descendant(path)?.alias(token);
    let subject = format!("alias \"{token}\" in path \"{path}\"");
    let Some((target, _)) = alias.as_ref().and_then(|alias| alias.alias_target()) else {
        return Err(missing(error!("{subject} not found"), token));
    };
    target.path_from(frame.vm()).ok_or_else(|| {
        misuse(error!("target interpreter for {subject} is not my descendant"), "TARGETSHROUDED")
    })
}

fn missing(error: Exception, token: &Value) -> Exception {
    error.with_code(["TCL", "LOOKUP", "ALIAS", &token.text()])
}
