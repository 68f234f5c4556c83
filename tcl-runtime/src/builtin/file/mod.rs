//! `file`, whose subcommands work on names, ask about files, or change them; and `glob`.

mod attributes;
mod change;
mod glob;
mod name;
mod query;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::system::files::{self, Stamp, Status, Target};
use crate::system::path::Right;
use crate::value::{Outcome, Value};
use change::Operation;

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("file atime", |frame, args| query::time(frame, args, Stamp::Access)).unsafe_(),
    Builtin::framed("file attributes", attributes::attributes).unsafe_(),
    Builtin::framed("file copy", |frame, args| Operation::Copy.run(frame, args)).unsafe_(),
    Builtin::framed("file delete", change::delete).unsafe_(),
    Builtin::framed("file dirname", name::dirname),
    Builtin::framed("file executable", |frame, args| query::allows(frame, args, Right::Execute))
        .unsafe_(),
    Builtin::framed("file exists", |frame, args| query::is(frame, args, |_| true)).unsafe_(),
    Builtin::pure("file extension", name::extension),
    Builtin::framed("file isdirectory", |frame, args| query::is(frame, args, Status::is_folder))
        .unsafe_(),
    Builtin::framed("file isfile", |frame, args| query::is(frame, args, Status::is_file)).unsafe_(),
    Builtin::pure("file join", name::join),
    Builtin::framed("file link", change::link).unsafe_(),
    Builtin::framed("file lstat", query::lstat).unsafe_(),
    Builtin::framed("file mkdir", change::mkdir).unsafe_(),
    Builtin::framed("file mtime", |frame, args| query::time(frame, args, Stamp::Change)).unsafe_(),
    Builtin::framed("file nativename", name::native).unsafe_(),
    Builtin::framed("file normalize", name::normalize).unsafe_(),
    Builtin::framed("file owned", query::owned).unsafe_(),
    Builtin::pure("file pathtype", name::path_type),
    Builtin::framed("file readable", |frame, args| query::allows(frame, args, Right::Read))
        .unsafe_(),
    Builtin::framed("file readlink", query::read_link).unsafe_(),
    Builtin::framed("file rename", |frame, args| Operation::Rename.run(frame, args)).unsafe_(),
    Builtin::pure("file rootname", name::root),
    Builtin::pure("file separator", name::separator),
    Builtin::framed("file size", query::size).unsafe_(),
    Builtin::pure("file split", name::split),
    Builtin::framed("file stat", query::stat).unsafe_(),
    Builtin::framed("file system", name::system),
    Builtin::framed("file tail", name::tail),
    Builtin::framed("file tempfile", change::tempfile).unsafe_(),
    Builtin::framed("file type", query::file_type).unsafe_(),
    Builtin::pure("file volumes", name::volumes).unsafe_(),
    Builtin::framed("file writable", |frame, args| query::allows(frame, args, Right::Write))
        .unsafe_(),
    Builtin::framed("glob", glob::glob).unsafe_(),
];

/// The file to make or change.
fn locate(frame: &Frame, name: &Value) -> Outcome<Target> {
    files::locate(frame.vm(), &name.try_text()?)
}

/// The file to read or ask about.
fn find(frame: &Frame, name: &Value) -> Outcome<Target> {
    files::find(frame.vm(), &name.try_text()?)
}
