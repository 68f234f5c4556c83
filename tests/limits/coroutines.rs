//! The limits hold inside coroutines and methods, and on how many coroutines there are.

use tcl_runtime::{ErrorKind, Interp};

use crate::trial::Trial;

const TOO_DEEP: &str = "too many nested evaluations";

#[test]
fn endless_recursion_in_a_coroutine_is_an_error() {
    trial!("proc p {} { p }; coroutine c p").fails(TOO_DEEP);
    trial!("proc p {} { yield; p }; coroutine c p; while 1 c").fails(TOO_DEEP);
}

#[test]
fn endless_recursion_through_objects_is_an_error() {
    trial!("oo::class create c { forward m my m }; [c new] m").fails(TOO_DEEP);
    trial!("oo::class create c { destructor { [c new] destroy } }; [c new] destroy")
        .fails(TOO_DEEP);
}

#[test]
fn a_coroutine_has_stack_for_deep_calls_and_deep_text() {
    trial!(
        "proc down n { if {$n == 0} { yield; return 0 }; expr {[down [incr n -1]] + 1} }
         coroutine c down 20000; coroutine d down 20000; rename d {}; c"
    )
    .after(|interp| interp.set_depth_limit(30_000))
    .gives("20000");
    Trial::evaluated("coroutine c eval [string repeat {[list } 900]list[string repeat \\] 900]")
        .gives("");
}

#[test]
fn a_long_line_of_classes_is_called_and_destroyed() {
    Trial::evaluated(
        "oo::class create c3000 { method m {} { return reached } }
         for {set i 0} {$i < 3000} {incr i} { oo::class create c$i }
         for {set i 0} {$i < 3000} {incr i} { oo::define c$i superclass c[expr {$i + 1}] }
         list [[c0 new] m] [c3000 destroy] [info commands c0]",
    )
    .gives("reached {} {}");
}

fn is_stopped<'t>(trial: impl Fn() -> Trial<'t>) {
    let cancel_inside = |interp: &mut Interp| {
        let handle = interp.cancel_handle();
        interp.register("begin", move || handle.cancel());
    };
    let few_steps = |interp: &mut Interp| {
        interp.register("begin", || ());
        interp.set_step_budget(Some(2000));
    };
    let little_time = |interp: &mut Interp| {
        interp.register("begin", || ());
        interp.set_time_budget(Some(std::time::Duration::from_millis(20)));
    };
    trial().after(cancel_inside).stops(ErrorKind::Cancelled);
    trial().after(few_steps).stops(ErrorKind::StepBudget);
    trial().after(little_time).stops(ErrorKind::TimeBudget);
}

#[test]
fn budgets_and_cancellation_stop_coroutines() {
    is_stopped(|| trial!("coroutine c apply {{} { yield; begin; while 1 {} }}; catch c; list on"));
    is_stopped(|| {
        trial!(
            "proc p other { yield; begin; while 1 { yieldto $other } }
             coroutine a p b; coroutine b p a; a"
        )
    });
}

#[test]
fn budgets_and_cancellation_stop_destructors() {
    is_stopped(|| {
        trial!("oo::class create c { destructor { begin; while 1 {} } }; rename [c new] {}")
    });
    is_stopped(|| trial!("oo::class create c { destructor { begin; c new } }; c new; c destroy"));
}

/// These measure or exhaust the whole process, so each is run in one of its own.
#[cfg(target_os = "linux")]
mod alone {
    use std::process::Command;

    use tcl_runtime::{Interp, tcl};

    const INSIDE: &str = "TCL_TEST_ALONE";

    /// Runs `work` in a new process, after the shell command `setting`.
    fn in_own_process(test: &str, setting: &str, work: fn()) {
        if std::env::var_os(INSIDE).is_some() {
            return work();
        }
        let output = Command::new("sh")
            .args([
                "-c",
                &format!(r#"{setting} && exec "$0" --exact --nocapture coroutines::alone::{test}"#),
            ])
            .arg(std::env::current_exe().expect("the test knows its program"))
            .env(INSIDE, "1")
            .output()
            .expect("sh runs");
        let report = String::from_utf8_lossy(&output.stdout);
        print!("{report}");
        assert!(report.contains("1 passed"), "{}", String::from_utf8_lossy(&output.stderr));
    }

    #[test]
    fn ten_thousand_fit_in_500_megabytes() {
        in_own_process("ten_thousand_fit_in_500_megabytes", "true", || {
            let mut interp = Interp::new();
            let total = interp.run(tcl! {
                proc sum {total} { while 1 { incr total [yield $total] } }
                for {set i 0} {$i < 10000} {incr i} { coroutine c$i sum $i }
                for {set i 0} {$i < 10000} {incr i} { incr total [c$i 1] }
                set total
            });
            assert_eq!(total.unwrap(), "50005000");
            let status = std::fs::read_to_string("/proc/self/status").unwrap();
            let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
            let kibibytes: u64 = peak.trim().trim_end_matches(" kB").parse().unwrap();
            let megabytes = kibibytes * 1024 / 1_000_000;
            println!("peak resident memory: {megabytes} MB");
            assert!(megabytes < 500);
        });
    }

    #[test]
    fn the_kernel_bounds_their_number() {
        in_own_process("the_kernel_bounds_their_number", "true", || {
            let mappings = std::fs::read_to_string("/proc/sys/vm/max_map_count").unwrap();
            let mut interp = Interp::new();
            let outcome = interp.eval("while {[incr made] < 30000} { coroutine c$made yield }");
            let made: u32 = interp.get("made").unwrap();
            if mappings.trim() == "65530" {
                assert_eq!(outcome.unwrap_err().code(), "TCL LIMIT COROUTINES");
            }
            assert!(made > 28_000, "{made}");
        });
    }

    #[test]
    fn running_out_of_stacks_is_an_error() {
        in_own_process("running_out_of_stacks_is_an_error", "ulimit -v 1048576", || {
            for depth in [0, 300] {
                let mut interp = Interp::new();
                interp.set("depth", depth).unwrap();
                let script =
                    "proc down n { if {$n > 0} { down [incr n -1] } else { while 1 yield } }
                              while 1 { coroutine c[incr made] down $depth }";
                let error = interp.eval(script).unwrap_err();
                assert_eq!(error.to_string(), "too many coroutines: no room for another stack");
                let script = "c1; string length [string repeat x 10000000]";
                assert_eq!(interp.eval(script).unwrap(), "10000000");
            }
        });
    }
}
