//! The event loop: timers, idle callbacks and channels that have become ready.
//!
//! Nothing here runs by itself. `vwait` and `update` take [`Queue::step`]s, and each step runs what
//! is due at level `#0` of the interpreter that asked for it. An error there has no caller to go to,
//! so it is queued for the interpreter's background error handler.

mod background;
mod watch;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

pub(crate) use background::{ErrorHandler, report};
pub(crate) use watch::Reaction;
use watch::Watch;

use crate::engine::{Frame, Vm};
use crate::system::{POLL_INTERVAL, channel, os};
use crate::value::{Outcome, Value};

/// What a family of interpreters is waiting for.
#[derive(Default)]
pub(crate) struct Queue {
    /// By identifier, which is also the order in which they were made.
    tasks: RefCell<BTreeMap<u64, Task>>,
    schedule: RefCell<BTreeSet<(When, u64)>>,
    issued: Cell<u64>,
    watches: RefCell<Vec<Rc<Watch>>>,
    failures: RefCell<background::Failures>,
}

/// When a task is to run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum When {
    At(Instant),
    Idle,
}

/// A script from `after`.
#[derive(Clone)]
pub(crate) struct Task {
    owner: Weak<Vm>,
    pub(crate) when: When,
    pub(crate) script: Value,
}

/// Whether a step found something to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    Busy,
    Quiet,
}

impl Progress {
    fn of(did_something: bool) -> Progress {
        if did_something { Progress::Busy } else { Progress::Quiet }
    }
}

fn is_owner(owner: &Weak<Vm>, vm: &Vm) -> bool {
    std::ptr::eq(owner.as_ptr(), vm)
}

/// Runs `work` at level `#0` of an interpreter, unless that is gone.
fn run_in(
    frame: &Frame,
    owner: &Weak<Vm>,
    work: impl FnOnce(&Frame) -> Outcome<()>,
) -> Outcome<()> {
    let Some(vm) = owner.upgrade() else { return Ok(()) };
    match (vm.hooks.visit_top)(frame, &vm, Box::new(|top| work(top).map(|()| Value::EMPTY))) {
        // That an interpreter has been stopped is no concern of another that runs the event loop.
        Err(refusal) if refusal.is_error() && !is_owner(owner, frame.vm()) => Ok(()),
        outcome => outcome.map(drop),
    }
}

impl Queue {
    /// Adds a task, and gives its identifier.
    pub(crate) fn add(&self, vm: &Vm, when: When, script: Value) -> u64 {
        let id = self.issued.replace(self.issued.get() + 1);
        self.tasks.borrow_mut().insert(id, Task { owner: vm.handle(), when, script });
        self.schedule.borrow_mut().insert((when, id));
        id
    }

    /// One of an interpreter's tasks.
    pub(crate) fn task(&self, vm: &Vm, id: u64) -> Option<Task> {
        self.tasks.borrow().get(&id).filter(|task| is_owner(&task.owner, vm)).cloned()
    }

    /// The identifiers and scripts of an interpreter's tasks, newest first.
    pub(crate) fn tasks(&self, vm: &Vm) -> Vec<(u64, Value)> {
        let tasks = self.tasks.borrow();
        let own = tasks.iter().rev().filter(|(_, task)| is_owner(&task.owner, vm));
        own.map(|(&id, task)| (id, task.script.clone())).collect()
    }

    /// Removes a task.
    pub(crate) fn take(&self, id: u64) -> Option<Task> {
        let task = self.tasks.borrow_mut().remove(&id)?;
        self.schedule.borrow_mut().remove(&(task.when, id));
        Some(task)
    }

    /// Runs the timers that are due and the handlers of channels that are ready or, if there are
    /// none, the idle callbacks.
    pub(crate) fn step(&self, frame: &Frame) -> Outcome<Progress> {
        let now = When::At(Instant::now());
        let timers =
            self.run_tasks(frame, |schedule| schedule.first().filter(|due| due.0 <= now))?;
        if timers | self.serve_channels(frame)? {
            Ok(Progress::Busy)
        } else {
            self.step_idle(frame)
        }
    }

    /// Reports background errors and runs the idle callbacks.
    pub(crate) fn step_idle(&self, frame: &Frame) -> Outcome<Progress> {
        let reported = self.report_failures(frame)?;
        let ran = self.run_tasks(frame, |schedule| schedule.range((When::Idle, 0)..).next())?;
        Ok(Progress::of(reported || ran))
    }

    /// Runs tasks as `next` picks them. Those that they add must wait for another step.
    fn run_tasks(
        &self,
        frame: &Frame,
        next: impl Fn(&BTreeSet<(When, u64)>) -> Option<&(When, u64)>,
    ) -> Outcome<bool> {
        let (horizon, mut ran) = (self.issued.get(), false);
        loop {
            let id = next(&self.schedule.borrow()).map(|due| due.1).filter(|&id| id < horizon);
            let Some(task) = id.and_then(|id| self.take(id)) else { return Ok(ran) };
            ran = true;
            run_in(frame, &task.owner, |top| match top.eval(&task.script) {
                Ok(_) => Ok(()),
                Err(exception) => report(top, exception, Some("(\"after\" script)")),
            })?;
        }
    }

    /// Sleeps until a step may find something to do. Says whether one ever could.
    pub(crate) fn wait(&self, vm: &Vm) -> Outcome<bool> {
        let files = self.awaited_files(vm);
        let timeout = match self.schedule.borrow().first() {
            Some((When::At(time), _)) => time.saturating_duration_since(Instant::now()),
            Some((When::Idle, _)) => Duration::ZERO,
            None if files.is_empty() => return Ok(false),
            None => POLL_INTERVAL,
        };
        channel::release_stdout();
        let files: Vec<_> = files.iter().map(|(file, direction)| (&**file, *direction)).collect();
        os::wait_for(&files, timeout.min(POLL_INTERVAL));
        vm.poll().map(|()| true)
    }
}
