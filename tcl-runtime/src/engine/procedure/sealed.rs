//! Calling a [sealed](crate::engine::run::sealed) proc, which needs no frame.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Invocation, Procedure, blame_proc};
use crate::engine::Frame;
use crate::engine::code::Code;
use crate::engine::code::native::SealedProc;
use crate::engine::frame::Tailcall;
use crate::engine::namespace::Namespace;
use crate::engine::run::{Run, Step};
use crate::value::{Exception, Value};

impl Procedure {
    /// Calls it as a proc.
    #[inline(never)]
    pub(super) fn call_sealed(
        &self,
        caller: &Frame,
        namespace: &Rc<Namespace>,
        words: &[Value],
        code: &Code,
        body: SealedProc,
    ) -> Step {
        let (run, args) = (Run::sealed(caller, code), &words[1..]);
        match code.room(caller.vm(), namespace) {
            Some(room) if self.parameters.match_evenly(args) => {
                body(&run, room, args).or_else(|_| {
                    let blame = &|error: Exception| blame_proc(error, words);
                    run.leave(&Invocation::of_proc(namespace, words, blame))
                })
            }
            _ => caller.vm().step(self.call_anew(caller, namespace, words)),
        }
    }

    /// Runs the body, or has the evaluator run it if it may not go without a frame.
    #[inline(never)]
    pub(super) fn activate_sealed(
        &self,
        code: &Code,
        body: SealedProc,
        caller: &Frame,
        how: &Invocation,
        tailcall: &mut Option<Tailcall>,
    ) -> Step {
        let (vm, namespace, run) = (caller.vm(), how.call.namespace, Run::sealed(caller, code));
        let Some(room) = code.room(vm, namespace).filter(|_| how.prologue.is_none()) else {
            let code = vm.step(self.cautious_code(vm.hooks, namespace.replaced.get()))?;
            return vm.step(self.activate_framed(&code, caller, how, tailcall));
        };
        let (mut args, mut values) = (&how.call.words[how.skip..], SmallVec::<[Value; 8]>::new());
        if !self.parameters.match_evenly(args) {
            vm.step(self.parameters.distribute(how.call.words, how.skip, |_, it| values.push(it)))?;
            args = &values;
        }
        body(&run, room, args).or_else(|_| run.leave(how))
    }
}
