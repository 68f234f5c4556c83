//! Errors in event handlers, which are reported once the loop is idle.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Weak;

use super::{ENTRY, Queue, is_owner, run_in};
use crate::engine::{Frame, Vm};
use crate::limit::memory::Charge;
use crate::system::{channel, family};
use crate::value::exception::Status;
use crate::value::{Exception, Outcome, Value};

/// The command prefix that `interp bgerror` sets.
pub(crate) struct ErrorHandler(pub(crate) RefCell<Value>);

impl Default for ErrorHandler {
    fn default() -> ErrorHandler {
        ErrorHandler(RefCell::new("::tcl::Bgerror".into()))
    }
}

/// Each failure's interpreter, with its message and options.
pub(super) type Failures = VecDeque<(Weak<Vm>, [Value; 2], Charge)>;

/// Queues a background error. A halt is passed on instead.
pub(crate) fn report(frame: &Frame, exception: Exception, context: Option<&str>) -> Outcome<()> {
    if exception.halted().is_some() {
        return Err(exception);
    }
    // A jump has no trace of its own, so it borrows that of an error with the same value.
    let error = context.into_iter().fold(exception.clone().into_error(), Exception::with_context);
    frame.record_error(&error);
    let mut options = if exception.is_error() { &error } else { &exception }.options();
    for (name, value) in error.options().dict()?.iter() {
        options.dict_mut()?.get_or_insert_with(name, || value.clone());
    }
    let details = [exception.value().clone(), options];
    family(frame.vm()).events.failures.borrow_mut().push_back((
        frame.vm().handle(),
        details,
        Charge::new(ENTRY),
    ));
    Ok(())
}

impl Queue {
    /// Gives each queued failure to its handler, and says whether there were any.
    pub(super) fn report_failures(&self, frame: &Frame) -> Outcome<bool> {
        let next = || self.failures.borrow_mut().pop_front();
        let mut reported = false;
        while let Some((owner, details, _)) = next() {
            reported = true;
            run_in(frame, &owner, |top| self.call_handler(top, &details))?;
        }
        Ok(reported)
    }

    fn call_handler(&self, top: &Frame, details: &[Value]) -> Outcome<()> {
        let prefix = top.vm().state::<ErrorHandler>().0.borrow().clone();
        let Err(exception) = top.invoke(&[prefix.list()?, details].concat()) else { return Ok(()) };
        match exception.status() {
            Status::Halt => return Err(exception),
            Status::Break => self.failures.borrow_mut().retain(|(vm, ..)| !is_owner(vm, top.vm())),
            Status::Error => {
                channel::log(
                    top,
                    &format!("error in background error handler:\n{}", exception.info()),
                );
            }
            _ => {}
        }
        Ok(())
    }
}
