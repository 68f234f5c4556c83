//! `zlib` without the feature `zlib`.

use crate::engine::command::Builtin;
use crate::value::{Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] =
    &[Builtin::pure("zlib", refuse), Builtin::pure("zlib::pkgconfig", refuse)];

fn refuse(_: &[Value]) -> Outcome {
    let error = error!("compression needs the \"zlib\" feature of tcl-runtime");
    Err(error.with_code(["TCL", "UNSUPPORTED", "zlib"]))
}
