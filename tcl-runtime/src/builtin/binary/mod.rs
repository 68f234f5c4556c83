//! `binary`.
//!
//! Binary data is a string whose characters are below 256. Of any other character only the low
//! eight bits count.

mod decode;
mod encode;
mod field;
mod format;
mod scan;

use crate::engine::command::Builtin;

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("binary decode base64", decode::base64),
    Builtin::pure("binary decode hex", decode::hex),
    Builtin::pure("binary decode uuencode", decode::uuencode),
    Builtin::pure("binary encode base64", encode::base64),
    Builtin::pure("binary encode hex", encode::hex),
    Builtin::pure("binary encode uuencode", encode::uuencode),
    Builtin::pure("binary format", format::format),
    Builtin::framed("binary scan", scan::scan),
];
