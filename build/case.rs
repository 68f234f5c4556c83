//! Reads a file of `tests/cases`.
//!
//! A line `# Needs WHAT.` marks the tests of the cases after it as ignored, and a line
//! `# Only on Unix.` leaves them out elsewhere.

use std::collections::HashSet;

/// A `#: name` line, a script and a `#=> outcome` line.
pub struct Case {
    pub identifier: String,
    pub line: usize,
    pub script: String,
    pub outcome: String,
    /// What the lines above it ask for.
    pub attributes: String,
}

/// The cases in the text of a file.
pub fn cases(text: &str) -> Vec<Case> {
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
pub fn identifier(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_").to_lowercase();
    let is_reserved = matches!(name.as_str(), "self" | "super" | "crate");
    if is_reserved || !name.starts_with(char::is_alphabetic) {
        format!("case_{name}")
    } else {
        name
    }
}
