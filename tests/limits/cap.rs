//! The memory limit counts all that an interpreter and its children hold.

use allocation_counter::measure;
use tcl_runtime::{Interp, Value};

use crate::trial::Trial;

const LIMIT: usize = 1 << 20;
const EXCEEDED: &str = "memory limit exceeded (1048576 bytes)";

fn capped() -> Interp {
    let mut interp = Interp::safe();
    cap(&mut interp);
    interp
}

fn cap(interp: &mut Interp) {
    interp.set_memory_limit(Some(LIMIT));
}

#[test]
fn there_is_none_by_default() {
    let script =
        "foreach n [lsearch -all [lrepeat 100 x] x] { set a($n) [string repeat x 1000000] }
                  array size a";
    Trial::evaluated(script).gives("100");
    Trial::evaluated(script).after(cap).fails(EXCEEDED);
}

#[test]
fn values_that_grow_in_place_are_counted() {
    trial!("proc p {} { while 1 { lappend l 1 } }; p").after(cap).fails(EXCEEDED);
    trial!("proc p {} { while 1 { append s abcdefghij } }; p").after(cap).fails(EXCEEDED);
    trial!("proc p {} { while 1 { dict set d [incr i] 1 } }; p").after(cap).fails(EXCEEDED);
    trial!("proc p {} { while 1 { set a([incr i]) 1 } }; p").after(cap).fails(EXCEEDED);
    trial!("proc p {} { set l {}; while 1 { lset l end+1 1 } }; p").after(cap).fails(EXCEEDED);
    trial!("proc p {} { set l {}; while 1 { set l [list $l 1] } }; p").after(cap).fails(EXCEEDED);
}

/// The allocator is the judge: what it has given out when the error comes must be near the limit.
#[test]
fn everything_that_a_script_can_pile_up_is_counted() {
    let faults = [
        "set $n 1",
        "set a($n) [string repeat é 500]; string index $a($n) 9; binary scan $a($n) c c",
        "set a($n) [string repeat {ab } 500]; llength $a($n)",
        "set a($n) [lrepeat 50 [string repeat x 100]]; string length $a($n)",
        "set a($n) [binary format x1000]",
        "set a($n) [expr {1 << 9000}]",
        "set a($n) [dict create a 1 b $n]",
        "if {$i == 0} { set d [lrepeat 4000 k] }; set a($n) [dict set d k $n]",
        "set a($n) [string repeat %% 500]; format $a($n); scan x $a($n)",
        "set a($n) [list $n 1 b 2]; string map -nocase $a($n) x",
        "set a($n) (a|$n)+b; regexp $a($n) aab",
        "set a($n) [string repeat {set x 1;} 50]; eval $a($n)",
        "catch { error $n } - a($n)",
        "array set $n {}",
        "array set a {1 2 3 4}; array startsearch a",
        "upvar 0 a($n) $n",
        "proc $n {a b} {}",
        "proc $n {} [string repeat {set x 1;} 50]; $n",
        "namespace eval $n {}",
        "namespace export $n[string repeat x 500]",
        "trace add variable $n write list",
        "proc $n {} {}; trace add command $n delete list",
        "interp alias {} $n {} list",
        "interp create $n",
        "after 100000 list",
        "package ifneeded $n 1 list",
        "coroutine $n yield",
        "oo::object new",
        "oo::define oo::object method $n {} {}",
    ]
    .map(|pile| {
        let mut interp = capped();
        let script = format!("for {{set i 0}} {{$i < 100000}} {{incr i}} {{ set n n$i; {pile} }}");
        let mut outcome = String::new();
        let used =
            measure(|| outcome = format!("{:?}", interp.eval(&script).map_err(|e| e.to_string())));
        let is_near = used.bytes_max < 2 * LIMIT as u64;
        (!is_near || !outcome.contains(EXCEEDED))
            .then(|| format!("{pile}: {} bytes, {outcome:.100}", used.bytes_max))
    });
    let faults: Vec<String> = faults.into_iter().flatten().collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn the_stack_of_deep_calls_is_counted() {
    trial!("proc p {} { p }; p")
        .after(|interp| {
            cap(interp);
            interp.set_depth_limit(1_000_000);
        })
        .fails(EXCEEDED);
}

#[test]
fn children_share_it() {
    let mut interp = capped();
    interp.eval("interp create c; c eval { set s [string repeat x 600000]; list }").unwrap();
    assert_eq!(interp.eval("string repeat x 600000").unwrap_err().to_string(), EXCEEDED);
    interp.eval("interp delete c; string length [string repeat x 600000]").unwrap();
}

#[test]
fn what_is_freed_can_be_used_again() {
    trial!(
        "for {set i 0} {$i < 50} {incr i} {
             set s [string repeat {ab } 5000]; llength $s; dict size $s
             proc p {} $s; array set a [lsearch -all $s *]; unset a
         }
         list done"
    )
    .after(cap)
    .gives("done");
}

