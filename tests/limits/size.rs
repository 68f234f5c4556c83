//! A value that would be too large is an error, found before the memory is asked for.

use tcl_runtime::Interp;

use crate::trial::Trial;

const TOO_LARGE: &str = "exceeds max size";

#[test]
fn huge_counts_fail_at_once() {
    trial!("string repeat abc 2000000000").fails(TOO_LARGE);
    trial!("lrepeat 2000000000 a b").fails("exceed");
    trial!("format %2000000000d 1").fails("max size");
    trial!("format %.*f 2000000000 1").fails("max size");
    trial!("binary format x2000000000").fails(TOO_LARGE);
}

#[test]
fn huge_integers_fail_at_once() {
    trial!("proc p {a b} { expr {$a ** $b} }; p 7 9000000000").fails("too large");
    trial!("expr {7 ** 200000000}").fails("too large");
    trial!("expr {1 << 2000000000}").fails("too large");
    trial!("set n [expr {1 << 3000000}]; expr {$n * $n}").fails("too large");
}

#[test]
fn doubling_stops_at_the_default_limit() {
    trial!("set s x; while 1 { append s $s }").fails(TOO_LARGE);
}

#[test]
fn text_is_not_made_for_a_list_that_shares_its_way_past_the_limit() {
    trial!("set l x; foreach i [lrepeat 200 .] { set l [list $l $l] }; string length $l")
        .fails(TOO_LARGE);
    for using in [
        "string equal $l [lreverse $l]",
        "dict create $l 1",
        "set a($l) 1",
        "lsort $l",
        "eval $l",
        "expr $l",
        "join $l",
        "incr l",
        "error $l",
        "format %s. $l",
        "string match *y $l",
    ] {
        let script =
            format!("set l x; foreach i [lrepeat 200 .] {{ set l [list $l $l] }}; {using}");
        Trial::evaluated(&script).fails(TOO_LARGE);
    }
}

#[test]
fn a_long_path_does_not_copy_a_long_word_at_each_level() {
    for using in ["lindex $word {*}$path", "lset word {*}$path y"] {
        let script =
            format!("set word [string repeat x 20000000]; set path [lrepeat 999 0]; {using}");
        Trial::evaluated(&script).fails(TOO_LARGE);
    }
}

#[test]
fn a_list_of_one_long_word_is_not_copied_out() {
    for using in ["proc p $l {}; p", "tcl::prefix match $l y", "string map $l y", "concat {*}$l"] {
        let script = format!("set l [lrepeat 100000 [string repeat x 100000]]; {using}");
        Trial::evaluated(&script).fails(TOO_LARGE);
    }
}

#[test]
fn the_limit_can_be_set() {
    let small = |interp: &mut tcl_runtime::Interp| interp.set_size_limit(10_000);
    trial!("string length [string repeat x 10000]").after(small).gives("10000");
    trial!("string repeat x 10001").after(small).fails(TOO_LARGE);
    trial!("set s x; while 1 { set s $s$s }").after(small).fails(TOO_LARGE);
    trial!("while 1 { lappend l x }").after(small).fails(TOO_LARGE);
    trial!("set l x; while 1 { set l [list {*}$l {*}$l] }").after(small).fails(TOO_LARGE);
    trial!("while 1 { dict set d [incr i] x }").after(small).fails(TOO_LARGE);
    trial!("catch { string repeat x 10001 }; set errorCode").after(small).gives("TCL MEMORY");
}

#[test]
fn every_way_to_grow_a_value_meets_the_limit() {
    for growth in [
        "concat $s $s",
        "join [list $s $s]",
        "join {a b c} $s",
        "linsert $s 0 {*}$s",
        "lreplace $s 0 0 {*}$s",
        "lmap x [list {*}$s {*}$s] { list x }",
        "split $s$s {}",
        "format %s%s $s $s",
        "subst {$s$s}",
        "string cat $s $s",
        "string map {x xx} $s",
        "string replace $s 0 0 $s",
        "regsub -all x $s xx",
        "binary encode hex $s",
        "binary format a*a* $s $s",
        "encoding convertto unicode $s",
        "dict get [dict append d k $s] k",
        "dict get [dict lappend d k {*}$s] k",
        "namespace code \" $s$s\"",
    ] {
        let script = format!(
            "set s {{x x}}
             while {{[string length $s] < 100000}} {{ set s [{growth}] }}"
        );
        Trial::evaluated(&script).after(|interp| interp.set_size_limit(10_000)).fails("max");
    }
}

#[test]
fn subst_stops_at_the_piece_that_passes_the_size_limit() {
    let mut interp = Interp::new();
    interp.set_size_limit(1000);
    interp.eval("set made 0; proc piece {} { incr ::made; string repeat x 600 }").unwrap();
    let error = interp.eval("subst {[piece][piece][piece][piece]}").unwrap_err();
    assert_eq!(error.to_string(), "result exceeds max size for a Tcl value (1000 bytes)");
    assert_eq!(interp.eval("set made").unwrap(), "2");
}
