//! Programs that outlast a command or an interpreter.
//!
//! Where something must not wait, the program at the other end is held back until it has returned.

use std::fs;
use std::path::Path;
use std::time::Duration;

use tcl_runtime::{Interp, OutputBuffer};

use crate::in_scratch_folder;

/// A command of the shell that ends once there is a file `go`, or the folder has gone.
const GATE: &str = r#"until [ -e go ] || [ ! -d "$PWD" ]; do sleep 0.01; done"#;

#[track_caller]
fn eventually(mut holds: impl FnMut() -> bool) {
    let mut again = || {
        std::thread::sleep(Duration::from_millis(10));
        holds()
    };
    assert!((0..6000).any(|_| again()));
}

/// Runs a script with `$w` open to a program that reads nothing yet, and then drops the interpreter.
/// Gives how many bytes the program got.
fn bytes_delivered(script: &str) -> String {
    let (mut interp, folder) = in_scratch_folder();
    interp.set("reader", format!("{GATE}; wc -c > part; mv part count")).unwrap();
    interp.eval("set w [open |[list sh -c $reader] w]").unwrap();
    interp.eval(script).unwrap();
    drop(interp);
    open_gate(folder.path());
    eventually(|| folder.path().join("count").exists());
    fs::read_to_string(folder.path().join("count")).unwrap().trim().into()
}

fn open_gate(folder: &Path) {
    fs::write(folder.join("go"), "").unwrap();
}

#[test]
fn dropping_does_not_wait_for_a_pipe_and_its_output_still_arrives() {
    let non_blocking = "fconfigure $w -blocking 0; puts $w [string repeat x 3000000]";
    assert_eq!(bytes_delivered(non_blocking), "3000001");
    let blocking = "fconfigure $w -buffersize 1000000; puts $w [string repeat x 200000]";
    assert_eq!(bytes_delivered(blocking), "200001");
}

#[test]
fn closing_or_exiting_does_not_wait_for_a_non_blocking_pipe() {
    let script = "fconfigure $w -blocking 0; puts $w [string repeat x 3000000]";
    assert_eq!(bytes_delivered(&format!("{script}; close $w")), "3000001");
    assert_eq!(
        bytes_delivered(&format!(
            "{script}; chan push $w {{apply {{{{m c args}} {{
        expr {{$m eq {{initialize}} ? {{initialize finalize write}} : [lindex $args 0]}}
    }}}}}}; puts $w more; close $w"
        )),
        "3000006"
    );
    let (mut interp, folder) = in_scratch_folder();
    interp.set("reader", GATE).unwrap();
    let exit = format!("set w [open |[list sh -c $reader] w]; {script}; exit 3");
    assert_eq!(interp.eval(&exit).unwrap_err().kind(), tcl_runtime::ErrorKind::Exit(3));
    open_gate(folder.path());
}

#[test]
fn programs_leave_no_zombie_when_their_interpreter_is_gone() {
    let (mut interp, folder) = in_scratch_folder();
    interp.set("gate", GATE).unwrap();
    let script = "set closed [open |[list sh -c $gate]]; fconfigure $closed -blocking 0
        set ids [concat [exec true &] [pid [open |true]] [pid $closed] \
            [exec sh -c $gate | cat &] [pid [open |[list sh -c $gate]]]]
        close $closed; set ids";
    let ids: Vec<String> = interp.eval(script).unwrap().get().unwrap();
    assert_eq!(ids.len(), 6);
    drop(interp);
    open_gate(folder.path());
    // A zombie still takes signals.
    let exists = |id: &String| {
        let ask = std::process::Command::new("sh").args(["-c", &format!("kill -0 {id}")]).output();
        ask.unwrap().status.success()
    };
    eventually(|| !ids.iter().any(exists));
}

#[test]
fn the_output_of_a_background_program_reaches_the_hosts_writers() {
    let ((mut interp, _folder), output, errors) =
        (in_scratch_folder(), OutputBuffer::new(), OutputBuffer::new());
    interp.set_output(output.clone());
    interp.set_error_output(errors.clone());
    let script = "exec sh -c {echo late; echo worse >&2; : > done} &
        while {![file exists done]} { after 1 }; update; puts next";
    interp.eval(script).unwrap();
    assert_eq!((output.take(), errors.take()), ("late\nnext\n".into(), "worse\n".into()));
}

#[test]
fn it_also_does_at_the_end_of_a_later_run_and_when_the_interpreter_is_dropped() {
    for finish in [|mut interp: Interp| interp.eval("").map(|_| interp).ok(), |_| None] {
        let ((mut interp, folder), output) = (in_scratch_folder(), OutputBuffer::new());
        interp.set_output(output.clone());
        // The program that writes is not the one that was started, which ends at once.
        interp.call("exec", ("sh", "-c", format!("({GATE}; echo late; : > done) &"), "&")).unwrap();
        interp.eval("after 50").unwrap();
        open_gate(folder.path());
        eventually(|| folder.path().join("done").exists());
        let _kept = finish(interp);
        assert_eq!(output.take(), "late\n");
    }
}

#[test]
fn so_does_that_of_a_pipeline_which_is_still_open() {
    let (mut interp, output) = (Interp::new(), OutputBuffer::new());
    interp.set_output(output.clone());
    interp.eval("set w [open |cat w]; puts $w early; flush $w").unwrap();
    eventually(|| interp.eval("update").is_ok() && output.take() == "early\n");
}

#[test]
fn a_non_blocking_handler_that_is_not_ready_is_finalized_after_its_last_write() {
    let script = "proc slow {method channel {data {}}} {
            switch $method {
                initialize { return {initialize finalize watch write} }
                write { if {!$::ready} { error EAGAIN }; lappend ::log $data; string length $data }
                finalize { set ::done [lappend ::log finalized] }
            }
        }
        set ready 0; set f [chan create write slow]; fconfigure $f -blocking 0
        puts -nonewline $f abc; close $f; lappend log closed [chan names $f]
        set ready 1; vwait done; set done";
    assert_eq!(Interp::new().eval(script).unwrap(), "closed {} abc finalized");
}
