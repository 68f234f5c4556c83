//! Runs tcltest files here and in `tclsh`, and counts how many of the tests that it passes we pass.
//!
//! ```text
//! cargo run --release --example suite -- ?--failures? ?--details? ?--skip=PATTERNS? FOLDER ?NAME ...?
//! ```
//!
//! With no names it runs every `.test` file in the folder. `--failures` names the tests that fail
//! here, and `--details` shows what tcltest says of them. `--skip` takes glob patterns, separated by
//! spaces, for tests that neither shell is to run. Each file runs in a process and a scratch folder
//! of its own. What `tclsh` printed is kept in the system's temporary folder for next time.

#[path = "tclsh.rs"]
mod shell;

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

/// When this is set the program is the shell, as tests that start `[interpreter]` need it to be.
const AS_SHELL: &str = "TCL_SUITE_SHELL";
const TIME_LIMIT: Duration = Duration::from_secs(300);
const USAGE: &str = "usage: suite ?--failures? ?--details? ?--skip=PATTERNS? FOLDER ?NAME ...?";

/// Loads tcltest before the file does, to make it name the tests that pass.
const DRIVER: &str = "
    lassign $argv argv0 skipped; set argv {}; set argc 0
    package require tcltest 2
    tcltest::configure -verbose {pass body error} -testdir [file dirname $argv0]
    tcltest::configure -skip [split $skipped]; unset skipped
    namespace import ::tcltest::*
    source $argv0
    puts stdout {==== end of file}
";

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Verbosity {
    Counts,
    Failures,
    Details,
}

/// What a shell printed for one file.
struct Log(String);

impl Log {
    fn passed(&self) -> impl Iterator<Item = &str> {
        self.0.lines().filter_map(|line| line.split_once("++++ ")?.1.strip_suffix(" PASSED"))
    }

    fn is_complete(&self) -> bool {
        self.0.contains("==== end of file")
    }

    /// The tests that passed in `oracle` and not here. A name may be used more than once.
    fn misses<'o>(&self, oracle: &'o Log) -> Vec<&'o str> {
        let mut passes = HashMap::<&str, usize>::new();
        self.passed().for_each(|name| *passes.entry(name).or_default() += 1);
        let mut take = |name| passes.get_mut(name).filter(|left| **left > 0).map(|left| *left -= 1);
        oracle.passed().filter(|name| take(*name).is_none()).collect()
    }

    /// What tcltest said of a test that failed.
    fn complaint(&self, name: &str) -> Option<&str> {
        let rest = &self.0[self.0.find(&format!("==== {name} "))?..];
        Some(&rest[..rest.find(&format!("\n==== {name} FAILED"))?])
    }

    fn last_lines(&self) -> String {
        let lines: Vec<_> = self.0.lines().collect();
        lines[lines.len().saturating_sub(12)..].join("\n")
    }
}

fn main() -> Result<ExitCode> {
    if std::env::var_os(AS_SHELL).is_some() {
        return Ok(shell::main());
    }
    let (options, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word.starts_with("--"));
    let (mut verbosity, mut skipped) = (Verbosity::Counts, "");
    for option in &options {
        match option.as_str() {
            "--failures" => verbosity = Verbosity::Failures,
            "--details" => verbosity = Verbosity::Details,
            other => skipped = other.strip_prefix("--skip=").context(USAGE)?,
        }
    }
    let (folder, names) = words.split_first().context(USAGE)?;
    let (mut passed, mut total) = (0, 0);
    for file in files(folder, names)? {
        let (ours, theirs) = compare(&file, skipped, verbosity)?;
        (passed, total) = (passed + ours, total + theirs);
    }
    println!("{}", row("total", passed, total));
    Ok(ExitCode::SUCCESS)
}

fn files(folder: &str, names: &[String]) -> Result<Vec<PathBuf>> {
    let folder = fs::canonicalize(folder).with_context(|| format!("cannot read {folder}"))?;
    if !names.is_empty() {
        return Ok(names.iter().map(|name| folder.join(name).with_extension("test")).collect());
    }
    let all = fs::read_dir(folder)?.flatten().map(|entry| entry.path());
    let mut files: Vec<_> = all.filter(|file| file.extension() == Some("test".as_ref())).collect();
    files.sort();
    Ok(files)
}

/// Prints one file's row, and gives how many tests we pass of how many that `tclsh` does.
fn compare(file: &Path, skipped: &str, verbosity: Verbosity) -> Result<(usize, usize)> {
    let oracle = oracle(file, skipped)?;
    let ours = run(Command::new(std::env::current_exe()?).env(AS_SHELL, "1"), file, skipped)?;
    let (misses, total) = (ours.misses(&oracle), oracle.passed().count());
    let died = oracle.is_complete() && !ours.is_complete();
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let note = if died { "  died part-way" } else { "" };
    println!("{}{note}", row(&name, total - misses.len(), total));
    if verbosity == Verbosity::Failures && !misses.is_empty() {
        println!("    {}", misses.join(" "));
    }
    if verbosity == Verbosity::Details {
        for name in &misses {
            match ours.complaint(name) {
                Some(complaint) => println!("{complaint}\n"),
                None if died => {}
                None => println!("==== {name} was not run\n"),
            }
        }
    }
    if died && verbosity > Verbosity::Counts {
        println!("{}", ours.last_lines());
    }
    Ok((total - misses.len(), total))
}

fn row(name: &str, passed: usize, total: usize) -> String {
    let percent = if total == 0 { 100.0 } else { 100.0 * passed as f64 / total as f64 };
    format!("{name:<16}{passed:>6} of {total:>5}  {percent:>5.1}%")
}

fn oracle(file: &Path, skipped: &str) -> Result<Log> {
    let mut hasher = DefaultHasher::new();
    let text = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    (text, DRIVER, skipped).hash(&mut hasher);
    let cache = std::env::temp_dir().join("tcl-suite");
    let entry = cache.join(format!("{:016x}.log", hasher.finish()));
    if let Ok(text) = fs::read_to_string(&entry) {
        return Ok(Log(text));
    }
    let log = run(&mut Command::new("tclsh"), file, skipped).context("cannot run tclsh")?;
    if log.is_complete() {
        fs::create_dir_all(cache)?;
        fs::write(entry, &log.0)?;
    }
    Ok(log)
}

fn run(shell: &mut Command, file: &Path, skipped: &str) -> Result<Log> {
    let scratch = tempfile::tempdir()?;
    let [driver, log, work] = ["driver.tcl", "log", "work"].map(|name| scratch.path().join(name));
    fs::write(&driver, DRIVER)?;
    fs::create_dir(&work)?;
    let output = File::create(&log)?;
    shell.arg(driver).arg(file).arg(skipped).current_dir(work).stdin(Stdio::null());
    let mut child = shell.stdout(output.try_clone()?).stderr(output).spawn()?;
    let start = Instant::now();
    while child.try_wait()?.is_none() {
        if start.elapsed() > TIME_LIMIT {
            child.kill()?;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    Ok(Log(String::from_utf8_lossy(&fs::read(log)?).into_owned()))
}
