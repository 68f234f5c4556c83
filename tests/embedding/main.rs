//! The library as a Rust programmer uses it.

mod awaiting;
mod callbacks;
mod commands;
mod conversions;
mod errors;
mod examples;
mod external;
mod files;
#[path = "../edition2021/forms.rs"]
mod forms;
mod handles;
mod levels;
mod limits;
mod objects;
mod output;
mod outside;
mod procs;
mod round_trip;
mod stacks;
mod structs;
mod tags;
mod text;
mod variables;

use tcl_runtime::Result;

/// The message of something that must fail.
#[track_caller]
fn message<T: std::fmt::Debug>(result: Result<T>) -> String {
    result.unwrap_err().to_string()
}
