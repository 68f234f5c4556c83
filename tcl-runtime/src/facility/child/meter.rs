//! Counting one interpreter's steps, and stopping it: `interp limit`, `interp cancel` and deletion.
//!
//! The host's budget stops the whole tree of interpreters. These stop only one, with a *confined*
//! halt: nothing in that interpreter can catch it, and to any other it is an ordinary error. A meter
//! costs nothing until it has something to do, when it asks the budget to show it every step.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::SystemTime;

use super::lineage;
use crate::engine::{Pin, Vm};
use crate::limit::budget::Attention;
use crate::system::event;
use crate::value::exception::Halt;
use crate::value::{Exception, Outcome, Value, error};

/// What can be limited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Resource {
    Commands,
    Time,
}

/// One limit of one interpreter.
#[derive(Clone)]
pub(crate) struct Limit {
    /// The number of steps, or the moment in milliseconds since 1970, that must not be passed.
    pub(crate) bound: Option<u64>,
    /// How many steps pass between two checks.
    pub(crate) granularity: u32,
    /// The scripts that may lift the limit when it is reached, each with the interpreter that set it.
    pub(crate) handlers: Vec<(Weak<Vm>, Value)>,
}

struct Meter {
    steps: Cell<u64>,
    /// Whether `info cmdcount` has been called.
    counting: Cell<bool>,
    limits: [RefCell<Limit>; 2],
    /// The limit whose handlers are running. The interpreter is then in the middle of a command.
    appealing: Cell<Option<Resource>>,
    cancellation: RefCell<Option<Exception>>,
    deleted: Cell<bool>,
    attention: RefCell<Option<Attention>>,
}

impl Default for Meter {
    fn default() -> Meter {
        let limit = |granularity| Limit { bound: None, granularity, handlers: Vec::new() }.into();
        Meter {
            steps: Cell::new(0),
            counting: Cell::new(false),
            limits: [limit(1), limit(10)],
            appealing: Cell::new(None),
            cancellation: RefCell::default(),
            deleted: Cell::new(false),
            attention: RefCell::default(),
        }
    }
}

impl Resource {
    const ALL: [Resource; 2] = [Resource::Commands, Resource::Time];

    fn exhausted(self) -> Exception {
        let halt = if self == Resource::Commands { Halt::Steps } else { Halt::Time };
        Exception::halt(halt).confine()
    }
}

pub(super) fn deleted() -> Exception {
    const MESSAGE: &str = "attempt to call eval in deleted interpreter";
    error!("{MESSAGE}").with_code(["TCL", "IDELETE", MESSAGE])
}

impl Meter {
    fn is_limited(&self) -> bool {
        self.limits.iter().any(|limit| limit.borrow().bound.is_some())
    }

    fn is_past(&self, resource: Resource) -> bool {
        let used = || match resource {
            Resource::Commands => self.steps.get().into(),
            Resource::Time => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis(),
        };
        self.limits[resource as usize].borrow().bound.is_some_and(|bound| used() > bound.into())
    }

    /// Fails if the limit has been passed and its handlers do not lift it.
    fn enforce(&self, resource: Resource) -> Outcome<()> {
        if !self.is_past(resource) {
            return Ok(());
        }
        if self.appealing.get().is_none() {
            let handlers = self.limits[resource as usize].borrow().handlers.clone();
            self.appealing.set(Some(resource));
            let outcome = handlers.iter().try_for_each(|(owner, script)| appeal(owner, script));
            self.appealing.set(None);
            outcome?;
        }
        if self.is_past(resource) { Err(resource.exhausted()) } else { Ok(()) }
    }
}

fn appeal(owner: &Weak<Vm>, script: &Value) -> Outcome<()> {
    let (Some(owner), _pin) = (owner.upgrade(), Pin::new()) else { return Ok(()) };
    let run = || {
        owner.enter(|top| {
            top.eval(script)
                .or_else(|failure| event::report(top, failure, None).map(|()| Value::EMPTY))
        })
    };
    owner.deeper(run).map(drop)
}

/// Changes the meter, and has it shown each step for as long as it needs that.
fn adjust_meter(vm: &Vm, change: impl FnOnce(&Meter)) {
    let meter = vm.state::<Meter>();
    change(&meter);
    let is_stopping = meter.deleted.get() || meter.cancellation.borrow().is_some();
    let is_needed = is_stopping || meter.counting.get() || meter.is_limited();
    meter.attention.replace(is_needed.then(|| Attention::new(&vm.budget)));
}

/// The meters of this interpreter and of those ancestors whose limits it falls under.
fn meters(vm: &Vm) -> impl Iterator<Item = Rc<Meter>> + use<> {
    let inherited = lineage(vm).skip(1).filter_map(|other| other.existing_state::<Meter>());
    vm.existing_state().into_iter().chain(inherited.filter(|meter| meter.is_limited()))
}

/// Shows the meters a step, or else that a command is still waiting.
#[cold]
pub(crate) fn consult_meters(vm: &Vm, is_step: bool) -> Outcome<()> {
    check_interruption(vm)?;
    for meter in meters(vm) {
        meter.steps.update(|steps| steps + u64::from(is_step));
        for resource in Resource::ALL {
            let granularity = meter.limits[resource as usize].borrow().granularity;
            if !is_step || meter.steps.get().is_multiple_of(granularity.into()) {
                meter.enforce(resource)?;
            }
        }
    }
    Ok(())
}

/// Fails if the interpreter has been cancelled or deleted.
pub(crate) fn check_interruption(vm: &Vm) -> Outcome<()> {
    let Some(meter) = vm.existing_state::<Meter>() else { return Ok(()) };
    if meter.deleted.get() {
        return Err(deleted().confine());
    }
    let Some(cancellation) = meter.cancellation.take() else { return Ok(()) };
    adjust_meter(vm, |_| {});
    Err(cancellation)
}

/// Fails unless another interpreter may pass control to this one.
pub(super) fn admit(vm: &Vm) -> Outcome<()> {
    if !vm.budget.is_observed() {
        return Ok(());
    }
    let mut meters = lineage(vm).filter_map(|other| other.existing_state::<Meter>());
    match meters.find_map(|meter| meter.appealing.get()) {
        Some(resource) => Err(resource.exhausted()),
        None => check_interruption(vm),
    }
}

/// `info cmdcount`: the steps taken since it was first asked for, or since a limit was set.
pub(crate) fn count_steps(vm: &Vm) -> u64 {
    adjust_meter(vm, |meter| meter.counting.set(true));
    vm.state::<Meter>().steps.get()
}

pub(crate) fn limit(vm: &Vm, resource: Resource) -> Limit {
    vm.state::<Meter>().limits[resource as usize].borrow().clone()
}

pub(crate) fn set_limit(vm: &Vm, resource: Resource, limit: Limit) {
    adjust_meter(vm, |meter| drop(meter.limits[resource as usize].replace(limit)));
}

/// Makes the interpreter's next step fail.
pub(crate) fn cancel(vm: &Vm, failure: Exception) {
    adjust_meter(vm, |meter| drop(meter.cancellation.replace(Some(failure))));
}

pub(super) fn mark_deleted(vm: &Vm) {
    adjust_meter(vm, |meter| meter.deleted.set(true));
}

pub(super) fn is_deleted(vm: &Vm) -> bool {
    vm.existing_state::<Meter>().is_some_and(|meter| meter.deleted.get())
}
