//! Names, frames and running code.
//!
//! These modules use each other in a circle, because Tcl does: a read fires a trace, which runs a
//! script, which calls a command, which is found in a namespace, which holds variables.

pub(crate) mod code;
pub(crate) mod command;
pub(crate) mod evaluate;
pub(crate) mod frame;
pub(crate) mod hooks;
pub(crate) mod identity;
pub(crate) mod layout;
pub(crate) mod namespace;
pub(crate) mod pin;
pub(crate) mod procedure;
pub(crate) mod run;
pub(crate) mod tracking;
pub(crate) mod variable;
pub(crate) mod vm;

pub(crate) use frame::Frame;
pub(crate) use pin::Pin;
pub(crate) use vm::Vm;
