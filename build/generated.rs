//! The generated programs that `tests/generated` runs compiled: those of `TCL_SEEDS`.

#[path = "../tests/generated/program/mod.rs"]
mod program;

/// An array of seeds, each with a function that gives its script.
pub fn programs() -> String {
    let seeds = crate::setting("TCL_SEEDS").unwrap_or_else(|| "0..300".into());
    let entry = |seed| {
        format!("({seed}, || tcl_runtime::tcl!(#![allow(all)] {:?})),\n", program::program(seed))
    };
    format!("[\n{}]", program::seeds(&seeds).map(entry).collect::<String>())
}
