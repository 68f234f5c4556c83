//! Deep text is refused. Long text and deep values are not, and need no deep stack.

use crate::trial::Trial;

const TOO_DEEP: &str = "nested too deeply";

fn nest(open: &str, core: &str, close: &str, levels: usize) -> String {
    format!("{}{core}{}", open.repeat(levels), close.repeat(levels))
}

#[test]
fn open_brackets_are_refused() {
    trial!(r"eval [string repeat \[ 200000]").fails(TOO_DEEP);
    trial!(r"subst [string repeat \[ 200000]").fails(TOO_DEEP);
    trial!(r"proc p {} [string repeat {list $a(} 200000]; p").fails(TOO_DEEP);
    Trial::evaluated(&nest("[list ", "x", "]", 200_000)).fails(TOO_DEEP);
}

#[test]
fn deep_expressions_are_refused() {
    for (open, close) in [
        ("(", ")"),
        ("-", ""),
        ("abs(", ")"),
        ("1**", ""),
        ("1?1:", ""),
        ("1?", ":1"),
        ("1+(", ")"),
    ] {
        Trial::evaluated(&format!("expr {{{}}}", nest(open, "1", close, 200_000))).fails(TOO_DEEP);
    }
}

#[test]
fn deep_bodies_are_refused() {
    Trial::evaluated(&nest("if 1 {", "list", "}", 1100)).fails(TOO_DEEP);
    for open in ["foreach x 1 {", "try {", "switch a a {", "while 1 {"] {
        Trial::evaluated(&nest(open, "list", "}", 200))
            .after(|interp| interp.set_nesting_limit(100))
            .fails(TOO_DEEP);
    }
}

#[test]
fn text_within_the_limit_runs() {
    Trial::evaluated(&format!("list {}", nest("[list ", "x", "]", 990))).gives("x");
    Trial::evaluated(&format!("expr {{{}}}", nest("(1+", "1", ")", 400))).gives("401");
    Trial::evaluated(&nest("if 1 {", "list x", "}", 900)).gives("x");
}

#[test]
fn the_limit_can_be_set() {
    trial!("set s {list [list [list [list [list x]]]]}; eval [string trim $s\\ ]")
        .after(|interp| interp.set_nesting_limit(3))
        .fails(TOO_DEEP);
    Trial::evaluated(&format!("list {}", nest("[list ", "x", "]", 30_000)))
        .after(|interp| interp.set_nesting_limit(50_000))
        .gives("x");
}

#[test]
fn long_flat_text_runs() {
    trial!("expr [string repeat 1+ 100000]1").gives("100001");
    for (script, result) in [
        ("expr [string repeat 1*2-1+ 30000]1", "30001"),
        ("expr [string repeat 1&& 50000]1", "1"),
        ("expr max([string repeat 1, 50000]2)", "2"),
        ("eval [string repeat {incr n;} 30000]", "30000"),
        ("eval if 0 {{}} [string repeat {elseif 0 {} } 20000] else {{list x}}", "x"),
    ] {
        Trial::evaluated(script).gives(result);
    }
}

#[test]
fn deep_values_print_and_drop() {
    trial!("set l x; for {set i 0} {$i < 100000} {incr i} { set l [list $l y] }; string length $l")
        .gives("399999");
    trial!(
        "dict set d {*}[lrepeat 50000 k] v; set e $d; dict set e {*}[lrepeat 50000 k] w
            list [string length $d] [dict get $e {*}[lrepeat 50000 k]] [expr {$d eq $e}]"
    )
    .gives("199999 w 0");
    for (script, result) in [
        ("set l x; lset l {*}[lrepeat 50000 0] y; lindex $l {*}[lrepeat 50000 0]", "y"),
        ("dict set d {*}[lrepeat 50000 k] v; dict unset d {*}[lrepeat 50000 k]; dict size $d", "1"),
        ("llength [string repeat \\{ 200000][string repeat \\} 200000]", "1"),
    ] {
        Trial::evaluated(script).gives(result);
    }
}

#[test]
fn long_chains_of_other_things_drop() {
    for script in [
        "for {set i 0} {$i < 30000} {incr i} { upvar 0 v[expr {$i + 1}] v$i }; set v0 done",
        "set n [string repeat ::n 5000]; namespace eval $n {}; namespace delete n; list done",
        "namespace eval [string repeat ::n 5000] {}; list done",
        "set s list; for {set i 0} {$i < 20000} {incr i} { set s [list list $s]; eval $s }; list done",
        "catch {error x} m o
         for {set i 0} {$i < 20000} {incr i} { catch {try {return -options $o x} finally {error y}} m o }
         list done",
        "proc p {} { return done }; namespace export p; set from {}
         for {set i 0} {$i < 3000} {incr i} {
             namespace eval ::n$i \"namespace import ${from}::p; namespace export p\"; set from ::n$i
         }
         rename p {}; list done",
    ] {
        Trial::evaluated(script).gives("done");
    }
}
