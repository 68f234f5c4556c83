//! What a script adds to a build, beside a clean debug build of `syn`.
//!
//! The script is made of the core programs, over and over under new names. A rebuild follows an
//! edit of its first line, without incremental compilation, so all of it is compiled again.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::measure::{median, sample};
use crate::programs::CORE;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const ROUNDS: usize = 3;

pub fn report() -> Result<()> {
    let syn = package("syn", "syn = \"2\"", "fn main() {}")?;
    let user = package(
        "user",
        &format!("tcl-runtime = {{ path = {:?} }}", Path::new(ROOT).join("tcl-runtime")),
        "fn main() { tcl_runtime::include_tcl!(\"script.tcl\").run().unwrap(); }",
    )?;
    let clean = || cargo(&syn, &["clean"]).and_then(|_| cargo(&syn, &["build"]));
    let yardstick = median((0..ROUNDS).map(|_| clean()).collect::<Result<Vec<f64>>>()?);
    println!("\nA clean debug build of `syn`: {yardstick:.1} s\n");
    println!("| Profile | 1,000 lines, s | Over `syn` | 10,000 lines, s | Over 1,000 lines |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for profile in ["dev", "release"] {
        let rebuild = |lines: usize, edit: usize| {
            fs::write(user.join("script.tcl"), format!("set edit {edit}\n{}", script(lines)?))?;
            cargo(&user, &["build", "--profile", profile])
        };
        rebuild(0, 0)?;
        let small = median((0..ROUNDS).map(|it| rebuild(1000, it)).collect::<Result<Vec<f64>>>()?);
        let large = rebuild(10_000, 0)?;
        let (over_syn, growth) = (small / yardstick, large / small);
        println!("| {profile} | {small:.1} | {over_syn:.1} | {large:.1} | {growth:.1} |");
    }
    Ok(())
}

/// Whole programs, until there are at least this many lines.
fn script(lines: usize) -> Result<String> {
    let mut script = String::new();
    for (copy, program) in CORE.iter().cycle().enumerate() {
        if script.lines().count() >= lines {
            break;
        }
        let text = fs::read_to_string(program.path("tcl"))?;
        script += &text.split_inclusive(is_separator).map(rename(&text, copy)).collect::<String>();
    }
    Ok(script)
}

fn is_separator(letter: char) -> bool {
    !letter.is_alphanumeric()
}

/// Numbers each word that is the name of one of the program's procs.
fn rename(program: &str, copy: usize) -> impl Fn(&str) -> String {
    let name = |line: &str| Some(line.trim().strip_prefix("proc ")?.split(' ').next()?.to_owned());
    let names: Vec<String> = program.lines().filter_map(name).collect();
    move |piece: &str| {
        let (word, separator) = piece.split_at(piece.trim_end_matches(is_separator).len());
        match names.iter().any(|name| name == word) {
            true => format!("{word}{copy}{separator}"),
            false => piece.to_owned(),
        }
    }
}

/// Writes a package outside the workspace, with the workspace's versions of its dependencies.
fn package(name: &str, dependency: &str, main: &str) -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-cost").join(name);
    fs::create_dir_all(folder.join("src"))?;
    let head = format!("[package]\nname = \"with-{name}\"\nedition = \"2024\"\n[workspace]");
    fs::write(folder.join("Cargo.toml"), format!("{head}\n[dependencies]\n{dependency}\n"))?;
    fs::write(folder.join("src/main.rs"), main)?;
    fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock"))?;
    Ok(folder)
}

/// How many seconds a cargo command takes.
fn cargo(folder: &Path, args: &[&str]) -> Result<f64> {
    let mut command = Command::new(env!("CARGO"));
    command.args(args).args(["--quiet", "--offline"]).current_dir(folder);
    command.env("CARGO_TARGET_DIR", folder.join("target")).env("CARGO_INCREMENTAL", "0");
    Ok(sample(&mut command)?.seconds)
}
