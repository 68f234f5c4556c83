//! Traces on commands, and the scripts that every kind of trace calls.
//!
//! A traced command has a [`Watch`] as its observer, which runs its `rename`, `delete`, `enter` and
//! `leave` traces. While a command with a step trace is running, the interpreter has a stepper as
//! well, which sees every call first. Traces on variables are in `variable::trace`.

mod step;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::engine::command::{Command, Observer, Prefix};
use crate::engine::frame::Tailcall;
use crate::engine::{Frame, Vm};
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::exception::abridge;
use crate::value::{Exception, Outcome, Value};

/// When a trace on a command fires.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Moment {
    Rename,
    Delete,
    Enter,
    Leave,
    EnterStep,
    LeaveStep,
}

/// One trace of one command.
pub(crate) struct CommandTrace {
    pub(crate) moments: Vec<Moment>,
    pub(crate) prefix: Prefix,
    /// A trace can remove others that were about to fire.
    removed: Cell<bool>,
    /// Whether its script is running, during which it does not fire again.
    running: Cell<bool>,
    /// Whether it is a step trace whose command is running.
    is_stepping: Cell<bool>,
    _memory: Charge,
}

/// Traces, oldest first. Those that are firing keep the list as it was.
type Traces = Rc<Vec<Rc<CommandTrace>>>;

/// The work of passing over one trace.
const VISIT_WORK: usize = 16;

/// The traces of a command.
#[derive(Default)]
struct Watch {
    traces: RefCell<Traces>,
    /// Whether its `rename` traces are running, during which they do not fire again.
    renaming: Cell<bool>,
}

impl Moment {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Moment::Rename => "rename",
            Moment::Delete => "delete",
            Moment::Enter => "enter",
            Moment::Leave => "leave",
            Moment::EnterStep => "enterstep",
            Moment::LeaveStep => "leavestep",
        }
    }
}

impl CommandTrace {
    fn wants(&self, moment: Moment) -> bool {
        !self.removed.get() && self.moments.contains(&moment)
    }

    /// Tells the trace of a call, and gives its result if it fired. `ending` is the call's code and
    /// result, once it has them.
    fn report(
        &self,
        frame: &Frame,
        moment: Moment,
        words: &[Value],
        ending: &[Value],
    ) -> Outcome<Option<Value>> {
        if !self.wants(moment) || self.running.replace(true) {
            return Ok(None);
        }
        let call = Value::from(words.to_vec());
        let more = [std::slice::from_ref(&call), ending, &[moment.name().into()]].concat();
        let reported = step::unseen(frame.vm(), || self.prefix.call(frame, &more));
        self.running.set(false);
        reported.map(Some).map_err(|failure| blame(failure, !ending.is_empty(), &call))
    }
}

/// Tells each trace that a call is about to start.
fn announce<'t>(
    mut traces: impl Iterator<Item = &'t Rc<CommandTrace>>,
    frame: &Frame,
    moment: Moment,
    words: &[Value],
) -> Outcome<()> {
    traces.try_for_each(|trace| trace.report(frame, moment, words, &[]).map(drop))
}

/// Tells each trace how a call ended.
fn conclude<'t>(
    traces: impl Iterator<Item = &'t Rc<CommandTrace>>,
    frame: &Frame,
    moment: Moment,
    words: &[Value],
    outcome: Outcome,
) -> Outcome {
    let mut ending = match &outcome {
        Ok(result) => [0.into(), result.clone()],
        Err(halt) if halt.halted().is_some() => return outcome,
        Err(jump) => [jump.status().number().into(), jump.value().clone()],
    };
    for trace in traces {
        // In tclsh each is shown the result of the trace before it, in place of the call's.
        if let Some(result) = trace.report(frame, moment, words, &ending)? {
            ending[1] = result;
        }
    }
    outcome
}

fn blame(failure: Exception, is_leaving: bool, call: &Value) -> Exception {
    let moment = if is_leaving { "leave" } else { "enter" };
    let text = call.text();
    let call = if text.len() > 55 { abridge(&text, 52) } else { (*text).into() };
    failure.with_context(format!("({moment} trace on \"{call}\")")).logged()
}

