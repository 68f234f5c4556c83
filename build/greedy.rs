//! The greedy scripts that `tests/limits` runs compiled: those of `TCL_GREEDY_COMPILED`.

#[path = "../tests/limits/greedy/grammar.rs"]
mod grammar;

/// An array of seeds, each with a function that gives its script.
pub fn scripts() -> String {
    let count = crate::setting("TCL_GREEDY_COMPILED").map_or(30, |it| it.parse().expect("a count"));
    let entry = |seed| {
        let script = grammar::script(seed, None);
        format!("({seed}, || tcl_runtime::tcl!(#![allow(all)] {script:?})),\n")
    };
    format!("[\n{}]", (0..count).map(entry).collect::<String>())
}
