//! Step traces, which see every command that runs during a call.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use tcl_syntax::lower::Inlined;

use super::{CommandTrace, Moment, VISIT_WORK, announce, conclude};
use crate::engine::command::{Command, Observer};
use crate::engine::{Frame, Pin, Vm};
use crate::value::{Outcome, Value, size};

/// The step traces whose commands are running.
#[derive(Default)]
struct Stepper {
    /// In the order in which they became active.
    active: RefCell<Vec<Rc<CommandTrace>>>,
    /// Whether the script of an execution trace is running. Its commands are not steps.
    paused: Cell<bool>,
}

/// Makes a call with the step traces among `traces` active.
pub(super) fn through(
    vm: &Vm,
    traces: &[Rc<CommandTrace>],
    call: impl FnOnce() -> Outcome,
) -> Outcome {
    let stepper = vm.state::<Stepper>();
    let starts = |trace: &&Rc<CommandTrace>| {
        (trace.wants(Moment::EnterStep) || trace.wants(Moment::LeaveStep))
            && !trace.running.get()
            && !trace.is_stepping.replace(true)
    };
    let started: Vec<_> = traces.iter().rev().filter(starts).cloned().collect();
    if started.is_empty() {
        return call();
    }
    // An inlined built-in makes no call that could be seen.
    vm.stop_inlining(Inlined::ALL);
    stepper.active.borrow_mut().extend(started.iter().cloned());
    vm.commands.set_stepper(Some(stepper.clone()));
    let outcome = call();
    let mut active = stepper.active.borrow_mut();
    started.iter().for_each(|trace| trace.is_stepping.set(false));
    active.retain(|trace| trace.is_stepping.get());
    if active.is_empty() {
        vm.commands.set_stepper(None);
    }
    outcome
}

/// Runs a script that step traces do not see.
pub(super) fn unseen(vm: &Vm, script: impl FnOnce() -> Outcome) -> Outcome {
    let stepper = vm.state::<Stepper>();
    let _pin = Pin::new();
    let was_paused = stepper.paused.replace(true);
    let outcome = script();
    stepper.paused.set(was_paused);
    outcome
}

impl Observer for Stepper {
    fn invoke(&self, frame: &Frame, command: &Rc<Command>, words: &[Value]) -> Outcome {
        let traces = if self.paused.get() { Vec::new() } else { self.active.borrow().clone() };
        size::spend(traces.len() * VISIT_WORK)?;
        announce(traces.iter(), frame, Moment::EnterStep, words)?;
        let mut next = None;
        let outcome = match command.watch() {
            Some(watch) => watch.invoke(frame, command, words),
            None => command.run_or_successor(frame, words, &mut next),
        };
        frame.finish_call(
            conclude(traces.iter().rev(), frame, Moment::LeaveStep, words, outcome),
            next,
        )
    }
}
