//! The Tcl front end: text to tree to lowered form.
//!
//! Tcl is parsed both when compiling and when running (`uplevel $body`), and both use this crate.
//! It is an internal part of `tcl-runtime` and has no stable interface of its own.

#[cfg(feature = "check")]
pub mod check;
pub mod encoding;
pub mod glob;
pub mod index;
pub mod level;
pub mod list;
pub mod literal;
pub mod lower;
pub mod name;
pub mod number;
pub mod package;
pub mod parameters;
pub mod parse;
pub mod signature;
pub mod source;
pub mod stack;
pub mod tree;
pub mod uses;
pub mod visit;
