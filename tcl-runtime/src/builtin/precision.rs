//! `tcl_precision`: a variable whose traces read and set the digits that doubles are printed with.

use crate::engine::Frame;
use crate::engine::namespace::Namespace;
use crate::engine::variable::{Callback, Event, Operation, Owner, State, Trace, VarCell};
use crate::value;
use crate::value::{Exception, Outcome};

/// The name of the variable.
pub(super) const NAME: &str = "tcl_precision";

const MOST_DIGITS: u8 = 17;

/// Makes the variable in the global namespace.
pub(super) fn install(frame: &Frame) {
    let global = frame.vm().global();
    let operations = vec![Operation::Read, Operation::Write, Operation::Unset];
    cell(global).borrow_mut().add_trace(Trace::new(operations, Callback::Native(Box::new(sync))));
}

fn cell(global: &Namespace) -> VarCell {
    global.variables.borrow_mut().get_or_add(&NAME.into(), Owner::Namespace)
}

fn sync(frame: &Frame, event: Event) -> Outcome<()> {
    let global = frame.vm().global();
    match event.operation {
        Operation::Write if frame.vm().is_safe() => {
            return Err(Exception::error("can't modify precision from a safe interpreter"));
        }
        Operation::Write => {
            let digits = match &cell(global).borrow().state {
                State::Scalar(digits) => digits.int32().ok().and_then(|d| u8::try_from(d).ok()),
                _ => None,
            };
            let digits = digits.filter(|&digits| digits <= MOST_DIGITS);
            let improper = || Exception::error("improper value for precision");
            value::set_precision(digits.ok_or_else(improper)?);
        }
        Operation::Read => {
            cell(global).borrow_mut().state = State::Scalar(i32::from(value::precision()).into());
        }
        Operation::Unset if event.name.key.is_none() => install(frame),
        Operation::Unset | Operation::Array => {}
    }
    Ok(())
}
