//! Checks `.tcl` files as the macros would, without compiling them, and counts the findings.
//!
//! ```text
//! cargo run --example check -- FILE-OR-FOLDER...
//! ```

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};
use tcl_syntax::check::{Finding, Severity, check};
use tcl_syntax::source;

fn main() -> io::Result<ExitCode> {
    let mut files = Vec::new();
    for path in env::args_os().skip(1) {
        collect(path.into(), &mut files)?;
    }
    if files.is_empty() {
        eprintln!("usage: check FILE-OR-FOLDER...");
        return Ok(ExitCode::from(2));
    }
    files.sort();

    let mut counts = BTreeMap::<_, usize>::new();
    for file in &files {
        let bytes = fs::read(file).map_err(|error| about(file, error))?;
        // Older files are often Latin-1, and the checks do not depend on which letters they hold.
        let text = source::decode(&bytes).unwrap_or_else(|_| {
            source::normalise(&bytes.iter().copied().map(char::from).collect::<String>())
        });
        for finding in check(&text, &[]) {
            show(file, &text, &finding);
            *counts.entry((label(&finding), finding.check.name())).or_default() += 1;
        }
    }

    let total = |wanted| counts.iter().filter(|(key, _)| key.0 == wanted).map(|(_, n)| n).sum();
    let (errors, warnings): (usize, usize) = (total("error"), total("warning"));
    println!("files: {}, errors: {errors}, warnings: {warnings}", files.len());
    for ((severity, name), count) in &counts {
        println!("{count:6} {severity}[{name}]");
    }
    Ok(if errors == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Adds `path` if it is a file, or every `.tcl` file below it if it is a folder.
fn collect(path: PathBuf, files: &mut Vec<PathBuf>) -> io::Result<()> {
    if !path.is_dir() {
        files.push(path);
        return Ok(());
    }
    for entry in fs::read_dir(&path).map_err(|error| about(&path, error))? {
        let entry = entry?;
        if entry.file_type()?.is_dir() || entry.path().extension().is_some_and(|end| end == "tcl") {
            collect(entry.path(), files)?;
        }
    }
    Ok(())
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

fn show(file: &Path, text: &str, finding: &Finding) {
    let place = |offset: usize| {
        let before = &text[..offset];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("{}:{}:{column}", file.display(), before.matches('\n').count() + 1)
    };
    let Finding { check, message, at, reason, notes, help, .. } = finding;
    println!("{}: {}[{}]: {message}", place(at.start), label(finding), check.name());
    println!("    {reason}");
    for note in notes {
        println!("    {}: {}", place(note.at.start), note.text);
    }
    println!("    help: {help}");
}
