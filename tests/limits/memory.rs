//! Running does not gather memory, and dropping an interpreter frees all of it.

use allocation_counter::measure;
use tcl_runtime::{Interp, Script, tcl};

/// Each turn makes five calls: two with links, and three of a trace.
macro_rules! calls {
    ($way:ident) => {
        $way!(
            "proc watch args {}
             proc bump {name key} {
                 upvar 1 $name v table($key) element
                 trace add variable mine unset watch
                 set mine [incr v]
             }
             proc touch name { upvar #0 $name v; trace add variable v unset watch; unset -nocomplain v }
             proc turns count { while {[incr count -1] >= 0} { uplevel 1 { bump n $n; touch g$n } } }
             set n 0
             trace add variable n write watch"
        )
    };
}

macro_rules! text {
    ($script:literal) => {
        $script
    };
}

fn stays_flat(mut interp: Interp, turns: i64) {
    interp.call("turns", (1000,)).unwrap();
    let used = measure(|| drop(interp.call("turns", (turns,)).unwrap()));
    assert_eq!(interp.get::<i64>("n").unwrap(), 1000 + turns);
    assert!(used.bytes_max < 20_000, "{used:?}");
}

#[test]
fn a_million_compiled_calls_leave_memory_flat() {
    let mut interp = Interp::new();
    interp.run(calls!(tcl)).unwrap();
    stays_flat(interp, 200_000);
}

#[test]
fn evaluated_calls_leave_memory_flat() {
    let mut interp = Interp::new();
    interp.eval(calls!(text)).unwrap();
    stays_flat(interp, 20_000);
}

/// The first run fills the caches that belong to the thread or the process.
fn frees_everything(script: &str, run: impl Fn(&mut Interp)) {
    run(&mut Interp::new());
    let left = measure(|| run(&mut Interp::new()));
    assert!(left.bytes_total > 0, "allocations are not being counted");
    assert_eq!(left.bytes_current, 0, "{script}");
}

fn tangle() -> Script {
    tcl! {
        namespace eval n {
            variable table
            set table(k) 1
            upvar 0 table(k) element
            trace add variable table(k) write {apply {args { set ::seen 1 }}}
            namespace export *
            proc p {} { variable table; ::q }
            namespace ensemble create
            namespace path ::
        }
        namespace import n::p
        proc q {} { if {[incr ::calls] < 3} { n p } }
        upvar 0 n::table alias
        p
    }
}

#[test]
fn dropping_frees_links_traces_and_namespaces() {
    frees_everything("compiled", |interp| drop(interp.run(tangle()).unwrap()));
}

#[test]
fn dropping_frees_whatever_can_refer_to_itself() {
    for script in [
        "set s { set t $s }; eval $s; set s",
        "set f {f { if {[incr ::n] < 3} { apply $f $f } }}; apply $f $f",
        "proc p {} { p }; catch p",
        "set e {$e ne {}}; expr $e",
        "set l [list list a]; lappend l $l; eval $l",
        "set ::v ::v; set $v",
        "proc p {} { upvar 0 a(k) b; upvar 0 b c; set c 1 }; p",
        "namespace eval a { namespace path [namespace eval ::b { namespace path ::a; list ::b }] }",
        "namespace eval n { proc p {} { namespace delete ::n; variable v 1; proc q {} q } }; n::p",
        "proc p {} { rename p {}; proc p {} p }; p",
        "proc p {} {}; trace add execution p enter p; trace add command p delete p",
        "interp create c; interp alias c up {} c eval; interp alias {} down c up; c eval { proc p {} p }",
        "after 100000 { set v 1 }; after idle list",
        "package ifneeded p 1 { package provide p 1 }; package require p",
        "proc h {op args} { list initialize finalize watch read }; chan event [chan create r h] readable h",
        "oo::class create c { variable me; constructor {} { set me [self] }; method m {} { my m } }
         oo::class create d { superclass c; mixin c }; oo::objdefine [d new] forward f d new",
        "coroutine c apply {{} { upvar #0 v w; set me [info coroutine]; yield }}",
        "regexp {(a+)b} aab; clock format 0 -gmt 1; format %d 1",
    ] {
        frees_everything(script, |interp| drop(interp.eval(script).expect(script)));
    }
}

#[test]
fn dropping_frees_closures_that_hold_parts_of_the_interpreter() {
    frees_everything("closures", |interp| {
        let script = interp.eval("set s { keep }").unwrap();
        interp.register("keep", move || script.clone());
        interp.eval("proc p {} { eval $::s }; p").unwrap();
    });
}
