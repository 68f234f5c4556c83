//! Variable traces.
//!
//! A trace hangs on a cell, so it fires through every link, and it is told the name that the access
//! used. An access that names an element fires the array's traces and then the element's.

use std::cell::Cell;
use std::rc::Rc;

use super::{Action, Name, Place, Var, VarCell};
use crate::engine::Frame;
use crate::engine::command::Prefix;
use crate::engine::run::NO_SITE;
use crate::limit::memory::Charge;
use crate::limit::work;
use crate::value::{Exception, Outcome, Value};

/// The work of passing over one trace.
const VISIT_WORK: usize = 16;

thread_local! {
    static TRACED_ELEMENTS: Cell<bool> = const { Cell::new(false) };
    static EPOCH: Cell<u64> = const { Cell::new(0) };
}

/// A number that changes whenever a name in a namespace may have come to mean a traced variable, in
/// any interpreter of the thread. It decides nothing but how often that is checked.
#[inline(always)]
pub(crate) fn trace_epoch() -> u64 {
    EPOCH.try_with(Cell::get).unwrap_or_default()
}

/// Whether this thread has ever put a trace on an element. It decides nothing but speed.
#[inline]
pub(crate) fn may_have_traced_elements() -> bool {
    TRACED_ELEMENTS.get()
}

/// What a trace can watch for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// A use of the `array` command on it.
    Array,
    /// A read, before the value is taken.
    Read,
    /// A write, after the value is stored.
    Write,
    /// Its removal, which also removes its traces.
    Unset,
}

/// An access, as a trace is told of it.
#[derive(Clone, Copy)]
pub(crate) struct Event<'e> {
    pub(crate) name: Name<'e>,
    pub(crate) operation: Operation,
}

/// A trace written in Rust.
pub(crate) type NativeCallback = Box<dyn Fn(&Frame, Event) -> Outcome<()>>;

/// What a trace runs.
pub(crate) enum Callback {
    /// A command that gets the name, the key and the operation as three more words.
    Script {
        prefix: Prefix,
        /// Whether the operation is one letter, as `trace variable` gives it.
        lettered: bool,
    },
    Native(NativeCallback),
}

/// One trace of one variable.
pub(crate) struct Trace {
    pub(crate) operations: Vec<Operation>,
    pub(crate) callback: Callback,
    /// A trace can remove others that were about to fire.
    removed: Cell<bool>,
    /// A number that is greater for a newer trace.
    serial: u64,
    _memory: Charge,
}

impl Operation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Operation::Array => "array",
            Operation::Read => "read",
            Operation::Write => "write",
            Operation::Unset => "unset",
        }
    }

    fn action(self) -> Action {
        match self {
            Operation::Array => Action::TraceArray,
            Operation::Read => Action::Read,
            Operation::Write => Action::Set,
            Operation::Unset => Action::Unset,
        }
    }

    fn word(self) -> Value {
        use Operation::{Array, Read, Unset, Write};
        thread_local! {
            static WORDS: [Value; 4] = [Array, Read, Write, Unset].map(|each| each.name().into());
        }
        WORDS.try_with(|words| words[self as usize].clone()).unwrap_or_else(|_| self.name().into())
    }
}

impl Trace {
    pub(crate) fn new(operations: Vec<Operation>, callback: Callback) -> Rc<Trace> {
        Rc::new(Trace {
            operations,
            callback,
            removed: Cell::new(false),
            serial: crate::engine::identity::fresh(),
            _memory: Charge::new(128),
        })
    }

    /// What it runs, unless that is Rust.
    pub(crate) fn script(&self) -> Option<&Value> {
        match &self.callback {
            Callback::Script { prefix, .. } => Some(&prefix.script),
            Callback::Native(_) => None,
        }
    }

    fn wants(&self, event: Event) -> bool {
        !self.removed.get() && self.operations.contains(&event.operation)
    }

    fn run(&self, frame: &Frame, event: Event) -> Outcome<()> {
        let (prefix, lettered) = match &self.callback {
            Callback::Native(callback) => {
                let run = || callback(frame, event).map(|()| Value::EMPTY);
                return frame.vm().nested(run).map(drop);
            }
            Callback::Script { prefix, .. } if prefix.script.is_empty() => return Ok(()),
            Callback::Script { prefix, lettered } => (prefix, *lettered),
        };
        let Event { name, operation } = event;
        let operation = if lettered { operation.name()[..1].into() } else { operation.word() };
        let more = [name.base.clone(), name.key.cloned().unwrap_or_default(), operation];
        let _pin = crate::engine::Pin::new();
        // The access may be inlined, and then the site is that of some earlier command.
        let site = frame.site();
        frame.set_site(NO_SITE);
        let outcome = prefix.call(frame, &more);
        frame.set_site(site);
        outcome.map(drop)
    }
}

