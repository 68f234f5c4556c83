//! Reads the files of cases.

/// A `#: [label] name` line, a script and a `#=> outcome` line.
pub struct Case {
    pub label: &'static str,
    pub name: &'static str,
    pub script: &'static str,
    pub outcome: &'static str,
}

pub fn cases(file: &'static str) -> Vec<Case> {
    let case = |text: &'static str| {
        let (title, rest) = text.split_once('\n').expect("a case has a script");
        let (script, rest) = rest.split_once("\n#=> ").unwrap_or((rest, "nothing recorded"));
        let labelled = title.strip_prefix('[').and_then(|title| title.split_once("] "));
        let (label, name) = labelled.unwrap_or(("", title));
        Case { label, name, script, outcome: rest.lines().next().unwrap_or_default() }
    };
    let cases: Vec<_> = file.split("\n#: ").skip(1).map(case).collect();
    assert!(!cases.is_empty(), "the file has no cases");
    cases
}

/// Whether the checker's `message` is the error in tclsh's `outcome`. The checker shows a computed
/// part of a name as it is written, or as `...`, where tclsh shows its value.
pub fn predicts(message: &str, outcome: &str) -> bool {
    let Some(error) = outcome.strip_prefix("error ") else { return false };
    let message = message.replace('\n', "\\n");
    let computed = message.find('$').or(message.find("(...)").map(|at| at + 1));
    let around = computed.and_then(|at| Some((&message[..at], at + message[at..].find('"')?)));
    error == message
        || around.is_some_and(|(before, end)| {
            error.starts_with(before) && error.ends_with(&message[end..])
        })
}
