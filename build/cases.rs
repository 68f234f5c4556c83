//! Two tests for each case in `tests/cases`: `FILE::compiled::CASE` and `FILE::evaluated::CASE`.
//!
//! `TCL_CASES=list,dict` compiles only those files, and `TCL_CASES=none` none. All are evaluated.
//!
//! A line `# Needs WHAT.` marks the tests of the cases after it as ignored, and a line
//! `# Only on Unix.` leaves them out elsewhere.

use std::collections::HashSet;
use std::fs;

/// A `#: name` line, a script and a `#=> outcome` line.
struct Case {
    identifier: String,
    line: usize,
    script: String,
    outcome: String,
    /// What the lines above it ask for.
    attributes: String,
}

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

fn cases(text: &str) -> Vec<Case> {
    let lines: Vec<&str> = text.lines().collect();
    let mut taken = HashSet::new();
    let mut cases = Vec::new();
    let (mut needs, mut system) = (String::new(), "");
    for (index, line) in lines.iter().enumerate() {
        if let Some(what) = line.strip_prefix("# Needs ").and_then(|it| it.strip_suffix('.')) {
            needs = format!("#[ignore = {:?}]", format!("needs {what}"));
        } else if *line == "# Only on Unix." {
            system = "#[cfg(unix)]";
        }
        let Some(name) = line.strip_prefix("#: ") else { continue };
        let rest = &lines[index + 1..];
        let is_script = |line: &&&str| !line.starts_with("#=>") && !line.starts_with("#: ");
        let length = rest.iter().take_while(is_script).count();
        let outcome = rest.get(length).and_then(|line| line.strip_prefix("#=> "));
        let mut identifier = identifier(name);
        if !taken.insert(identifier.clone()) {
            identifier = format!("{identifier}_line_{}", index + 1);
        }
        cases.push(Case {
            identifier,
            line: index + 1,
            script: rest[..length].join("\n"),
            outcome: outcome.unwrap_or("nothing: run `tclsh tests/record.tcl`").to_owned(),
            attributes: format!("{system}{needs}"),
        });
    }
    cases
}

/// A name's words in snake case, fit to follow `r#`.
fn identifier(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_").to_lowercase();
    let is_reserved = matches!(name.as_str(), "self" | "super" | "crate");
    if is_reserved || !name.starts_with(char::is_alphabetic) {
        format!("case_{name}")
    } else {
        name
    }
}
