//! Passing control to another interpreter.
//!
//! A visit runs in the frame where that interpreter last stopped, so that a parent can see the
//! locals of the child that has just called it. Each visit's first frame records the frame that is
//! waiting for it, and following those records finds where any interpreter stopped.

use tcl_syntax::lower::Inlined;
use tcl_syntax::stack;

use super::meter::{admit, is_deleted};
use super::{check_interruption, finish_if_idle, relatives};
use crate::engine::frame::{Entry, Role};
use crate::engine::hooks::Work;
use crate::engine::{Frame, Pin, Vm};
use crate::value::{Exception, Outcome};

/// Runs `work` in the current frame of `target`, which may be this interpreter.
pub(crate) fn visit(frame: &Frame, target: &Vm, work: impl FnOnce(&Frame) -> Outcome) -> Outcome {
    if std::ptr::eq(frame.vm(), target) {
        return work(frame);
    }
    let mut waiting = std::iter::successors(Some(frame), |other| entry(other)?.outer);
    cross(frame, target, waiting.find(|other| std::ptr::eq(other.vm(), target)), work)
}

/// Runs `work` at level `#0` of `target`, one level of nesting deeper, as a callback is run.
pub(crate) fn visit_top(frame: &Frame, target: &Vm, work: Work) -> Outcome {
    frame.vm().nested(|| match std::ptr::eq(frame.vm(), target) {
        true => stack::guard(|| work(&Frame::top(target, &Entry::from_frame(frame)))),
        false => cross(frame, target, None, work),
    })
}

/// How control last came into this interpreter.
pub(crate) fn entry<'f>(frame: &Frame<'f>) -> Option<&'f Entry<'f>> {
    frame.ancestors().find_map(|other| match other.role() {
        Role::Top(entry) => Some(entry),
        _ => None,
    })
}

fn cross(
    frame: &Frame,
    target: &Vm,
    stopped_in: Option<&Frame>,
    work: impl FnOnce(&Frame) -> Outcome,
) -> Outcome {
    admit(target).map_err(Exception::release)?;
    let (source, relatives, _pin) = (frame.vm(), relatives(target), Pin::new());
    // The visit goes on from the depth that has been reached here, so that no chain of
    // interpreters can recurse for ever. A lower limit there counts only that one's own calls.
    let surplus = source.depth_limit.get().saturating_sub(target.depth_limit.get());
    let depth = target.depth.get();
    target.depth.set(depth.max(source.depth.get().saturating_sub(surplus)));
    relatives.visits.update(|visits| visits + 1);
    let entry = Entry::from_frame(frame);
    let outcome = match stopped_in {
        Some(other) => work(&other.stand_in(&entry)),
        None => work(&Frame::top(target, &entry)),
    };
    relatives.visits.update(|visits| visits - 1);
    target.depth.set(depth);
    finish_if_idle(target);
    if is_deleted(source) {
        // The command that deleted it ends well. Any other is now called by name, and so fails.
        source.stop_inlining(Inlined::ALL);
    } else {
        check_interruption(source)?;
    }
    outcome.map_err(Exception::release)
}
