//! The macros of `tcl-runtime`, which re-exports and documents them.
//!
//! Each one is the same pipeline:
//!
//! 1. `input` reads the attributes, `source` recovers the script's text, and `screen` admits it.
//! 2. `report` checks the script, and turns what it finds into diagnostics.
//! 3. `emit` writes the script as Rust.
//!
//! `script` runs the last two steps, and `procs` adds a function for each public proc.

mod emit;
mod input;
mod procs;
mod report;
mod screen;
mod script;
mod source;
#[cfg(test)]
mod tests;

use input::Input;
use proc_macro::TokenStream;

/// This macro is defined in `tcl-macros`. Use it through `tcl-runtime`.
#[proc_macro]
pub fn tcl(input: TokenStream) -> TokenStream {
    script::expand(Input::inline(input.into())).into()
}

/// This macro is defined in `tcl-macros`. Use it through `tcl-runtime`.
#[proc_macro]
pub fn include_tcl(input: TokenStream) -> TokenStream {
    script::expand(Input::included(input.into())).into()
}

/// This macro is defined in `tcl-macros`. Use it through `tcl-runtime`.
#[proc_macro]
pub fn tcl_procs(input: TokenStream) -> TokenStream {
    procs::expand(Input::inline(input.into())).into()
}

/// This macro is defined in `tcl-macros`. Use it through `tcl-runtime`.
#[proc_macro]
pub fn include_tcl_procs(input: TokenStream) -> TokenStream {
    procs::expand(Input::included(input.into())).into()
}