#[test]
fn a_script_can_catch_the_error_and_clean_up() {
    trial!(
        "catch { while 1 { set a([incr i]) [string repeat x 100] } }
         set code $errorCode
         unset a
         list $code [string length [string repeat x 800000]]"
    )
    .after(cap)
    .gives("{TCL MEMORY LIMIT} 800000");
}

#[test]
fn the_host_can_clean_up_after_a_script_that_ignores_the_error() {
    let mut interp = capped();
    let greedy = "while 1 { catch { while 1 { set a([incr i]) [string repeat x 1000] } } }";
    interp.set_step_budget(Some(3000));
    let used = measure(|| {
        for _ in 0..4 {
            interp.eval(greedy).unwrap_err();
        }
    });
    assert!(used.bytes_max < 2 * LIMIT as u64, "{used:?}");
    interp.unset("a").unwrap();
    interp.eval(greedy).unwrap_err();
    interp.eval("string repeat x 800000").unwrap_err();
    assert_eq!(interp.eval("expr {6 * 7}").unwrap(), "42");
    assert_eq!(interp.eval("unset a; string length [string repeat x 800000]").unwrap(), "800000");
}

#[test]
fn the_room_after_the_error_is_small_and_runs_out() {
    let mut interp = capped();
    let fill = "while 1 { set a([incr i]) [string repeat x 1000] }";
    let sizes: Vec<usize> = (0..30)
        .map(|_| {
            interp.eval(fill).unwrap_err();
            interp.get("i").unwrap_or(0)
        })
        .take_while(|&size| size > 0)
        .collect();
    assert!((15..=33).contains(&(sizes[1] - sizes[0])), "{sizes:?}");
    assert!((300..=525).contains(&(sizes[sizes.len() - 1] - sizes[0])), "{sizes:?}");
}

#[test]
fn what_the_host_passes_in_and_what_variables_held_before_is_counted() {
    let more = "string length [string repeat x 600000]";
    let mut interp = Interp::safe();
    interp.eval("set a(k) [list [string repeat x 600000]]; list").unwrap();
    cap(&mut interp);
    assert_eq!(interp.eval(more).unwrap_err().to_string(), EXCEEDED);
    interp.unset("a").unwrap();
    interp.eval(more).unwrap();
    interp.set("s", Value::from("x".repeat(600_000))).unwrap();
    assert_eq!(interp.eval(more).unwrap_err().to_string(), EXCEEDED);
}

#[test]
fn it_belongs_to_one_interpreter_and_can_be_taken_away() {
    let (mut interp, large) = (capped(), "string length [string repeat x 2000000]");
    interp.register("elsewhere", move || Interp::new().eval(large));
    assert_eq!(interp.eval("elsewhere").unwrap(), "2000000");
    interp.eval(large).unwrap_err();
    interp.set_memory_limit(None);
    assert_eq!(interp.eval(large).unwrap(), "2000000");
}

#[test]
fn copies_of_a_dict_from_before_the_limit_are_counted() {
    let mut interp = Interp::new();
    interp.eval("for {set i 0} {$i < 5000} {incr i} { dict set d $i $i }").unwrap();
    interp.set_memory_limit(Some(LIMIT));
    let copying = "for {set i 0} {$i < 200} {incr i} { set a($i) $d; dict set a($i) 0 1 }";
    assert_eq!(interp.eval(copying).unwrap_err().to_string(), EXCEEDED);
}
