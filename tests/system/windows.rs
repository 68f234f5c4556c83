//! Paths, line ends, programs and the environment on Windows. The outcomes follow Tcl's manual.

use std::fs;
use std::time::Duration;

use tcl_runtime::{ErrorKind, Interp, OutputBuffer};

use crate::in_scratch_folder;

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let mut faults = Vec::new();
    for (script, expected) in cases {
        let (mut interp, _folder) = in_scratch_folder();
        interp.set("self", std::env::current_exe().unwrap().to_str().unwrap()).unwrap();
        interp.set_time_budget(Some(Duration::from_secs(60)));
        let found =
            interp.eval(script).map_or_else(|error| format!("error {error}"), |it| it.to_string());
        if found != *expected {
            faults.push(format!("{script}\n  gave {found:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn names_have_drives_and_either_separator() {
    check(&[
        (r"file split {C:\a\b}", "C:/ a b"),
        (
            r"list [file join C:/a {b\c}] [file join a D:/x] [file tail {C:\a\b.txt}] [file dirname C:/a]",
            "C:/a/b/c D:/x b.txt C:/",
        ),
        (
            "lmap name {C:/a C:a /a a} { file pathtype $name }",
            "absolute volumerelative volumerelative relative",
        ),
        ("file nativename C:/a/b", r"C:\a\b"),
        ("file separator", r"\"),
        ("regexp {^[A-Za-z]:/[^?\\\\]*$} [pwd]", "1"),
        (r"file mkdir a/b; cd {a\b}; string equal [file normalize ../b/x] [pwd]/x", "1"),
        (
            r"file mkdir d; close [open {d\f.txt} w]; list [glob d/*.txt] [file exists D/F.TXT]",
            "d/f.txt 1",
        ),
        ("close [open a w]; file copy a b; file rename b c; file delete a; glob *", "c"),
        ("close [open a w]; file copy -force a A; glob *", "a"),
        ("close [open a w]; catch {cd a}", "1"),
        ("set f [file tempfile]; puts $f x; seek $f 0; gets $f", "x"),
        ("open missing", "error couldn't open \"missing\": no such file or directory"),
        ("list $tcl_platform(platform) $tcl_platform(pathSeparator)", "windows {;}"),
    ]);
}

#[test]
fn text_is_written_with_both_line_ends_and_read_with_any() {
    let (mut interp, folder) = in_scratch_folder();
    interp
        .eval(
            "set f [open text w]; puts $f a; close $f; set f [open bytes wb]; puts $f a; close $f",
        )
        .unwrap();
    assert_eq!(fs::read(folder.path().join("text")).unwrap(), b"a\r\n");
    assert_eq!(fs::read(folder.path().join("bytes")).unwrap(), b"a\n");
    fs::write(folder.path().join("script.tcl"), "list a \\\r\n {b\r\nc}\r\n").unwrap();
    assert_eq!(interp.eval("read [open text]").unwrap(), "a\n");
    assert_eq!(interp.eval("source script.tcl").unwrap(), "a {b\nc}");
}

#[test]
fn a_writer_of_the_hosts_gets_rusts_line_ends() {
    let (mut interp, output) = (Interp::new(), OutputBuffer::new());
    interp.set_output(output.clone());
    interp.eval("puts a").unwrap();
    assert_eq!(output.take(), "a\n");
}

#[test]
fn programs_are_found_and_redirected() {
    check(&[
        ("exec cmd /c echo a b", "a b"),
        ("catch {exec cmd /c exit 3}; lreplace $errorCode 1 1", "CHILDSTATUS 3"),
        ("exec cmd /c echo a > out; exec cmd /c echo b >> out; read [open out]", "a\nb\n"),
        (
            "set f [open run.bat w]; puts $f {@echo got %1}; close $f; list [exec run x] [exec ./run.bat y]",
            "{got x} {got y}",
        ),
        ("file mkdir d; cd d; string equal [file normalize [exec cmd /c cd]] [pwd]", "1"),
        ("exec nowhere", "error couldn't execute \"nowhere\": no such file or directory"),
        ("string match -nocase */cmd.exe [lindex [auto_execok cmd] 0]", "1"),
        ("set f [open {|cmd /c echo a}]; list [gets $f] [close $f]", "a {}"),
        (
            "exec [file rootname $self] --list --format terse --exact windows::pipes_need_not_block",
            "windows::pipes_need_not_block: test",
        ),
    ]);
}

#[test]
fn the_environment_ignores_case_and_reaches_programs() {
    check(&[
        ("string equal $env(path) $env(PATH)", "1"),
        ("set env(Word) caf\\u00e9; set env(WORD)", "caf\u{e9}"),
        ("set env(WORD) set; exec cmd /c echo %WORD%", "set"),
        ("set env(Word) set; unset env(Word); info exists env(WORD)", "0"),
    ]);
}

#[test]
fn pipes_need_not_block() {
    check(&[
        (
            "lassign [chan pipe] r w; fconfigure $r -blocking 0; list [gets $r] [fblocked $r]",
            "{} 1",
        ),
        (
            "lassign [chan pipe] r w; fconfigure $w -blocking 0; fconfigure $r -blocking 0
            puts -nonewline $w [string repeat x 1000000]; close $w
            fileevent $r readable {incr n [string length [read $r]]; if {[eof $r]} {set done 1}}
            vwait done; set n",
            "1000000",
        ),
        (
            "lassign [chan pipe] r w; fileevent $r readable {set done [lappend log [gets $r]]}
            after 50 {lappend log timer; puts $w line; flush $w}; vwait done; set log",
            "timer line",
        ),
    ]);
    let mut interp = Interp::new();
    interp.set_time_budget(Some(Duration::from_millis(100)));
    let error = interp.eval("lassign [chan pipe] r w; gets $r").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TimeBudget);
}
