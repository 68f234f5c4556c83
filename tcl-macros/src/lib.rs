//! The macros of `tcl-runtime`, which re-exports and documents them.
//!
//! Each one is the same pipeline:
//!
//! 1. `input` reads the attributes, `source` recovers the script's text, and `screen` admits it.
//! 2. `program` finds the other files that go into the binary, if an attribute names folders.
//! 3. `report` checks the Tcl, and turns what it finds into diagnostics.
//! 4. `emit` writes each file of Tcl as Rust.
//!
//! `script` runs the last three steps, and `procs` adds a function for each public proc.

mod emit;
mod input;
mod object;
mod procs;
mod program;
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

/// This macro is defined in `tcl-macros`. Use it through `tcl-runtime`.
#[proc_macro_attribute]
pub fn object(arguments: TokenStream, item: TokenStream) -> TokenStream {
    object::expand(arguments.into(), item.into()).into()
}
