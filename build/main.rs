//! Writes the macro invocations that tests and benchmarks need, so that adding a case or a program
//! takes no Rust.

mod cases;
mod generated;
mod greedy;

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    write("cases.rs", &cases::tests());
    write("generated.rs", &generated::programs());
    write("greedy.rs", &greedy::scripts());
}

fn write(name: &str, rust: &str) {
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(folder.join(name), rust).expect("OUT_DIR is writable");
}

/// An environment variable that changes what is written.
fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

/// The `.tcl` files of a folder, in order, each with its name.
fn scripts(folder: &str) -> Vec<(String, PathBuf)> {
    println!("cargo::rerun-if-changed={folder}");
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder}: {error}"));
    let name = |path: &Path| Some(path.file_name()?.to_str()?.strip_suffix(".tcl")?.to_owned());
    let paths = entries.map(|entry| entry.expect("the folder is readable").path());
    let mut scripts: Vec<_> = paths.filter_map(|path| Some((name(&path)?, path))).collect();
    scripts.sort();
    scripts
}