impl Command {
    fn watch(&self) -> Option<Rc<Watch>> {
        let observer: Rc<dyn Any> = self.observer.borrow().clone()?;
        observer.downcast().ok()
    }

    /// Its traces, oldest first.
    pub(crate) fn traces(&self) -> Traces {
        self.watch().map(|watch| watch.traces()).unwrap_or_default()
    }

    pub(crate) fn add_trace(&self, vm: &Vm, moments: Vec<Moment>, prefix: Prefix) {
        if moments.iter().any(|moment| !matches!(moment, Moment::Rename | Moment::Delete)) {
            self.is_intercepted.set(true);
            vm.stop_inlining(self.inlined.take());
        }
        let watch = self.watch().unwrap_or_default();
        let (removed, running, is_stepping) = Default::default();
        let trace = CommandTrace {
            moments,
            prefix,
            removed,
            running,
            is_stepping,
            _memory: Charge::new(128),
        };
        Rc::make_mut(&mut watch.traces.borrow_mut()).push(Rc::new(trace));
        self.observer.replace(Some(watch));
        vm.commands.forget_lookups();
    }

    /// Removes the newest trace that `matches`.
    pub(crate) fn remove_trace(&self, matches: impl Fn(&Rc<CommandTrace>) -> bool) {
        let Some(watch) = self.watch() else { return };
        let mut traces = watch.traces.borrow_mut();
        let index = traces.iter().rposition(matches);
        work::charge((traces.len() - index.unwrap_or(0)) * VISIT_WORK);
        if let Some(index) = index {
            Rc::make_mut(&mut traces).remove(index).removed.set(true);
        }
        if traces.is_empty() {
            self.is_intercepted.set(false);
            self.observer.take();
        }
    }

    /// Runs the command, or whatever has its name now that a trace has deleted it.
    /// A proc's tail call is left in `next`, since the proc has ended before that starts.
    fn run_or_successor(
        self: &Rc<Self>,
        frame: &Frame,
        words: &[Value],
        next: &mut Option<Tailcall>,
    ) -> Outcome {
        if !self.is_deleted() {
            return self.start(frame, words, next).unwrap_or_else(|| self.run(frame, words));
        }
        let namesake = self.namespace().command(&self.name().text());
        match namesake.or_else(|| frame.resolve(frame.namespace(), &words[0])) {
            Some(successor) => successor.run(frame, words),
            None => frame.invoke_unknown(frame.namespace(), words),
        }
    }
}

impl Watch {
    /// The traces, for a caller that goes through them.
    fn traces(&self) -> Traces {
        let traces = self.traces.borrow().clone();
        work::charge(traces.len() * VISIT_WORK);
        traces
    }
}

impl Observer for Watch {
    fn invoke(&self, frame: &Frame, command: &Rc<Command>, words: &[Value]) -> Outcome {
        let traces = self.traces();
        announce(traces.iter().rev(), frame, Moment::Enter, words)?;
        let mut next = None;
        let call = || command.run_or_successor(frame, words, &mut next);
        let outcome = step::through(frame.vm(), &traces, call);
        // The command may have added traces to itself, or have been deleted with them.
        frame.finish_call(
            conclude(command.traces().iter(), frame, Moment::Leave, words, outcome),
            next,
        )
    }

    fn renamed(&self, frame: &Frame, old: &Value, new: Option<&Value>) {
        let moment = if new.is_some() { Moment::Rename } else { Moment::Delete };
        let was_renaming = self.renaming.replace(true);
        for trace in self.traces().iter().rev().filter(|trace| trace.wants(moment)) {
            if moment == Moment::Delete || !was_renaming {
                let more = [old.clone(), new.cloned().unwrap_or_default(), moment.name().into()];
                frame.vm().ignore(trace.prefix.call(frame, &more));
            }
        }
        self.renaming.set(was_renaming);
        if moment == Moment::Delete {
            self.traces.take().iter().for_each(|trace| trace.removed.set(true));
        }
    }
}
