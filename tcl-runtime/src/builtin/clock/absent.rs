//! `clock add`, `clock format` and `clock scan` without the feature `clock`.

use crate::engine::Frame;
use crate::value::{Exception, Outcome, Value};

pub(super) use refuse as add;
pub(super) use refuse as format;
pub(super) use refuse as scan;

pub(super) fn refuse(_: &Frame, _: &[Value]) -> Outcome {
    let message = "dates need the \"clock\" feature of tcl-runtime";
    Err(Exception::error(message).with_code(["TCL", "UNSUPPORTED"]))
}
