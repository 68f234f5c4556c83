//! Lists the cases that need nothing of the system, and takes the first example from the README.

#[allow(dead_code, reason = "the names of tests are not needed here")]
#[path = "../../build/case.rs"]
mod case;

use std::path::Path;
use std::{env, fs};

/// The files of `tests/cases` that are both compiled and evaluated.
const COMPILED: &str = "frames wide";
/// Those that are only evaluated.
const EVALUATED: &str = "array binary dict ensemble expr format list objects regexp scan \
    string subst trace";

fn main() {
    // Rust's library names a few functions that an old wasi-libc lacks. `run.mjs` makes them fail.
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "wasi") {
        println!("cargo::rustc-link-arg=--import-undefined");
    }
    let mut rows = String::new();
    for name in COMPILED.split(' ').chain(EVALUATED.split(' ')) {
        for case::Case { line, script, outcome, .. } in
            case::cases(&read(&format!("tests/cases/{name}.tcl")))
        {
            let compiled = match COMPILED.split(' ').any(|it| it == name) {
                true => format!("Some(|| tcl_runtime::tcl!(#![allow(all)] {script:?}))"),
                false => "None".into(),
            };
            rows += &format!("(\"{name}.tcl:{line}\", {compiled}, {script:?}, {outcome:?}),\n");
        }
    }
    write("cases.rs", &format!("&[\n{rows}]"));
    let readme = read("README.md");
    let example = readme.split("```rust\n").nth(1).and_then(|rest| rest.split("```").next());
    write("readme.rs", example.expect("the README has an example"));
}

fn read(name: &str) -> String {
    println!("cargo::rerun-if-changed=../../{name}");
    fs::read_to_string(format!("../../{name}")).expect(name).replace("\r\n", "\n")
}

fn write(name: &str, rust: &str) {
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join(name), rust).expect("OUT_DIR is writable");
}
