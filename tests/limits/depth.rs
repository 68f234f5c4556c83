//! Endless recursion is an error, by whatever route it goes.

use crate::trial::Trial;

const TOO_DEEP: &str = "too many nested evaluations (infinite loop?)";

#[test]
fn through_procs() {
    trial!("proc p {} { p }; p").fails(TOO_DEEP);
    trial!("proc p n { expr {[q [incr n]] + 1} }; proc q n { p $n }; p 0").fails(TOO_DEEP);
    trial!("set f {f { apply $f $f }}; apply $f $f").fails(TOO_DEEP);
    trial!("proc unknown args { missing }; missing").fails(TOO_DEEP);
    trial!("proc tcl::mathfunc::f x { expr {f($x)} }; expr {f(1)}").fails(TOO_DEEP);
}

#[test]
fn through_uplevel_and_eval() {
    trial!("proc p {} { uplevel 1 p }; p").fails(TOO_DEEP);
    trial!("set s { uplevel 0 $s }; uplevel 0 $s").fails(TOO_DEEP);
    trial!("set s { eval $s }; eval $s").fails(TOO_DEEP);
    trial!("set s { if 1 $s }; if 1 $s").fails(TOO_DEEP);
    trial!("set s {[expr $s]}; expr $s").fails(TOO_DEEP);
    trial!("set s {[subst $s]}; subst $s").fails(TOO_DEEP);
    trial!("set s { namespace eval n $::s }; eval $s").fails(TOO_DEEP);
}

#[test]
fn through_traces() {
    trial!("proc t args { trace add variable v write t; set v 1 }; t").fails(TOO_DEEP);
    trial!("proc t args { trace add variable ::a([incr ::n]) read t; set ::a($::n) }; t")
        .fails(TOO_DEEP);
    // Tcl ignores the errors of unset and delete traces.
    trial!("proc t args { set v 1; trace add variable v unset t }; t; list ended").gives("ended");
    trial!(
        "proc t args { proc p {} {}; trace add command p delete t; rename p {} }; t; list ended"
    )
    .gives("ended");
}

#[test]
fn through_aliases_and_ensembles() {
    trial!("interp alias {} a {} eval a; a").fails(TOO_DEEP);
    trial!("interp create c; interp alias c up {} c eval up; c eval up").fails(TOO_DEEP);
    trial!("namespace ensemble create -command e -map {x {::e x}}; e x").fails(TOO_DEEP);
    trial!("set s {set c [interp create]; $c eval [list set s $s]; $c eval $s}; eval $s")
        .after(|interp| interp.set_depth_limit(100))
        .fails(TOO_DEEP);
}

#[test]
fn through_callbacks() {
    for script in [
        "proc c {a b} { lsort -command c {1 2} }; c 1 2",
        "proc p {} { after 0 p; update }; interp bgerror {} {apply {{m o} {set ::m $m}}}; p; \
         update; error $m",
        "proc p {} { dict for {k v} {a b} { dict with ::d { p } } }; set d {}; p",
        "proc p {} { try { p } finally { list } }; p",
        "package unknown {apply {args { package require p[incr ::n] }}}; package require p",
        "oo::class create c { method m {} { my m } }; [c new] m",
        "oo::class create c { constructor {} { c new } }; c new",
        "proc p {} { coroutine c[incr ::n] p }; p",
    ] {
        Trial::evaluated(script).fails(TOO_DEEP);
    }
}

#[test]
fn the_limit_can_be_set() {
    let count = || trial!("proc p n { if {$n} { p [incr n -1] } else { return 0 } }; p $depth");
    count().after(|interp| interp.set("depth", 990).unwrap()).gives("0");
    count().after(|interp| interp.set("depth", 1010).unwrap()).fails(TOO_DEEP);
    count()
        .after(|interp| {
            interp.set_depth_limit(20);
            interp.set("depth", 30).unwrap();
        })
        .fails(TOO_DEEP);
    count()
        .after(|interp| {
            interp.set_depth_limit(20_000);
            interp.set("depth", 15_000).unwrap();
        })
        .gives("0");
}

#[test]
fn a_chain_of_tail_calls_has_no_depth() {
    trial!("proc p n { if {$n} { tailcall p [incr n -1] }; info level }; p 20000").gives("1");
}
