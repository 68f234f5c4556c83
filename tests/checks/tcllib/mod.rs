//! The checker on real code: each error that it gives in Debian's tcllib is one that tclsh raises.

use crate::case::{cases, predicts};
use crate::tclsh;
use std::fs;
use std::path::{Path, PathBuf};
use tcl_syntax::check::{Severity, check};
use tcl_syntax::source;

const ROOT: &str = "/usr/share/tcltk/tcllib1.21";
const FAULTS: &str = include_str!("faults.tcl");

fn collect(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).expect("tcllib is installed") {
        let path = entry.unwrap().path();
        if path.is_dir() {
            collect(&path, files);
        } else if path.extension().is_some_and(|extension| extension == "tcl") {
            files.push(path);
        }
    }
}

/// Runs `script` in tclsh, and checks that it fails with `message` in a command that holds `word`.
fn confirm(place: &str, script: &str, message: &str, word: &str) {
    let prelude = FAULTS.split("\n#: ").next().unwrap();
    let printed = tclsh::output(&format!(
        "set root {ROOT}\n{prelude}
         set status [expr {{[catch {{{script}}} result] == 1 ? {{error}} : {{ok}}}}]
         puts \"$status [string map {{\\n \\\\n}} $result]\\n$::errorInfo\""
    ));
    let (outcome, trace) = printed.split_once('\n').unwrap();
    assert!(predicts(message, outcome), "{place}\n  checker: {message}\n  tclsh: {printed}");
    assert!(trace.contains(word.lines().next().unwrap()), "{place}: no `{word}` in {trace}");
}

#[test]
#[ignore = "needs tclsh and tcllib"]
fn each_error_in_tcllib_is_raised_by_tclsh() {
    let mut files = Vec::new();
    collect(Path::new(ROOT), &mut files);
    files.sort();
    assert_eq!(files.len(), 677);

    let (mut unseen, mut warnings) = (cases(FAULTS), Vec::new());
    for file in &files {
        // A few are Latin-1, and the checks do not depend on which letters they hold.
        let text = source::normalise(&String::from_utf8_lossy(&fs::read(file).unwrap()));
        for finding in check(&text, &[]) {
            let line = text[..finding.at.start].matches('\n').count() + 1;
            let place = format!("{}:{line}", file.strip_prefix(ROOT).unwrap().display());
            if finding.severity == Severity::Warning {
                warnings.push(format!("{place}: {}", finding.message));
                continue;
            }
            let known = unseen.iter().position(|case| case.name == place);
            let case = unseen.remove(known.unwrap_or_else(|| panic!("{place}: {finding:#?}")));
            confirm(&place, case.script, &finding.message, finding.at.of(&text));
        }
    }
    let missed: Vec<_> = unseen.iter().map(|case| case.name).collect();
    assert!(missed.is_empty(), "no longer found: {missed:?}");
    let typo = "oometa/oometa.tcl:160: invalid command name \"forearch\"";
    assert!(warnings.iter().any(|it| it == typo), "{warnings:#?}");
    // A check that turns to noise shows here.
    assert!(warnings.len() < 70, "{warnings:#?}");
}
