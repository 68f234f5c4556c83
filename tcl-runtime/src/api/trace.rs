//! Variable traces as closures.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::Caller;
use super::host::call_host;
use crate::engine::Frame;
use crate::engine::variable::{self, Action, Callback, Event, Name, Operation, Var};
use crate::{Interp, Result, Value};

/// The access that fired a trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Access {
    /// The name that the access used, with any `(key)`. It is a name in the trace's [`Caller`], and
    /// through a link it is not the name that was traced.
    pub name: String,
    /// The key, if the access named an element.
    pub key: Option<String>,
    /// What was done.
    pub operation: Operation,
}

/// A trace that a closure was given to. Dropping this leaves the trace in place.
#[derive(Debug)]
pub struct Trace {
    cell: Weak<RefCell<Var>>,
    trace: Weak<variable::Trace>,
}

impl Trace {
    /// Removes the trace, unless unsetting its variable already has.
    pub fn remove(self) {
        // The trace is held, so that its closure is not dropped while the variable is borrowed.
        if let (Some(cell), Some(trace)) = (self.cell.upgrade(), self.trace.upgrade()) {
            cell.borrow_mut().remove_trace(|each| Rc::ptr_eq(each, &trace));
        }
    }
}

impl Interp {
    /// Calls a closure on those operations on a variable, an element or an array, as
    /// `trace add variable` does. If it fails, so does the read or the write.
    ///
    /// ```
    /// use tcl_runtime::{Error, Interp, Operation};
    ///
    /// let mut interp = Interp::new();
    /// interp.trace("port", &[Operation::Write], |caller, access| {
    ///     caller.get::<u16>(&access.name).map(drop).map_err(|_| Error::new("not a port"))
    /// })?;
    /// let error = interp.eval("set port 99999").unwrap_err();
    /// assert_eq!(error.to_string(), "can't set \"port\": not a port");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn trace(
        &mut self,
        name: &str,
        operations: &[Operation],
        watcher: impl Fn(&mut Caller<'_>, &Access) -> Result<()> + 'static,
    ) -> Result<Trace> {
        self.at_top(|caller| caller.trace(name, operations, watcher))
    }
}

impl Caller<'_> {
    /// As [`Interp::trace`], for a variable of the calling code.
    pub fn trace(
        &mut self,
        name: &str,
        operations: &[Operation],
        watcher: impl Fn(&mut Caller<'_>, &Access) -> Result<()> + 'static,
    ) -> Result<Trace> {
        let host = Rc::downgrade(&self.host);
        let callback = move |frame: &Frame, Event { name, operation }: Event| {
            let key = name.key.map(Value::to_string);
            let access = Access { name: name.to_string(), key, operation };
            call_host(&host, frame, |caller| watcher(caller, &access).map(Value::from)).map(drop)
        };
        let find =
            |frame: &Frame| Name::parse(&name.into(), |name| frame.place(name, Action::Trace));
        let cell = self.attempt(find)?.cell;
        let trace = variable::Trace::new(operations.to_vec(), Callback::Native(Box::new(callback)));
        let handle = Trace { cell: Rc::downgrade(&cell), trace: Rc::downgrade(&trace) };
        cell.borrow_mut().add_trace(trace);
        Ok(handle)
    }
}
