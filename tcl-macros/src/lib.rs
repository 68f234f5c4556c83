//! The macros of `tcl-runtime`, which re-exports and documents them.

mod emit;
mod input;
mod source;
