//! Every case in `tests/cases` must give tclsh's recorded outcome, both compiled and evaluated.
//!
//! `build/cases.rs` writes the tests.

mod outcome;

use tcl_runtime::{Interp, Result, Script, Value};

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

#[test]
#[ignore = "needs valgrind"]
fn valgrind_finds_no_leak_in_the_frame_cases() {
    let output = std::process::Command::new("valgrind")
        .args([
            "--error-exitcode=1",
            "--leak-check=full",
            "--errors-for-leak-kinds=definite,indirect",
        ])
        .arg(std::env::current_exe().expect("the test knows its program"))
        .args(["--test-threads=1", "frames::", "optimiser::"])
        .output()
        .expect("valgrind runs");
    let (tests, findings) = (String::from_utf8_lossy(&output.stdout), output.stderr);
    assert!(output.status.success(), "{tests}{}", String::from_utf8_lossy(&findings));
    assert!(tests.contains("frames::compiled::"), "{tests}");
}

fn evaluated(place: &str, script: &str, recorded: &str) {
    compare(place, Interp::new().eval(script), recorded);
}

/// Runs the script twice, because compiled loops take another path when they must count steps.
#[allow(dead_code, reason = "`TCL_CASES=none` compiles no case")]
fn compiled(place: &str, script: Script, recorded: &str) {
    compare(place, script.run(), recorded);

    let mut counting = Interp::new();
    counting.set_step_budget(Some(u64::MAX));
    compare(&format!("{place}, with a step budget"), counting.run(script), recorded);
}

fn compare(place: &str, outcome: Result<Value>, recorded: &str) {
    let ours = outcome::describe(outcome);
    assert!(ours == recorded, "{place}\ntclsh: {recorded}\n ours: {ours}");
}
