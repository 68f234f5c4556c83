//! Methods and coroutines run as compiled code, and beside the host's closures.

use std::cell::Cell;
use std::rc::Rc;

use tcl_runtime::__private::parsed_at_run_time;
use tcl_runtime::{Caller, Interp, Script, Value, tcl};

use crate::message;

/// The result of a script that must not reach the evaluator.
#[track_caller]
fn compiled(script: Script) -> Value {
    let before = parsed_at_run_time();
    let result = script.run().unwrap();
    assert_eq!(parsed_at_run_time() - before, 0, "scripts were parsed at run time");
    result
}

#[test]
fn bodies_in_a_definition_script_are_compiled() {
    let result = compiled(tcl! {
        oo::class create Counter {
            variable count
            constructor {start} { set count $start }
            destructor { set ::last $count }
            method step {} { variable steps; incr steps; incr count }
            self method zero {} { my new 0 }
            self {
                variable made
                method made {} { incr made }
            }
        }
        set counter [Counter zero]
        list [$counter step] [$counter step] [$counter destroy] $last [Counter made]
    });
    assert_eq!(result, "1 2 2 2 1");
}

#[test]
fn bodies_given_one_by_one_or_to_a_metaclass_are_compiled() {
    let result = compiled(tcl! {
        oo::class create Meta { superclass oo::class }
        Meta create Shape { variable sides; method sides {} { return $sides } }
        oo::define Shape constructor {count} { set sides $count }
        oo::define Shape self method square {} { my new 4 }
        set shape [Shape square]
        oo::objdefine $shape method sides {} { expr {[next] * 10} }
        $shape sides
    });
    assert_eq!(result, "40");
}

#[test]
fn a_block_that_is_passed_to_a_method_is_compiled() {
    let result = compiled(tcl! {
        oo::class create Range {
            method each {name limit body} {
                upvar 1 $name i
                for {set i 0} {$i < $limit} {incr i} { uplevel 1 $body }
            }
            method sum {limit} {
                set total 0
                my each n $limit { incr total $n }
                return $total
            }
        }
        set range [Range new]
        $range each k 4 { lappend sums [$range sum $k] }
        set sums
    });
    assert_eq!(result, "0 0 1 3");
}

#[test]
fn a_coroutine_yields_from_compiled_code() {
    let result = compiled(tcl! {
        proc twice {script} { uplevel 1 $script; uplevel 1 $script }
        list [coroutine c apply {{} { set n 0; twice { yield [incr n] } }}] [c]
    });
    assert_eq!(result, "1 2");
}

#[test]
fn a_coroutine_lasts_from_one_run_to_the_next() {
    let mut interp = Interp::new();
    interp.eval("coroutine sum apply {{} { set n 0; while 1 { incr n [yield $n] } }}").unwrap();
    assert_eq!(interp.call("sum", (2,)).unwrap(), "2");
    assert_eq!(interp.call("sum", (3,)).unwrap(), "5");
}

#[test]
fn a_closure_is_never_suspended() {
    let mut interp = Interp::new();
    interp.register("here", |caller: &mut Caller, script: Value| caller.uplevel(0, script));
    assert_eq!(message(interp.eval("coroutine c here yield")), "cannot yield: C stack busy");
    assert_eq!(interp.eval("here { coroutine c yield 1 }").unwrap(), "1");
}

#[test]
fn a_panic_in_a_coroutine_is_an_error_there() {
    let mut interp = Interp::new();
    interp.register("fail", || -> i64 { panic!("inside") });
    let script = "coroutine c apply {{} { catch fail message; yield $message }}";
    assert_eq!(interp.eval(script).unwrap(), "Rust code panicked: inside");
}

#[test]
fn dropping_the_interpreter_unwinds_coroutines_and_runs_nothing() {
    let (mut interp, calls) = (Interp::new(), Rc::new(Cell::new(0)));
    let held = Rc::clone(&calls);
    interp.register("note", move || held.set(held.get() + 1));
    let script = "
        oo::class create Waiter { constructor {} { yield }; destructor note }
        proc body {} {
            set v 1
            trace add variable v unset {note; while 1 {} ;#}
            try { Waiter new } finally note
        }
        coroutine shown body
        coroutine hidden body
        interp hide {} hidden";
    interp.eval(script).unwrap();
    drop(interp);
    assert_eq!((calls.get(), Rc::strong_count(&calls)), (0, 1));
}
