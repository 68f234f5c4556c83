//! Each case of `reject.tcl`, `warn.tcl` and `accept.tcl` gets its verdict.

use crate::case::{Case, cases};
use std::fmt::Write;
use tcl_syntax::check::{Finding, Severity, check};

/// Fails, with all the cases that go wrong, unless each case's findings are right.
fn judge(file: &'static str, is_right: impl Fn(&Case, &[Finding]) -> bool) {
    let mut wrong = String::new();
    for case in cases(file) {
        let findings = check(case.script, &[]);
        if !is_right(&case, &findings) {
            let Case { label, name, script, outcome } = case;
            writeln!(wrong, "\n#: [{label}] {name}\n{script}\n#=> {outcome}").unwrap();
            for Finding { severity, check, message, at, .. } in findings {
                let (check, word) = (check.name(), at.of(script));
                writeln!(wrong, "    {severity:?} [{check}] at `{word}`: {message}").unwrap();
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

fn is_sole(findings: &[Finding], severity: Severity, case: &Case) -> bool {
    matches!(findings, [finding] if finding.severity == severity
        && finding.check.name() == case.label
        && !finding.reason.is_empty()
        && !finding.help.is_empty())
}

#[test]
fn a_faulty_script_gets_one_error_in_the_words_of_tclsh() {
    judge(include_str!("reject.tcl"), |case, findings| {
        is_sole(findings, Severity::Error, case) && case.failed_with(&findings[0].message)
    });
}

#[test]
fn a_doubtful_script_gets_one_warning() {
    judge(include_str!("warn.tcl"), |case, findings| {
        is_sole(findings, Severity::Warning, case) && case.outcome.starts_with("ok")
    });
}

#[test]
fn a_correct_script_passes_in_silence() {
    judge(include_str!("accept.tcl"), |case, findings| {
        findings.is_empty() && case.outcome.starts_with("ok")
    });
}

#[test]
fn allowing_a_check_silences_it() {
    let files = [include_str!("reject.tcl"), include_str!("warn.tcl")];
    for Case { label, name, script, .. } in files.into_iter().flat_map(cases) {
        let findings = check(&format!("#![allow({label})]\n{script}"), &[]);
        assert!(findings.is_empty(), "{name}: {findings:#?}");
    }
}
