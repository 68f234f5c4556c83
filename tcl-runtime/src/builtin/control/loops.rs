//! `while`, `for`, `foreach` and `lmap`.

use crate::engine::Frame;
use crate::engine::run::control::collect;
use crate::value::exception::Status;
use crate::value::{Outcome, Value, error};

/// How one turn of a loop ended.
enum Turn {
    Done(Value),
    Skipped,
    Last,
}

fn turn(frame: &Frame, command: &str, body: &Value) -> Outcome<Turn> {
    frame.vm().tick()?;
    frame.eval(body).map(Turn::Done).or_else(|exception| match exception.status() {
        Status::Break => Ok(Turn::Last),
        Status::Continue => Ok(Turn::Skipped),
        _ => Err(exception.in_body(command)),
    })
}

pub(super) fn while_command(frame: &Frame, args: &[Value]) -> Outcome {
    while frame.condition(&args[0])? && !matches!(turn(frame, "while", &args[1])?, Turn::Last) {}
    Ok(Value::EMPTY)
}

pub(super) fn for_command(frame: &Frame, args: &[Value]) -> Outcome {
    frame.eval(&args[0]).map_err(|error| error.with_context("(\"for\" initial command)"))?;
    while frame.condition(&args[1])? && !matches!(turn(frame, "for", &args[3])?, Turn::Last) {
        match frame.eval(&args[2]) {
            Err(jump) if jump.status() == Status::Break => break,
            other => other.map_err(|error| error.with_context("(\"for\" loop-end command)"))?,
        };
    }
    Ok(Value::EMPTY)
}

pub(super) fn foreach(frame: &Frame, args: &[Value]) -> Outcome {
    each(frame, "foreach", args, |_| Ok(())).map(|()| Value::EMPTY)
}

pub(super) fn lmap(frame: &Frame, args: &[Value]) -> Outcome {
    let mut results = Vec::new();
    each(frame, "lmap", args, |result| collect(&mut results, result))?;
    Ok(results.into())
}

fn each(
    frame: &Frame,
    command: &str,
    args: &[Value],
    mut keep: impl FnMut(Value) -> Outcome<()>,
) -> Outcome<()> {
    let mut lists = Vec::new();
    for pair in args.chunks_exact(2) {
        let names = pair[0].list()?;
        if names.is_empty() {
            let code = ["TCL", "OPERATION", &command.to_uppercase(), "NEEDVARS"];
            return Err(error!("{command} varlist is empty").with_code(code));
        }
        lists.push((names, pair[1].list()?));
    }
    let turns = lists.iter().map(|(names, items)| items.len().div_ceil(names.len())).max();
    for number in 0..turns.unwrap_or(0) {
        for (names, items) in &lists {
            for (name, at) in names.iter().zip(number * names.len()..) {
                frame.set(name, items.get(at).cloned().unwrap_or_default()).map_err(|error| {
                    error.with_context(format!("(setting {command} loop variable \"{name}\")"))
                })?;
            }
        }
        match turn(frame, command, &args[args.len() - 1])? {
            Turn::Done(result) => keep(result)?,
            Turn::Skipped => {}
            Turn::Last => break,
        }
    }
    Ok(())
}