impl Var {
    /// Its traces, oldest first.
    pub(crate) fn traces(&self) -> &[Rc<Trace>] {
        self.traces.as_deref().map_or(&[], Vec::as_slice)
    }

    /// A number that orders variables by when their oldest traces were added.
    pub(crate) fn first_traced(&self) -> Option<u64> {
        self.traces().first().map(|trace| trace.serial)
    }

    /// Moves the [`trace_epoch`], if it is a namespace's.
    pub(super) fn note_change_of_traces(&self) {
        if !self.owner.is_local() {
            EPOCH.set(EPOCH.get() + 1);
        }
    }

    pub(crate) fn add_trace(&mut self, trace: Rc<Trace>) {
        self.note_change_of_traces();
        if self.owner.is_array() {
            TRACED_ELEMENTS.set(true);
        }
        self.may_trace_reads &= self.traces.is_some();
        self.may_trace_reads |= trace.operations.contains(&Operation::Read);
        Rc::make_mut(self.traces.get_or_insert_default()).push(trace);
    }

    /// Removes the newest trace that `matches`.
    pub(crate) fn remove_trace(&mut self, matches: impl Fn(&Rc<Trace>) -> bool) {
        let Some(traces) = &mut self.traces else { return };
        let index = traces.iter().rposition(matches);
        work::charge((traces.len() - index.unwrap_or(0)) * VISIT_WORK);
        let Some(index) = index else { return };
        Rc::make_mut(traces).remove(index).removed.set(true);
        if traces.is_empty() {
            self.traces = None;
            self.note_change_of_traces();
        }
    }

    /// Empties it without firing anything, when its interpreter is dropped.
    pub(crate) fn dismantle(cell: &VarCell) {
        let mut var = cell.borrow_mut();
        let (state, traces) = (std::mem::take(&mut var.state), var.traces.take());
        var.orphaned = true;
        drop(var);
        if let super::State::Array(array) = state {
            array.elements.cells().for_each(|(_, cell)| Var::dismantle(cell));
        }
        drop(traces);
    }
}

impl Place {
    /// Runs the traces for a read, a write or an array command.
    #[inline]
    pub(crate) fn fire(&self, frame: &Frame, name: Name, operation: Operation) -> Outcome<()> {
        let traced = |cell: &VarCell| cell.borrow().traces.is_some();
        if !traced(&self.cell) && !self.array.as_ref().is_some_and(traced) {
            return Ok(());
        }
        self.run_traces(frame, Event { name, operation })
    }

    fn run_traces(&self, frame: &Frame, event: Event) -> Outcome<()> {
        if std::mem::replace(&mut self.cell.borrow_mut().tracing, true) {
            return Ok(());
        }
        let own = || self.cell.borrow().traces.clone();
        let outcome =
            run_all(frame, event, self.array_traces()).and_then(|()| run_all(frame, event, own()));
        self.cell.borrow_mut().tracing = false;
        outcome.map_err(|failure| blame(failure, event))
    }

    /// Runs the array's unset traces, and then those that were just taken from the cell.
    pub(super) fn fire_unset(&self, frame: &Frame, name: Name, own: Option<Rc<Vec<Rc<Trace>>>>) {
        let event = Event { name, operation: Operation::Unset };
        for trace in self.array_traces().iter().chain(&own).flat_map(|traces| newest_first(traces))
        {
            if trace.wants(event) {
                // An error here is ignored. A halt is not lost: the next step raises it again.
                frame.vm().ignore(trace.run(frame, event));
            }
        }
        own.iter().flat_map(|traces| traces.iter()).for_each(|trace| trace.removed.set(true));
    }

    fn array_traces(&self) -> Option<Rc<Vec<Rc<Trace>>>> {
        let array = self.array.as_ref()?.borrow();
        array.traces.clone().filter(|_| !array.tracing)
    }
}

fn newest_first(traces: &[Rc<Trace>]) -> impl Iterator<Item = &Rc<Trace>> {
    work::charge(traces.len() * VISIT_WORK);
    traces.iter().rev()
}

fn run_all(frame: &Frame, event: Event, traces: Option<Rc<Vec<Rc<Trace>>>>) -> Outcome<()> {
    let Some(traces) = traces else { return Ok(()) };
    newest_first(&traces)
        .filter(|trace| trace.wants(event))
        .try_for_each(|trace| trace.run(frame, event))
}

#[cold]
fn blame(failure: Exception, Event { name, operation }: Event) -> Exception {
    if failure.halted().is_some() {
        return failure;
    }
    let message = name.complaint(operation.action(), failure.value());
    let context = format!("({} trace on \"{name}\")", operation.name());
    operation.action().classify(failure.into_error().with_context(context).with_message(message))
}
