//! The event loop: timers, idle callbacks and channels that have become ready.
//!
//! Nothing here runs by itself. `vwait` and `update` take [`Queue::step`]s, and each step runs what
//! is due at level `#0` of the interpreter that asked for it. An error there has no caller to go to,
//! so it is queued for the interpreter's background error handler.

mod background;
mod watch;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

pub(crate) use background::{ErrorHandler, report};
pub(crate) use watch::Reaction;

use crate::engine::{Frame, Vm};
use crate::limit::HAS_CLOCK;
use crate::limit::memory::Charge;
use crate::system::channel::Channel;
use crate::system::{POLL_INTERVAL, keep_waiting, os, pipeline};
use crate::value::{Outcome, Value};

/// About how many bytes a task or a failure takes, besides its values.
const ENTRY: usize = 192;

/// What a family of interpreters is waiting for.
#[derive(Default)]
pub(crate) struct Queue {
    /// By identifier, which is also the order in which they were made.
    tasks: RefCell<BTreeMap<u64, Task>>,
    schedule: RefCell<BTreeSet<(When, u64)>>,
    issued: Cell<u64>,
    /// When its time began.
    origin: OnceCell<Instant>,
    watches: RefCell<watch::Watches>,
    /// The channels whose output waits for their devices, by serial number.
    draining: RefCell<BTreeMap<u64, Rc<Channel>>>,
    failures: RefCell<background::Failures>,
}

/// When a task is to run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum When {
    /// On the clock of [`Queue::now`].
    At(Duration),
    Idle,
}

/// A script from `after`.
#[derive(Clone)]
pub(crate) struct Task {
    owner: Weak<Vm>,
    pub(crate) when: When,
    pub(crate) script: Value,
    _charge: Charge,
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
    /// The time on the queue's own clock. Where the target has none, it stands still.
    pub(crate) fn now(&self) -> Duration {
        if HAS_CLOCK { self.origin.get_or_init(Instant::now).elapsed() } else { Duration::ZERO }
    }

    /// Adds a task, and gives its identifier.
    pub(crate) fn add(&self, vm: &Vm, when: When, script: Value) -> u64 {
        let id = self.issued.replace(self.issued.get() + 1);
        self.tasks
            .borrow_mut()
            .insert(id, Task { owner: vm.handle(), when, script, _charge: Charge::new(ENTRY) });
        self.schedule.borrow_mut().insert((when, id));
        id
    }

    /// One of an interpreter's tasks.
    pub(crate) fn task(&self, vm: &Vm, id: u64) -> Option<Task> {
        self.tasks.borrow().get(&id).filter(|task| is_owner(&task.owner, vm)).cloned()
    }

    /// The identifiers of an interpreter's tasks, newest first.
    pub(crate) fn tasks(&self, vm: &Vm) -> Vec<u64> {
        let tasks = self.tasks.borrow();
        tasks
            .iter()
            .rev()
            .filter(|(_, task)| is_owner(&task.owner, vm))
            .map(|(&id, _)| id)
            .collect()
    }

    /// The identifier of an interpreter's newest task with this script.
    pub(crate) fn task_with(&self, vm: &Vm, script: &Value) -> Option<u64> {
        let tasks = self.tasks.borrow();
        let is_it = |task: &Task| is_owner(&task.owner, vm) && task.script == *script;
        tasks.iter().rfind(|(_, task)| is_it(task)).map(|(&id, _)| id)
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
        frame.vm().ignore(pipeline::relay(frame));
        let now = When::At(self.now());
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
    pub(crate) fn wait(&self, frame: &Frame) -> Outcome<bool> {
        keep_waiting(frame)?;
        let files = self.awaited_files();
        let timeout = match self.schedule.borrow().first() {
            Some((When::At(time), _)) => time.saturating_sub(self.now()),
            Some((When::Idle, _)) => Duration::ZERO,
            None if files.is_empty() && self.draining.borrow().is_empty() => return Ok(false),
            None => POLL_INTERVAL,
        };
        let files: Vec<_> = files.iter().map(|(file, direction)| (&**file, *direction)).collect();
        os::wait_for(&files, timeout.min(POLL_INTERVAL));
        Ok(true)
    }
}
