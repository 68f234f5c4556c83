//! `clock add`, `clock format` and `clock scan` without the feature `clock`.

use crate::exception::{Exception, Outcome};
use crate::frame::Frame;
use crate::value::Value;

pub(super) use {refuse as add, refuse as format, refuse as scan};

pub(super) fn refuse(_: &Frame, _: &[Value]) -> Outcome {
    let message = "dates need the \"clock\" feature of tcl-runtime";
    Err(Exception::error(message).with_code(["TCL", "UNSUPPORTED"]))
}
