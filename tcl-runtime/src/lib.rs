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
//! | hand a script a Rust object | [`object`], [`Handle`] |
//! | keep a Tcl command to call later | [`Callback`] |
//! | get a Rust error back from a script | [`Error::external`] |
//! | load a user's script | [`Interp::parse`] |
//! | await in a command | [`Interp::register_async`], [`Interp::run_async`] |
//! | convert values | [`Value`], [`ToValue`], [`FromValue`] |
//!
//! The default features `clock`, `coroutines`, `encodings` and `regex` hold the commands that need
//! larger dependencies. The feature `serde` maps structs to dicts, and `check` adds `Interp::check`,
//! which finds mistakes in text that arrives at run time.

mod api;
mod builtin;
mod engine;
mod facility;
mod limit;
mod system;
mod text;
mod value;

#[doc(hidden)]
#[path = "api/private.rs"]
pub mod __private;

#[cfg(feature = "check")]
pub use api::Diagnostic;
pub use api::error::{Error, ErrorKind, Result};
pub use api::interp::Interp;
pub use api::macros::{include_tcl, include_tcl_procs, tcl, tcl_procs};
pub use api::object::object;
pub use api::script::Script;
#[cfg(feature = "serde")]
pub use api::serde;
pub use api::{
    Access, Arguments, AsyncHandler, Callback, Caller, CancelHandle, FromValue, Handle, Handler,
    IntoValue, Object, Optional, OutputBuffer, Rest, Scope, ToValue, Trace, Variable,
};
pub use engine::variable::Operation;
pub use tcl_syntax::level::Level;
pub use value::Value;
