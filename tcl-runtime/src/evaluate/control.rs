//! Branches, loops and handlers in the evaluator.

use tcl_syntax::lower::{Each, EachKind, Loop, Node, Receivers, Switch, Try};

use super::{Step, Stop, Words, ended, truth, value};
use crate::run::Run;
use crate::run::control::{self, Caught};
use crate::value::Value;

/// How one turn of a loop ended.
enum Turn {
    Done(Value),
    Skipped,
    Last,
}

pub(super) fn branch(run: &Run, branches: &[(Node, Node)], otherwise: &Node) -> Step {
    for (condition, body) in branches {
        if truth(run, condition)? {
            return value(run, body);
        }
    }
    value(run, otherwise)
}

#[inline(never)]
pub(super) fn repeat(run: &Run, it: &Loop) -> Step {
    value(run, &it.start)?;
    while truth(run, &it.condition)? {
        if let Turn::Last = turn(run, &it.body)? {
            break;
        }
        match value(run, &it.next) {
            Err(Stop::Break) => break,
            Err(Stop::Raised(raised)) if control::is_break(&raised) => break,
            other => other?,
        };
    }
    Ok(Value::EMPTY)
}

#[inline]
fn turn(run: &Run, body: &Node) -> Step<Turn> {
    run.tick()?;
    let is_last = match value(run, body) {
        Ok(result) => return Ok(Turn::Done(result)),
        Err(Stop::Break) => true,
        Err(Stop::Continue) => false,
        Err(Stop::Raised(raised)) => control::ends_loop(raised).map_err(Stop::Raised)?,
        Err(other) => return Err(other),
    };
    Ok(if is_last { Turn::Last } else { Turn::Skipped })
}

#[inline(never)]
pub(super) fn each(run: &Run, it: &Each) -> Step {
    let values: Words = it.lists.iter().map(|(_, list)| value(run, list)).collect::<Step<_>>()?;
    if it.kind == EachKind::DictFor {
        for entry in control::entries(&values[0])? {
            run.assign_items(&it.lists[0].0, &<[Value; 2]>::from(entry), 0)?;
            if let Turn::Last = turn(run, &it.body)? {
                break;
            }
        }
        return Ok(Value::EMPTY);
    }
    let mut lists = smallvec::SmallVec::<[_; 2]>::new();
    for ((locals, _), list) in it.lists.iter().zip(&values) {
        lists.push((locals, control::items(list)?));
    }
    let turns = lists.iter().map(|(locals, items)| items.len().div_ceil(locals.len())).max();
    let mut results = Vec::new();
    for number in 0..turns.unwrap_or(0) {
        for (locals, items) in &lists {
            run.assign_items(locals, items, number * locals.len())?;
        }
        match turn(run, &it.body)? {
            Turn::Done(result) if it.kind == EachKind::Lmap => control::collect(&mut results, result)?,
            Turn::Last => break,
            _ => {}
        }
    }
    Ok(results.into())
}

#[inline(never)]
pub(super) fn switch(run: &Run, it: &Switch) -> Step {
    let subject = value(run, &it.subject)?;
    let mut chosen = &it.default;
    for (patterns, body) in &it.arms {
        if run.matches(it.matching, patterns, &subject)? {
            chosen = body;
            break;
        }
    }
    drop(subject);
    value(run, chosen)
}

#[inline(never)]
pub(super) fn catch(run: &Run, body: &Node, receivers: Receivers) -> Step {
    let caught = watch(run, body)?;
    run.receive(&caught, receivers)?;
    Ok(caught.status().into())
}

#[inline(never)]
pub(super) fn attempt(run: &Run, it: &Try) -> Step {
    let mut caught = watch(run, &it.body)?;
    if let Some(handler) = it.handlers.iter().find(|it| run.handles(&caught, it.status, it.prefix)) {
        let received = run.receive(&caught, handler.receivers).map_err(Stop::from);
        let step = received.and_then(|()| value(run, &handler.body));
        caught = caught.handled(run.catch(ended(step))?);
    }
    if let Some(finally) = &it.finally {
        caught = caught.finally(watch(run, finally)?);
    }
    Ok(caught.release()?)
}

fn watch(run: &Run, body: &Node) -> Step<Caught> {
    Ok(run.catch(ended(value(run, body)))?)
}
