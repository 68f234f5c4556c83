//! Passing control to another interpreter.
//!
//! A visit runs in the frame where that interpreter last stopped, so that a parent can see the
//! locals of the child that has just called it. Each visit's first frame records the frame that is
//! waiting for it, and following those records finds where any interpreter stopped.

use crate::coroutine::Pin;
use crate::exception::{Exception, Outcome};
use crate::frame::{Entry, Frame, Role};
use crate::vm::Vm;

impl Frame<'_> {
    /// Runs `work` in the current frame of `target`, which may be this interpreter.
    pub(crate) fn visit(&self, target: &Vm, work: impl FnOnce(&Frame) -> Outcome) -> Outcome {
        if std::ptr::eq(self.vm(), target) {
            return work(self);
        }
        let mut waiting = std::iter::successors(Some(self), |frame| frame.entry()?.outer);
        self.cross(target, waiting.find(|frame| std::ptr::eq(frame.vm(), target)), work)
    }

    /// Runs `work` at level `#0` of `target`, one level of nesting deeper, as a callback is run.
    pub(crate) fn visit_top(&self, target: &Vm, work: impl FnOnce(&Frame) -> Outcome) -> Outcome {
        self.vm().nested(|| match std::ptr::eq(self.vm(), target) {
            true => target.enter(work),
            false => self.cross(target, None, work),
        })
    }

    /// How control last came into this interpreter.
    fn entry(&self) -> Option<&Entry<'_>> {
        self.ancestors().find_map(|frame| match frame.role() {
            Role::Top(entry) => Some(entry),
            _ => None,
        })
    }

    fn cross(
        &self,
        target: &Vm,
        stopped_in: Option<&Frame>,
        work: impl FnOnce(&Frame) -> Outcome,
    ) -> Outcome {
        target.admit().map_err(Exception::release)?;
        let (source, relatives, _pin) = (self.vm(), target.relatives(), Pin::new());
        // The visit goes on from the depth that has been reached here, so that no chain of
        // interpreters can recurse for ever. A lower limit there counts only that one's own calls.
        let surplus = source.depth_limit.get().saturating_sub(target.depth_limit.get());
        let depth = target.depth.get();
        target.depth.set(depth.max(source.depth.get().saturating_sub(surplus)));
        relatives.visits.update(|visits| visits + 1);
        let entry = Entry::from_frame(self);
        let outcome = match stopped_in {
            Some(frame) => work(&frame.stand_in(&entry)),
            None => work(&Frame::top(target, &entry)),
        };
        relatives.visits.update(|visits| visits - 1);
        target.depth.set(depth);
        target.finish_if_idle();
        source.check_interruption()?;
        outcome.map_err(Exception::release)
    }
}
