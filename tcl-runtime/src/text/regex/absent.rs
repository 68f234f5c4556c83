//! What stands in for regular expressions without the feature `regex`.

use std::ops::Range;

use tcl_syntax::glob::Case;

use crate::value::{Exception, Outcome, Value};

pub(crate) fn is_match(_: &Value, _: &Value, _: Case) -> Outcome<bool> {
    Err(unavailable())
}

pub(crate) fn tester(_: &Value, _: Case) -> Outcome<fn(&Value) -> Outcome<bool>> {
    Err(unavailable())
}

pub(crate) fn forget_recent() {}

pub(crate) fn captures(
    _: &Value,
    _: &Value,
    _: Case,
) -> Outcome<Option<Vec<Option<Range<usize>>>>> {
    Err(unavailable())
}

pub(crate) fn unavailable() -> Exception {
    let message = "regular expressions need the \"regex\" feature of tcl-runtime";
    Exception::error(message).with_code(["TCL", "UNSUPPORTED"])
}
