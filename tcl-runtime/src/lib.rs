//! Tcl 8.6, compiled to Rust by a macro.
//!
//! Write Tcl inside [`tcl!`]. Mistakes that are certain to fail become compile errors, and the rest
//! runs as native code with tclsh's meaning. Tcl need not be installed.
//!
//! ```
//! use tcl_runtime::{Interp, tcl};
//!
//! fn main() -> tcl_runtime::Result<()> {
//!     let start = 21;
//!     let mut interp = Interp::new();
//!     let value = interp.run(tcl! {
//!         #![with(start)]
//!         proc double name {
//!             upvar 1 $name v
//!             set v [expr {$v * 2}]
//!         }
//!         double start
//!     })?;
//!     assert_eq!(value.get::<i64>()?, 42);
//!     Ok(())
//! }
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | compile a script | [`tcl!`], [`include_tcl!`] |
//! | call procs as Rust functions | [`tcl_procs!`], [`include_tcl_procs!`] |
//! | run scripts, use their variables and limit them | [`Interp`] |
//! | call Rust from Tcl | [`Interp::register`], [`Caller`] |
//! | convert values | [`Value`], [`ToValue`], [`FromValue`] |
//!
//! The default features `clock`, `coroutines`, `encodings` and `regex` hold the commands that need
//! larger dependencies. The feature `serde` maps structs to dicts.

// First, so that rustdoc lists `Interp::new` and `run` before the other methods.
mod interp;

mod budget;
mod channel;
mod child;
mod code;
mod command;
mod commands;
mod coroutine;
mod cursor;
mod effort;
mod embed;
mod encoding;
mod error;
mod evaluate;
mod event;
mod exception;
mod frame;
mod glob;
mod identity;
mod layout;
mod limits;
mod macros;
mod math;
mod namespace;
mod object;
mod package;
mod procedure;
#[cfg_attr(not(feature = "regex"), path = "regex/absent.rs")]
mod regex;
mod run;
mod script;
mod system;
mod trace;
mod tracking;
mod unicode;
mod value;
mod variable;
mod vm;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "serde")]
pub use embed::serde;
pub use embed::{
    Access, Arguments, Caller, CancelHandle, FromValue, Handler, Optional, OutputBuffer, Rest,
    Scope, ToValue, Trace, Variable,
};
pub use error::{Error, ErrorKind, Result};
pub use interp::Interp;
pub use macros::{include_tcl, include_tcl_procs, tcl, tcl_procs};
pub use script::Script;
pub use tcl_syntax::level::Level;
pub use value::Value;
pub use variable::Operation;
