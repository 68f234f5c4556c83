//! Running code in a frame that was laid out for other code, as `uplevel` and `eval` do.
//!
//! The visitor is lent the frame's slot for each name that they share. Any other variable gets a
//! spare slot, which finds it by name on first use.

use arrayvec::ArrayVec;
use smallvec::SmallVec;

use super::Code;
use crate::engine::Frame;
use crate::engine::frame::Running;
use crate::engine::layout::Layout;
use crate::engine::run::Run;
use crate::engine::variable::{Held, Slot};
use crate::value::Outcome;

/// Code with up to this many variables visits without allocating.
const FEW: usize = 12;

impl Code {
    /// Runs a script or an expression in any frame.
    #[inline(never)]
    pub(crate) fn visit(&self, frame: &Frame) -> Outcome {
        self.run_in(&frame.view(frame, Running::Script(self)))
    }

    /// As [`Code::visit`], in a copy of the frame that has been made for it.
    #[inline(always)]
    pub(super) fn run_in(&self, frame: &Frame) -> Outcome {
        let mut slots = ArrayVec::<&Slot, FEW>::new();
        if let Some((layout, locals)) = frame.locals()
            && let Ok(binding) = self.binding.try_borrow()
            && binding.0 == layout.id()
        {
            for position in &binding.1 {
                let slot = position.and_then(|position| locals.get(position));
                if slot.is_none_or(|slot| slots.try_push(slot).is_err()) {
                    break;
                }
            }
        }
        if slots.len() == self.layout.names().len() {
            return frame.vm().outcome(self.run(Run::new(frame, self), &[], &slots));
        }
        self.visit_with_spares(frame)
    }

    #[inline(never)]
    fn visit_with_spares(&self, frame: &Frame) -> Outcome {
        let mut spares = SmallVec::<[Slot; FEW]>::new();
        self.layout.names().iter().for_each(|_| spares.push(Slot::new(Held::Elsewhere)));
        let mut slots: SmallVec<[&Slot; FEW]> = spares.iter().collect();
        if let Some((layout, locals)) = frame.locals() {
            self.bind_to(layout);
            for (slot, position) in slots.iter_mut().zip(&self.binding.borrow().1) {
                *slot = position.map_or(*slot, |position| &locals[position]);
            }
        }
        frame.vm().outcome(self.run(Run::new(frame, self), &[], &slots))
    }

    /// Notes where each variable lies in frames of this layout.
    fn bind_to(&self, layout: &Layout) {
        let mut binding = self.binding.borrow_mut();
        if binding.0 != layout.id() {
            let positions = self.layout.names().iter().map(|name| layout.position(name));
            *binding = (layout.id(), positions.collect());
        }
    }
}
