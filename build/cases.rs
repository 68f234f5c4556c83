//! Two tests for each case in `tests/cases`: `FILE::compiled::CASE` and `FILE::evaluated::CASE`.
//!
//! `TCL_CASES=list,dict` compiles only those files, and `TCL_CASES=none` none. All are evaluated.

#[path = "case.rs"]
mod case;

use std::fs;

use case::{Case, cases, identifier};

/// The Rust that `tests/behaviour` includes.
pub fn tests() -> String {
    let files = crate::scripts("tests/cases");
    let chosen = crate::setting("TCL_CASES");
    let chosen: Option<Vec<&str>> = chosen.as_deref().map(|names| names.split(',').collect());
    for name in chosen.iter().flatten().filter(|name| **name != "none") {
        assert!(files.iter().any(|file| file.0 == *name), "TCL_CASES: no tests/cases/{name}.tcl");
    }
    let mut rust = String::new();
    for (name, path) in &files {
        let is_compiled = chosen.as_ref().is_none_or(|chosen| chosen.contains(&name.as_str()));
        let (mut compiled, mut evaluated) = (String::new(), String::new());
        let text = fs::read_to_string(path).expect("a case file is UTF-8");
        for Case { identifier, line, script, outcome, attributes } in cases(&text) {
            let test = |run: &str, script: String| {
                let place = format!("{}:{line}", path.display());
                format!(
                    "#[test] {attributes} fn r#{identifier}() {{ crate::{run}({place:?}, {script}, {outcome:?}) }}\n"
                )
            };
            evaluated += &test("evaluated", format!("{script:?}"));
            if is_compiled {
                compiled +=
                    &test("compiled", format!("tcl_runtime::tcl!(#![allow(all)] {script:?})"));
            }
        }
        rust += &format!(
            "mod r#{} {{\nmod compiled {{\n{compiled}}}\nmod evaluated {{\n{evaluated}}}\n}}\n",
            identifier(name)
        );
    }
    rust
}
