//! `self`, `next` and `nextto`, which read the call that their frame is running.

use std::rc::Rc;

use super::{add, class, describe, refusal};
use crate::engine::Frame;
use crate::engine::frame::Running;
use crate::facility::object::Side;
use crate::facility::object::call::{Activation, Words, name_of};
use crate::facility::object::chain::ChainLink;
use crate::text::option;
use crate::value::{Exception, Outcome, Value};

type Question = fn(&Frame, &Activation) -> Outcome;

const QUESTIONS: &[(&str, Question)] = &[
    ("call", |frame, call| {
        Ok([describe(frame.vm(), &call.chain), call.index.into()].into_iter().collect())
    }),
    ("caller", caller),
    ("class", declaring_class),
    ("filter", filter),
    ("method", |_, call| Ok(call.step().name.clone())),
    ("namespace", |_, call| Ok(call.object.namespace.name().clone())),
    ("next", |frame, call| Ok(implementation(frame, call.chain.steps.get(call.index + 1)))),
    ("object", |frame, call| Ok(call.object.name(frame.vm()))),
    ("target", target),
];

pub(super) fn install(frame: &Frame) {
    add(frame, "Helpers", "next", next);
    add(frame, "Helpers", "nextto", next_to);
    add(frame, "Helpers", "self", introspect);
}

#[inline]
fn activation<'f>(frame: &Frame<'f>, command: &str) -> Outcome<&'f Activation> {
    Activation::of(frame).ok_or_else(|| {
        refusal("CONTEXT_REQUIRED", format!("{command} may only be called from inside a method"))
    })
}

/// Runs a later step as if from this method's caller, so that `upvar 1` means the same in each.
#[inline]
fn hand_on(frame: &Frame, later: &Activation, words: Words) -> Outcome {
    let mut tailcall = None;
    let caller = frame.view(frame.caller().unwrap_or(frame), Running::Nothing);
    let outcome = later.start(&caller, words, &mut tailcall);
    frame.finish_call(outcome, tailcall)
}

fn next(frame: &Frame, all: &[Value]) -> Outcome {
    hand_on(frame, &activation(frame, "next")?.next()?, Words { all, skip: 1 })
}

fn next_to(frame: &Frame, all: &[Value]) -> Outcome {
    let call = activation(frame, "nextto")?;
    let name = all.get(1).ok_or_else(|| Exception::usage(all, "class ?arg...?"))?;
    let wanted = class(frame, name).map_err(|error| match super::find_object(frame, name) {
        Some(_) => error.with_code(["TCL", "OO", "CLASS_REQUIRED"]),
        None => error,
    })?;
    let is_wanted = |step: &ChainLink| {
        step.filter.is_none()
            && step.side == Side::Class
            && step.owner.as_ptr() == Rc::as_ptr(&wanted)
    };
    let noun = call.noun();
    match call.chain.steps.iter().position(is_wanted) {
        Some(index) if index > call.index => {
            hand_on(frame, &call.at(index), Words { all, skip: 2 })
        }
        Some(_) => Err(refusal(
            "CLASS_NOT_REACHABLE",
            format!("{noun} implementation by \"{name}\" not reachable from here"),
        )),
        None => Err(refusal(
            "CLASS_NOT_THERE",
            format!("{noun} has no non-filter implementation by \"{name}\""),
        )),
    }
}

fn introspect(frame: &Frame, words: &[Value]) -> Outcome {
    let call = activation(frame, "self")?;
    match words {
        [_] => Ok(call.object.name(frame.vm())),
        [_, question] => option::choose(question, "subcommand", QUESTIONS)?(frame, call),
        _ => Err(Exception::usage(&words[..1], "subcommand")),
    }
}

/// Whose method a step is, and its name.
fn implementation(frame: &Frame, step: Option<&ChainLink>) -> Value {
    step.into_iter()
        .flat_map(|step| [name_of(frame.vm(), &step.owner), step.name.clone()])
        .collect()
}

fn caller(frame: &Frame, _: &Activation) -> Outcome {
    let outer = frame.caller().and_then(Activation::of);
    let outer = outer.ok_or_else(|| refusal("CONTEXT_REQUIRED", "caller is not an object"))?;
    let (vm, step) = (frame.vm(), outer.step());
    Ok(Value::from_iter([name_of(vm, &step.owner), outer.object.name(vm), step.name.clone()]))
}

fn declaring_class(frame: &Frame, call: &Activation) -> Outcome {
    match call.step().side {
        Side::Class => Ok(name_of(frame.vm(), &call.step().owner)),
        Side::Object => Err(refusal("UNMATCHED_CONTEXT", "method not defined by a class")),
    }
}

fn filter(frame: &Frame, call: &Activation) -> Outcome {
    let (owner, side) = call.step().filter.as_ref().ok_or_else(not_filtering)?;
    Ok(Value::from_iter([name_of(frame.vm(), owner), side.noun().into(), call.step().name.clone()]))
}

fn target(frame: &Frame, call: &Activation) -> Outcome {
    call.step().filter.as_ref().ok_or_else(not_filtering)?;
    Ok(implementation(frame, call.chain.steps.iter().find(|step| step.filter.is_none())))
}

fn not_filtering() -> Exception {
    refusal("UNMATCHED_CONTEXT", "not inside a filtering context")
}
