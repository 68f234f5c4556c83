//! Regular expressions.

use std::ops::Range;

use tcl_syntax::glob::Case;

use crate::exception::{Exception, Outcome};
use crate::value::Value;

/// Whether `pattern` matches anywhere in `text`.
pub(crate) fn is_match(pattern: &Value, text: &Value, case: Case) -> Outcome<bool> {
    Ok(captures(pattern, text, case)?.is_some())
}

/// The characters of the first match and of each group that took part in it.
pub(crate) fn captures(
    _pattern: &Value,
    _text: &Value,
    _case: Case,
) -> Outcome<Option<Vec<Option<Range<usize>>>>> {
    let message = "regular expressions need the \"regex\" feature of tcl-runtime";
    Err(Exception::error(message).with_code(["TCL", "UNSUPPORTED"]))
}
