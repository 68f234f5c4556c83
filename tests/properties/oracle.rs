//! Runs the same scripts here and in `tclsh`.

use std::io::Write;
use std::process::Command;

use tcl_runtime::Interp;

use crate::word;

/// Gives the status, the result and any error code of a script.
const OUTCOME: &str = r#"proc outcome script {
    if {[catch $script result]} { return "error $result ($::errorCode)" }
    return "ok $result"
}"#;

/// Ends each outcome in tclsh's output. No script produces it.
const END: char = '\u{e000}';

/// Asserts that each script has the same outcome here as in `tclsh`.
pub fn agree(scripts: &[String]) {
    let calls: Vec<_> = scripts.iter().map(|script| format!("outcome {}", word(script))).collect();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    writeln!(file, "fconfigure stdout -encoding utf-8 -translation lf\n{OUTCOME}").unwrap();
    for call in &calls {
        writeln!(file, "puts -nonewline [{call}]\\u{:x}", u32::from(END)).unwrap();
    }
    let output =
        Command::new("tclsh").arg(file.path()).output().expect("tclsh should be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let recorded = String::from_utf8_lossy(&output.stdout);
    let recorded: Vec<_> = recorded.split_terminator(END).collect();
    assert_eq!(recorded.len(), scripts.len());

    let mut interp = Interp::new();
    interp.eval(OUTCOME).unwrap();
    let mut differences = Vec::new();
    for ((script, call), expected) in scripts.iter().zip(&calls).zip(recorded) {
        let found = interp.eval(call).unwrap().to_string();
        if found != expected {
            differences.push(format!("{script}\n  tclsh: {expected:?}\n  here:  {found:?}"));
        }
    }
    differences.sort_by_key(String::len);
    let shortest = differences[..differences.len().min(10)].join("\n");
    assert!(differences.is_empty(), "{} scripts differ:\n{shortest}", differences.len());
}
