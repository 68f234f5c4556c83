//! Budgets and cancellation stop every endless script, and no script can prevent that.

use std::time::Duration;

use tcl_runtime::{ErrorKind, Interp};

use crate::trial::Trial;

fn few_steps(interp: &mut Interp) {
    interp.set_step_budget(Some(2000));
}

fn little_time(interp: &mut Interp) {
    interp.set_time_budget(Some(Duration::from_millis(20)));
}

/// The pause lets the script get into its loop. The outcome is the same if it has not.
fn cancel_soon(interp: &mut Interp) {
    let handle = interp.cancel_handle();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(20));
        handle.cancel();
    });
}

fn is_stopped_every_way<'t>(trial: impl Fn() -> Trial<'t>) {
    trial().after(few_steps).stops(ErrorKind::StepBudget);
    is_stopped_by_the_clock(trial);
}

fn is_stopped_by_the_clock<'t>(trial: impl Fn() -> Trial<'t>) {
    trial().after(little_time).stops(ErrorKind::TimeBudget);
    trial().after(cancel_soon).stops(ErrorKind::Cancelled);
}

#[test]
fn loops_stop() {
    is_stopped_every_way(|| trial!("while 1 {}"));
    is_stopped_every_way(|| trial!("for {} 1 {} continue"));
    is_stopped_every_way(|| trial!("proc p {} { tailcall p }; p"));
    is_stopped_every_way(|| {
        trial!("set l [lrepeat 5000 x]; foreach a $l { foreach b $l { lmap c $l {} } }")
    });
}

#[test]
fn sealed_code_stops() {
    is_stopped_every_way(|| trial!("proc p {} { set i 0; while 1 { set i [expr {1 - $i}] } }; p"));
    is_stopped_every_way(|| {
        trial!(
            "proc f n { if {$n < 2} { return $n }; expr {[f [incr n -1]] + [f [incr n -1]]} }; f 99"
        )
    });
}

#[test]
fn no_handler_swallows_the_stop() {
    is_stopped_every_way(|| trial!("while 1 { catch { while 1 {} } }"));
    is_stopped_every_way(|| trial!("catch { while 1 {} }; list survived"));
    is_stopped_every_way(|| trial!("try { while 1 {} } on error {} { list survived }"));
    is_stopped_every_way(|| {
        trial!("proc p {} { try { while 1 {} } finally { return survived } }; p")
    });
    is_stopped_every_way(|| trial!("proc p {} { catch p; catch p }; p"));
}

#[test]
fn the_stop_survives_places_that_ignore_errors() {
    for script in [
        "set v 1; trace add variable v unset spin; unset v",
        "trace add variable v read spin; info exists v",
        "set a(k) 1; trace add variable a(k) read spin; array get a",
        "trace add variable errorInfo write spin; catch { error x }",
        "proc p {} {}; trace add command p delete spin; rename p {}",
        "proc p {} {}; trace add execution p leave spin; p",
        "after 0 spin; update",
        "interp bgerror {} spin; after 0 { error x }; update",
        "interp create c; catch { c eval { catch { while 1 {} } } }",
        "interp create c; c limit commands -value {}; c limit time -seconds {}; c eval { while 1 {} }",
        "oo::class create c { destructor spin }; rename [c new] {}",
        "catch { coroutine c spin }",
        "coroutine c apply {{} { while 1 yield }}; while 1 c",
    ] {
        let script = format!("proc spin args {{ while 1 {{}} }}; {script}; list survived");
        is_stopped_every_way(|| Trial::evaluated(&script));
    }
}

#[test]
fn waiting_stops() {
    for script in ["after 100000000", "after 100000000 list; vwait v"] {
        is_stopped_by_the_clock(|| Trial::evaluated(script));
    }
}

#[test]
fn commands_that_loop_by_themselves_stop() {
    for script in [
        "time {} 2000000000",
        "proc again {} { after 0 again }; again; vwait v",
        "proc again {} { after idle again }; again; update",
    ] {
        is_stopped_every_way(|| Trial::evaluated(script));
    }
}

#[test]
fn a_long_script_without_a_loop_stops() {
    Trial::evaluated("eval [string repeat {string reverse abc;} 5000]")
        .after(few_steps)
        .stops(ErrorKind::StepBudget);
}

#[test]
fn one_long_command_stops() {
    for script in [
        "string match *$long.b $long$long",
        "dict keys [list $long$long 1] *$long.b",
        "array set a [list $long$long 1]; array names a *$long.b",
        "lsearch [lrepeat 200000 $long.a] *.b",
        "lsearch -exact [lrepeat 200000 $long.a] $long.b",
        r#"expr {"$long.b" in [lrepeat 200000 $long.a]}"#,
        "lsort [lrepeat 20000 $long.a $long.b]",
        "string map [list $long.a 1 $long.b 2] $long$long",
        "switch -glob $long$long *$long.b {}",
        "regexp {(a|b)*c$} [string repeat $long 20]",
    ] {
        let script = format!("set long [string repeat a 1000000]; {script}");
        is_stopped_every_way(|| Trial::evaluated(&script));
    }
}

#[test]
fn a_budget_is_for_each_run() {
    let mut interp = Interp::new();
    few_steps(&mut interp);
    let short = tcl_runtime::tcl!("for {set i 0} {$i < 1500} {incr i} {}; set i");
    for _ in 0..3 {
        assert_eq!(interp.run(&short).unwrap(), "1500");
        assert_eq!(interp.eval("while 1 {}").unwrap_err().kind(), ErrorKind::StepBudget);
    }
}

#[test]
fn patterns_take_no_exponential_time() {
    trial!("string match [string repeat *a 50]b [string repeat a 2000]").gives("0");
    trial!("regexp {^(a+)+$} [string repeat a 2000]b").gives("0");
    trial!("regexp {^(a|aa)*(a*)*c} [string repeat a 2000]b all one two").gives("0");
    // With a back reference there is no quick way, so either the answer or a limit will do.
    for pattern in [r"^(a*)*(a*)*(a*)*\1\2\3c$", r"^((a|aa)+)\1*c$", "((a{200}){200}){200}"] {
        Trial::evaluated(&format!("regexp {{{pattern}}} [string repeat a 200]bc"))
            .ends(|outcome| outcome.as_ref().map_or(true, |matched| *matched == "0"));
    }
}
