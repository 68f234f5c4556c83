//! The usual call of a proc, with all that can be settled beforehand in one place.

use std::rc::{Rc, Weak};

use smallvec::SmallVec;

use super::activation::{self, Slots};
use super::{Invocation, Parameters, blame_proc};
use crate::engine::Frame;
use crate::engine::code::native::Function;
use crate::engine::code::{Body, Code};
use crate::engine::command::Command;
use crate::engine::namespace::Namespace;
use crate::engine::run::{Run, Step};
use crate::engine::variable::Slot;
use crate::value::{Exception, Value};

/// A proc that has run before. Its command owns this, and call sites point at it.
pub(crate) struct Ready {
    /// The way in that suits its code.
    enter: fn(Rc<Ready>, &Frame, &[Value]) -> Step,
    code: Rc<Code>,
    namespace: Rc<Namespace>,
    parameters: Parameters,
    command: Weak<Command>,
}

impl Command {
    /// What a call needs, if it is a proc whose code has been made and may run.
    #[inline(always)]
    pub(crate) fn ready(self: &Rc<Self>) -> Option<Rc<Ready>> {
        let known = self.ready.borrow().clone();
        let ready = known.filter(|it| self.is_in(&it.namespace)).or_else(|| self.make_ready())?;
        (!ready.code.inlined.overlaps(ready.namespace.replaced.get())).then_some(ready)
    }

    #[inline(never)]
    fn make_ready(self: &Rc<Self>) -> Option<Rc<Ready>> {
        let procedure = self.procedure()?;
        let code = Rc::clone(procedure.code.get()?);
        let enter = match code.layout.names().len() {
            _ if matches!(code.body, Body::Native(Function::Sealed(_))) => Ready::sealed,
            0..=4 => Ready::framed::<[Slot; 4]>,
            5..=8 => Ready::framed::<[Slot; 8]>,
            9..=24 => Ready::framed::<[Slot; 24]>,
            _ => Ready::framed::<Vec<Slot>>,
        };
        let (namespace, parameters) = (self.namespace(), procedure.parameters.clone());
        let ready =
            Rc::new(Ready { enter, code, namespace, parameters, command: Rc::downgrade(self) });
        self.ready.replace(Some(Rc::clone(&ready)));
        Some(ready)
    }
}

impl Ready {
    /// Makes the call one level deeper, which the interpreter must allow as a quick one.
    #[inline(always)]
    pub(crate) fn call(self: Rc<Self>, caller: &Frame, words: &[Value]) -> Step {
        (self.enter)(self, caller, words)
    }

    fn framed<S: Slots>(self: Rc<Self>, caller: &Frame, words: &[Value]) -> Step {
        let _leave = caller.vm().descend();
        let (mut tailcall, blame) = (None, &|error: Exception| blame_proc(error, words));
        let how = Invocation::of_proc(&self.namespace, words, blame);
        let result =
            activation::run::<S>(&self.parameters, &self.code, caller, &how, &mut tailcall)?;
        let Some(tailcall) = tailcall else { return Ok(result) };
        drop(result);
        caller.vm().step(caller.run_tailcall(tailcall))
    }

    fn sealed(self: Rc<Self>, caller: &Frame, words: &[Value]) -> Step {
        let _leave = caller.vm().descend();
        match (&self.code.body, self.code.room(caller, &self.namespace)) {
            (&Body::Native(Function::Sealed(body)), Some(room)) => {
                let run = Run::sealed(caller, &self.code);
                let step = match self.parameters.match_evenly(&words[1..]) {
                    true => body(&run, room, &words[1..]),
                    false => self.unevenly(caller, words, &|args| body(&run, room, args))?,
                };
                step.or_else(|_| {
                    let blame = &|error: Exception| blame_proc(error, words);
                    run.leave(&Invocation::of_proc(&self.namespace, words, blame))
                })
            }
            _ => self.unusually(caller, words),
        }
    }

    /// Gives `body` a value for each parameter, unless the words do not fit.
    #[inline(never)]
    fn unevenly(
        &self,
        caller: &Frame,
        words: &[Value],
        body: &dyn Fn(&[Value]) -> Step,
    ) -> Step<Step> {
        let mut values = SmallVec::<[Value; 4]>::new();
        caller.vm().step(self.parameters.distribute(words, 1, |_, it| values.push(it)))?;
        Ok(body(&values))
    }

    #[inline(never)]
    fn unusually(&self, caller: &Frame, words: &[Value]) -> Step {
        let call =
            |command: Rc<Command>| Some(command.procedure()?.call(caller, &self.namespace, words));
        caller
            .vm()
            .step(self.command.upgrade().and_then(call).unwrap_or_else(|| caller.invoke(words)))
    }
}
