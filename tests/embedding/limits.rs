//! The host's settings for limits, budgets and cancellation.

use std::thread;
use std::time::Duration;

use tcl_runtime::{ErrorKind, Interp, Result, tcl};

use crate::message;

#[test]
fn each_limit_can_be_lowered_and_raised() -> Result<()> {
    let mut interp = Interp::new();
    interp.run(tcl! { proc down n { if {$n > 0} { down [expr {$n - 1}] }; return $n } })?;
    interp.set_depth_limit(20);
    assert_eq!(message(interp.eval("down 30")), "too many nested evaluations (infinite loop?)");
    interp.set_depth_limit(5000);
    assert_eq!(interp.eval("list [down 4000] [interp recursionlimit {}]")?, "4000 5000");

    let nested = |depth| format!("{}list 1{}", "list [".repeat(depth), "]".repeat(depth));
    interp.set_nesting_limit(5);
    assert_eq!(message(interp.eval(&nested(6))), "nested too deeply: the limit is 5 levels");
    interp.set_nesting_limit(3000);
    assert_eq!(interp.eval(&nested(2000))?, "1");

    interp.set_size_limit(1000);
    assert_eq!(interp.eval("string repeat x 1001").unwrap_err().code(), "TCL MEMORY");
    interp.set_size_limit(usize::MAX);
    assert_eq!(interp.eval("string length [string repeat x 1001]")?, "1001");
    Ok(())
}

#[test]
fn a_budget_can_be_taken_away() -> Result<()> {
    let count = tcl! { for {set i 0} {$i < 1000} {incr i} {}; set i };
    let mut interp = Interp::new();
    interp.set_step_budget(Some(100));
    assert_eq!(interp.run(&count).unwrap_err().kind(), ErrorKind::StepBudget);
    interp.set_step_budget(None);
    assert_eq!(interp.run(&count)?, "1000");

    interp.set_time_budget(Some(Duration::from_millis(5)));
    assert_eq!(interp.run(tcl! { while 1 {} }).unwrap_err().kind(), ErrorKind::TimeBudget);
    interp.set_time_budget(None);
    assert_eq!(interp.run(&count)?, "1000");
    interp.set_time_budget(Some(Duration::MAX));
    assert_eq!(interp.run(&count)?, "1000");
    Ok(())
}

#[test]
fn a_handle_cancels_one_run_and_outlives_its_interpreter() -> Result<()> {
    let mut interp = Interp::new();
    let handle = interp.cancel_handle();
    let shared = handle.clone();
    interp.register("ask", move || {
        let handle = shared.clone();
        thread::spawn(move || handle.cancel());
    });
    let error = interp.run(tcl! { ask; while 1 { catch { while 1 {} } } }).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    assert_eq!(interp.eval("foreach i {1 2 3} {}; set i")?, "3");
    drop(interp);
    handle.cancel();
    Ok(())
}

#[test]
fn limits_belong_to_one_interpreter_and_budgets_to_one_run() -> Result<()> {
    let mut small = Interp::new();
    small.set_size_limit(100);
    small.register("elsewhere", || Interp::new().eval("string length [string repeat x 500]"));
    let script = "set ::length [elsewhere]; string repeat x 500";
    assert_eq!(small.eval(script).unwrap_err().code(), "TCL MEMORY");
    assert_eq!(small.get::<u32>("length")?, 500);

    small.set_step_budget(Some(500));
    small.register("swallow", |interp: &mut Interp| drop(interp.eval("while 1 {}")));
    assert_eq!(small.eval("swallow").unwrap_err().kind(), ErrorKind::StepBudget);
    for _ in 0..10 {
        small.eval("for {set i 0} {$i < 100} {incr i} {}")?;
    }
    Ok(())
}
