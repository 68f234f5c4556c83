//! The parts of Tcl that have state of their own.

pub(crate) mod child;
pub(crate) mod coroutine;
pub(crate) mod object;
pub(crate) mod package;
pub(crate) mod trace;
