//! The programs in `examples/`, run as a user runs them.

use std::process::Command;
use std::sync::Once;

fn output_of(example: &str) -> String {
    crate::outside::output_of(&mut command_for(example))
}

fn command_for(example: &str) -> Command {
    static BUILD: Once = Once::new();
    // `cargo test` has usually built them already, but not when it is asked for this test alone.
    BUILD.call_once(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--workspace", "--examples"]);
        cargo.args((!cfg!(debug_assertions)).then_some("--release"));
        assert!(cargo.status().unwrap().success());
    });
    let test = std::env::current_exe().unwrap();
    Command::new(test.ancestors().nth(2).unwrap().join("examples").join(example))
}

#[test]
fn tclsh() {
    let folder = tempfile::tempdir().unwrap();
    let script = "puts [list $argv0 $argc $argv [info script]]; exit 7";
    std::fs::write(folder.path().join("show.tcl"), script).unwrap();
    let mut shell = command_for("tclsh");
    let run = shell.current_dir(&folder).args(["show.tcl", "a b", "-c"]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&run.stdout), "show.tcl 2 {{a b} -c} show.tcl\n");
    assert_eq!(run.status.code(), Some(7));
}

#[test]
#[ignore = "needs tclsh"]
fn suite() {
    let folder = tempfile::tempdir().unwrap();
    let mixed = "test both {} {list a} a; test neither {} {list a} b
        test theirs {} {tcl::pkgconfig get threaded} 1; cleanupTests";
    let dying = "test first {} {list a} a; tcl::pkgconfig list; test second {} {list a} a";
    for (name, text) in [("mixed.test", mixed), ("dying.test", dying), ("other.tcl", "exit")] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let expected = "\
dying                1 of     2   50.0%  died part-way
mixed                1 of     2   50.0%
total                2 of     4   50.0%
";
    assert_eq!(crate::outside::output_of(command_for("suite").arg(folder.path())), expected);
}

#[test]
fn upvar() {
    let expected = "\
swapped: eggs and ham
powers of two up to 20: 1 2 4 8 16
write through the name account: 125
";
    assert_eq!(output_of("upvar"), expected);
}

#[test]
fn rules() {
    let expected = "\
order 1: 1395 cents, +495 postage
order 2: 8700 cents, -600 for 10 or more tea
order 3: refused: honey cannot be sent to NZ
";
    assert_eq!(output_of("rules"), expected);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad.tcl"), "proc rule order {\n  refsue no\n}").unwrap();
    let run = command_for("rules").current_dir(&folder).arg("bad.tcl").output().unwrap();
    let report = String::from_utf8_lossy(&run.stderr);
    assert!(
        report.starts_with("error: invalid command name \"refsue\"\n --> bad.tcl:2:3"),
        "{report}"
    );
    assert!(!run.status.success() && run.stdout.is_empty());
}

#[test]
fn configuration() {
    let expected = "\
development, on [127.0.0.1:8080]
  /api goes to api-1.internal and waits 2.5 s
  / goes to static.internal and waits 30 s
production, on [0.0.0.0:80, 0.0.0.0:443]
  /api goes to api-1.internal, api-2.internal, api-3.internal and waits 2.5 s
  / goes to static.internal and waits 30 s
";
    assert_eq!(output_of("configuration"), expected);
}

#[test]
fn library() {
    let expected = r#"shipped 25 parts, and missed ["hex nut", "washer"]
bolt      15
hex nut    1
can't pass "&stockName" back to Rust: expected integer from 0 to 4294967295 but got "-84"
{"bolt": 15, "hex nut": 1}
"#;
    assert_eq!(output_of("library"), expected);
}

#[test]
fn control() {
    let expected = "\
paid 30: alice has 70, bob has 50
nothing to do: alice has 70, bob has 50
alice cannot pay 500: alice has 70, bob has 50
";
    assert_eq!(output_of("control"), expected);
}
