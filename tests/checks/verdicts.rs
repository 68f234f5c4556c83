//! Each case of the `.tcl` files here gets its verdict.

use crate::case::{Case, cases, predicts};
use std::fmt::Write;
use std::process::Command;
use tcl_syntax::check::{Finding, Severity, check};

/// Fails, with all the cases that go wrong, unless each case's findings are right.
fn judge(file: &'static str, is_right: impl Fn(&Case, &[Finding]) -> bool) {
    let mut wrong = String::new();
    for case in cases(file) {
        let findings = check(case.script, &[]);
        if !is_right(&case, &findings) {
            let Case { label, name, script, outcome } = case;
            writeln!(wrong, "\n#: [{label}] {name}\n{script}\n#=> {outcome}").unwrap();
            for Finding { severity, check, message, at, help, .. } in findings {
                let (check, word) = (check.name(), at.of(script));
                writeln!(wrong, "    {severity:?} [{check}] at `{word}`: {message} ({help})")
                    .unwrap();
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
        is_sole(findings, Severity::Error, case) && predicts(&findings[0].message, case.outcome)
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
fn a_likely_mistake_gets_a_warning_and_no_error() {
    judge(include_str!("missed.tcl"), |case, findings| {
        let is_right = |it: &Finding| {
            it.check.name() == case.label && !it.reason.is_empty() && !it.help.is_empty()
        };
        findings.iter().any(is_right) && findings.iter().all(|it| it.severity == Severity::Warning)
    });
}

#[test]
fn portable_and_mended_scripts_pass_in_silence() {
    judge(include_str!("correct.tcl"), |case, findings| {
        findings.is_empty() && case.outcome.starts_with("ok")
    });
}

#[test]
fn a_remedy_names_the_change_that_is_needed() {
    judge(include_str!("help.tcl"), |case, findings| {
        findings
            .first()
            .is_some_and(|it| it.help.contains(case.label) && predicts(&it.message, case.outcome))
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

#[test]
fn one_check_reports_every_fault_in_the_order_of_the_text() {
    let script = "proc p {} { set a(k) 1; puts $a; puts $b; upvar one x y; llength }
                  proc q {x} { global x; upvar 1 y z(k); string lenght $x; expr {1 +} }";
    let found: Vec<_> = check(script, &[]).iter().map(|finding| finding.check.name()).collect();
    let in_p = ["array_misuse", "undefined_variable", "bad_level", "arity"];
    let in_q = ["link_conflict", "element_name", "unknown_subcommand", "syntax"];
    assert_eq!(found, [in_p, in_q].concat());
}

#[test]
fn a_value_from_rust_is_a_global_scalar() {
    let findings = check("proc p {} { return $start }; set start(k) 1", &["start".to_owned()]);
    let [undefined, indexed] = &findings[..] else { panic!("{findings:#?}") };
    assert!(undefined.help.contains("`global start`"), "{}", undefined.help);
    assert_eq!(indexed.message, "can't set \"start(k)\": variable isn't array");
}

#[test]
#[ignore = "needs tclsh"]
fn the_recordings_are_what_tclsh_gives() {
    let files = ["accept", "correct", "help", "missed", "reject", "warn"]
        .map(|name| format!("tests/checks/{name}.tcl"));
    let status = Command::new("tclsh").args(["tests/record.tcl", "--check"]).args(files).status();
    assert!(status.expect("tclsh is installed").success());
}
