//! Tcl 8.6, compiled to Rust by a macro.

mod budget;
mod code;
mod command;
mod commands;
mod evaluate;
mod exception;
mod frame;
mod identity;
mod layout;
mod limits;
mod math;
mod namespace;
mod procedure;
mod regex;
mod run;
mod value;
mod variable;
mod vm;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use value::Value;
