//! The macros of `tcl-runtime`, which re-exports and documents them.

mod input;
mod source;
