//! Checks `.tcl` files as the macros would, without compiling them, and counts the findings.
//!
//! ```text
//! cargo run --example check -- [--packages FOLDER]... FILE-OR-FOLDER...
//! ```
//!
//! With `--packages`, the files of each folder are checked as one program, with the packages from
//! there that they seem to require in sight.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};
use tcl_syntax::check::{File, Finding, Input, Severity, check_program};
use tcl_syntax::source;

struct Script {
    folder: String,
    name: String,
    text: String,
    provides: Vec<String>,
    requires: Vec<String>,
}

fn main() -> io::Result<ExitCode> {
    let (mut scripts, mut library, mut args) = (Vec::new(), Vec::new(), env::args_os().skip(1));
    while let Some(arg) = args.next() {
        match if arg == "--packages" { args.next() } else { None } {
            Some(folder) => collect(folder.into(), &mut library)?,
            None => collect(arg.into(), &mut scripts)?,
        }
    }
    if scripts.is_empty() {
        eprintln!("usage: check [--packages FOLDER]... FILE-OR-FOLDER...");
        return Ok(ExitCode::from(2));
    }

    let mut counts = BTreeMap::<_, usize>::new();
    scripts.sort_by(|left, right| left.folder.cmp(&right.folder));
    for program in
        scripts.chunk_by(|left, right| !library.is_empty() && left.folder == right.folder)
    {
        // Any file of a folder may be the first to run, so none is the main script.
        let main = (program.len() > 1).then_some(File { name: "", text: "", is_dependency: false });
        let all = program
            .iter()
            .map(|it| (it, false))
            .chain(needed(program, &library).map(|it| (it, true)));
        let files =
            all.map(|(it, is_dependency)| File { name: &it.name, text: &it.text, is_dependency });
        let files: Vec<_> = main.into_iter().chain(files).collect();
        for finding in check_program(&Input { files: &files, ..Input::default() }) {
            println!("{}: {}\n", label(&finding), finding.render(&files));
            *counts.entry((label(&finding), finding.check.name())).or_default() += 1;
        }
    }

    let total = |wanted| counts.iter().filter(|(key, _)| key.0 == wanted).map(|(_, n)| n).sum();
    let (errors, warnings): (usize, usize) = (total("error"), total("warning"));
    println!("files: {}, errors: {errors}, warnings: {warnings}", scripts.len());
    for ((severity, name), count) in &counts {
        println!("{count:6} {severity}[{name}]");
    }
    Ok(if errors == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Adds `path` if it is a file, or every `.tcl` file below it if it is a folder.
fn collect(path: PathBuf, scripts: &mut Vec<Script>) -> io::Result<()> {
    if !path.is_dir() {
        let bytes = fs::read(&path).map_err(|error| about(&path, error))?;
        // Older files are often Latin-1, and the checks do not depend on which letters they hold.
        let text = source::decode(&bytes).unwrap_or_else(|_| {
            source::normalise(&bytes.iter().copied().map(char::from).collect::<String>())
        });
        let (provides, requires) =
            (packages(&text, "package provide"), packages(&text, "package require"));
        let folder = path.parent().unwrap_or(&path).display().to_string();
        scripts.push(Script { name: path.display().to_string(), folder, text, provides, requires });
        return Ok(());
    }
    let entries: io::Result<Vec<_>> = fs::read_dir(&path).and_then(Iterator::collect);
    let mut entries = entries.map_err(|error| about(&path, error))?;
    entries.sort_by_key(fs::DirEntry::path);
    for entry in entries {
        if entry.file_type()?.is_dir() || entry.path().extension().is_some_and(|end| end == "tcl") {
            collect(entry.path(), scripts)?;
        }
    }
    Ok(())
}

/// The word that follows `command` on each line that is no comment.
fn packages(text: &str, command: &str) -> Vec<String> {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let rests = lines.filter_map(|line| Some(line.split_once(command)?.1));
    let names = rests.filter_map(|rest| {
        rest.split([' ', '\t', ']', '}']).find(|it| !matches!(*it, "" | "-exact"))
    });
    names.filter(|name| *name != "Tcl").map(str::to_owned).collect()
}

/// The files that provide what `program` requires, those beside them that they name, and so on.
fn needed<'l>(program: &[Script], library: &'l [Script]) -> impl Iterator<Item = &'l Script> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(program));
    let others = || library.iter().enumerate().filter(|(_, it)| it.folder != program[0].folder);
    while let Some(user) = pending.pop() {
        for (number, other) in others() {
            let is_named = || {
                other.folder == user.folder
                    && user.text.contains(other.name[other.folder.len()..].trim_start_matches('/'))
            };
            let is_needed =
                other.provides.iter().any(|it| user.requires.contains(it)) || is_named();
            if is_needed && !other.name.ends_with("pkgIndex.tcl") && found.insert(number) {
                pending.push(other);
            }
        }
    }
    found.into_iter().map(|number| &library[number])
}

fn about(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

fn label(finding: &Finding) -> &'static str {
    match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}
