//! Tcl 8.6, compiled to Rust by a macro.

mod exception;
mod limits;
mod math;
mod value;

pub use value::Value;
