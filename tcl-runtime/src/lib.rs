//! Tcl 8.6, compiled to Rust by a macro.
