//! After an error, a limit or a panic in Rust, the frames are gone and the interpreter works.

use tcl_runtime::{ErrorKind, Interp};

use crate::trial::Trial;

/// Runs `$::fault` under a stack of every kind of frame, each with a link or a trace.
fn under_frames() -> Trial<'static> {
    trial!(
        "proc outer {} {
             set mine 1
             trace add variable mine unset {apply {args { record }}}
             namespace eval n { apply {{} { upvar 2 mine theirs; uplevel 1 inner }} }
         }
         proc inner {} { upvar #0 fault script; foreach i {1 2} { eval $script } }
         outer"
    )
}

fn prepare(interp: &mut Interp, fault: &str) {
    interp.register("explode", || -> i64 { std::panic::resume_unwind(Box::new("on purpose")) });
    interp.eval("proc record {} { incr ::unwound }").unwrap();
    interp.set("fault", fault).unwrap();
}

#[test]
fn after_an_error() {
    under_frames().after(|interp| prepare(interp, "error failed")).fails("failed");
}

#[test]
fn after_a_limit() {
    under_frames().after(|interp| prepare(interp, "inner")).fails("too many nested");
    under_frames().after(|interp| prepare(interp, "string repeat x 2000000000")).fails("max size");
}

#[test]
fn after_a_budget() {
    let spin = |interp: &mut Interp| {
        prepare(interp, "while 1 {}");
        interp.set_step_budget(Some(1000));
    };
    under_frames().after(spin).stops(ErrorKind::StepBudget);
}

#[test]
fn after_exit() {
    under_frames().after(|interp| prepare(interp, "catch { exit 3 }")).stops(ErrorKind::Exit(3));
}

#[test]
fn after_a_panic() {
    under_frames().after(|interp| prepare(interp, "explode")).fails("panicked: on purpose");
}

#[test]
fn a_panic_unwinds_as_an_error_does() {
    trial!(
        "proc p {} {
             set mine 1
             trace add variable mine unset {apply {args { record }}}
             try explode finally record
         }
         list [catch p] $errorCode $unwound"
    )
    .after(|interp| prepare(interp, ""))
    .gives("1 {RUST PANIC} 2");
}

#[test]
fn a_trace_that_panicked_fires_again() {
    trial!(
        "trace add variable v write {explode;#}; list [catch { set v 1 }] [catch { set v 2 }] $v"
    )
    .after(|interp| prepare(interp, ""))
    .gives("1 1 2");
}
