//! `Script::main`, which does what tclsh does around a script.

use std::fs;
use std::process::Command;

use crate::project::{Project, checkout, copy, outcome_of};

const SCRIPT: &str = r#"
puts [list $argc $argv $tcl_interactive [expr {[info script] eq $::argv0}] [file type [info script]]]
proc fail {} { error "it broke" }
switch -- [lindex $argv 0] {
    exit { puts -nonewline unfinished; exit 259 }
    fail { fail }
    return { return 5 }
    replace { rename exit leave; proc exit status { puts "leaving with $status"; leave 4 } }
    buffer { puts -nonewline [open kept w] kept }
}
puts end
"#;

const TRACE: &str = r#"it broke
    while executing
"error "it broke" "
    (procedure "fail" line 1)
    invoked from within
"fail "
    ("fail" arm line 1)
    invoked from within
"switch -- [lindex $argv 0] {
    exit { puts -nonewline unfinished; exit 259 }
    fail { fail }
    return { return 5 }
    replace { rename exit lea..."
"#;

/// The arguments, and the status and output that tclsh gives for them.
const RUNS: [(&[&str], i32, &str); 7] = [
    (&[], 0, "0 {} 0 1 file\nend\n"),
    (&["a b", "-c", "é"], 0, "3 {{a b} -c é} 0 1 file\nend\n"),
    (&["exit"], 3, "1 exit 0 1 file\nunfinished"),
    (&["fail"], 1, "1 fail 0 1 file\n"),
    (&["return"], 0, "1 return 0 1 file\n"),
    (&["replace"], 4, "1 replace 0 1 file\nend\nleaving with 0\n"),
    (&["buffer"], 0, "1 buffer 0 1 file\nend\n"),
];

fn check(project: &Project, command: impl Fn() -> Command) {
    for (arguments, status, output) in RUNS {
        let outcome = outcome_of(command().args(arguments));
        assert_eq!((outcome.0, outcome.1.as_str()), (status, output), "{}", outcome.2);
        if status == 1 {
            let (start, end) = outcome.2.split_once("    (file \"").unwrap();
            assert_eq!(start, TRACE);
            assert!(end.ends_with("main.tcl\" line 4)\n"), "{end}");
        } else {
            assert_eq!(outcome.2, "");
        }
    }
    assert_eq!(fs::read_to_string(project.elsewhere().join("kept")).unwrap(), "kept");
}

#[test]
fn a_program_runs_as_tclsh_runs_a_file() {
    let project = Project::new(&[("scripts/main.tcl", SCRIPT)]).ship();
    check(&project, || project.command());
}

#[test]
fn so_does_a_file_that_embeds_nothing() {
    let main =
        r#"fn main() -> std::process::ExitCode { tcl_runtime::include_tcl!("main.tcl").main() }"#;
    let project = Project::new(&[("main.rs", main), ("main.tcl", SCRIPT)]).ship();
    check(&project, || project.command());
}

#[test]
fn the_trace_abridges_a_long_pattern() {
    let script = format!("switch -glob $argc {{\n{} {{ error why }}\n}}", "*".repeat(51));
    let project = Project::new(&[("scripts/main.tcl", &script)]).ship();
    let trace = outcome_of(&mut project.command()).2;
    assert!(trace.contains(&format!("(\"{}...\" arm line 1)", "*".repeat(50))), "{trace}");
}

#[test]
#[ignore = "needs tclsh"]
fn and_so_does_tclsh() {
    let project = Project::new(&[("main.tcl", SCRIPT)]);
    check(&project, || {
        let mut tclsh = Command::new("tclsh");
        tclsh
            .arg(project.path("main.tcl"))
            .current_dir(project.elsewhere())
            .env("LC_ALL", "C.UTF-8");
        tclsh
    });
}

#[test]
fn the_example_runs_from_elsewhere_with_its_sources_gone() {
    let project = Project::new(&[]);
    copy(&checkout("examples/program"), &project.path("examples/program"));
    fs::copy(checkout("examples/program/main.rs"), project.path("main.rs")).unwrap();
    let project = project.ship();
    let poem = "The rose is a rose, and the thorn is a thorn on the rose of May.";
    fs::write(project.elsewhere().join("poem"), poem).unwrap();
    assert_eq!(project.run(&["poem"]), "poem: rose 3 thorn 2 may 1\n");
    assert_eq!(outcome_of(&mut project.command()).0, 2);
}
