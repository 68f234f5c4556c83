//! A value whose text is over the size limit is never taken for another, and the limits and
//! `tcl_precision` of one interpreter reach no other.

use tcl_runtime::{Interp, Value};

use crate::trial::Trial;

const TOO_LARGE: &str = "exceeds max size";
const TWO_LISTS: &str =
    "set a [lrepeat 100 [string repeat x 2000]]; set b [lrepeat 100 [string repeat y 2000]]; list";

fn small() -> Interp {
    let mut interp = Interp::new();
    with_two_lists(&mut interp);
    interp
}

fn with_two_lists(interp: &mut Interp) {
    interp.set_size_limit(64 << 10);
    interp.eval(TWO_LISTS).unwrap();
}

/// Each condition must fail before either branch has run.
macro_rules! decides_nothing {
    ($($script:literal),* $(,)?) => {$(
        trial!($script)
            .after(|interp| {
                with_two_lists(interp);
                interp.eval("set seen untouched").unwrap();
            })
            .then("set seen", "untouched")
            .fails(TOO_LARGE);
    )*};
}

#[test]
fn no_comparison_chooses_a_branch() {
    decides_nothing!(
        "proc p {a b} { set ::seen [expr {$a eq $b}] }; p $a $b",
        "proc p {a b} { if {$a ne $b} { set ::seen 1 } else { set ::seen 0 } }; p $a $b",
        "proc p {a b} { if {$a == $b} { set ::seen 1 } else { set ::seen 0 } }; p $a $b",
        "proc p {a b} { if {$a < $b} { set ::seen 1 } else { set ::seen 0 } }; p $a $b",
        "proc p a { if {$a eq {word}} { set ::seen 1 } else { set ::seen 0 } }; p $a",
        "proc p a { switch -- $a {{} { set ::seen 1 } default { set ::seen 0 }} }; p $a",
        "proc p a { switch -glob -- $a {x* { set ::seen 1 } default { set ::seen 0 }} }; p $a",
        "switch -- $a $b { set seen 1 } default { set seen 0 }",
        "set seen [expr {{} in [list $a]}]",
        "set seen [string equal $a $b]",
        "set seen [string compare $a $b]",
        "proc p a { set ::seen [string length $a] }; p $a",
        "proc p a { set ::seen [string index $a 1000] }; p $a",
        "proc p a { set ::seen [string range $a 1000 1001] }; p $a",
        "set seen [string is space $a]",
        "string is alpha -failindex seen $a",
        "set seen [lsearch -all -exact [list $a] word]",
        "proc p a { set ::seen [dict exists {{} 1} $a] }; p $a",
        "proc p a { set t() 1; set ::seen [info exists t($a)] }; p $a",
        "proc p a { set ::seen [info exists $a] }; p $a",
        "set seen [namespace tail $a]",
        "binary scan $a a seen",
        "namespace eval $a { set ::seen 1 }",
        "interp create c; c alias see set ::seen; c eval [list apply {a { see [string length $a] }} $a]",
    );
}

#[test]
fn nothing_is_made_under_a_part_of_the_name() {
    const NAMES: &str = "list [lsort [info globals]] [lsort [info commands]] [namespace children] \
                         [array get t] $d [interp slaves] [package names]";
    let faults = [
        "set $a 1",
        "set t($a) 1",
        "incr t($a)",
        "lappend $a 1",
        "array set t [list $a 1]",
        "array set $a {}",
        "dict set d $a 1",
        "dict incr d $a",
        "dict update d $a v { set v 1 }",
        "upvar 0 d $a",
        "upvar 0 t($a) v; set v 1",
        "variable $a 1",
        "foreach [list $a] 1 {}",
        "trace add variable $a write list",
        "proc $a {} {}",
        "rename lsearch $a",
        "coroutine $a yield",
        "namespace eval $a {}",
        "namespace ensemble create -command $a",
        "interp alias {} $a {} list",
        "interp create [list $a]",
        "oo::object create $a",
        "package provide $a 1",
    ]
    .map(|making| {
        let mut interp = small();
        interp
            .eval("set d {k 1}; set v 1; unset v; set t(k) 1; oo::object new; catch { error x }")
            .unwrap();
        let before = interp.eval(NAMES).unwrap().to_string();
        let outcome = interp.eval(making).map(drop).map_err(|error| error.to_string());
        let after = interp.eval(&format!("unset -nocomplain v; {NAMES}")).map(|it| it.to_string());
        let is_same = after.is_ok_and(|after| after.replace(" v ", " ") == before);
        (!is_same || !outcome.is_err_and(|message| message.contains(TOO_LARGE))).then_some(making)
    });
    assert_eq!(faults.into_iter().flatten().collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_value_that_cannot_be_parsed_within_the_limit_is_not_called_malformed() {
    for asking in ["string is list $s", "dict exists $s 1"] {
        Trial::evaluated(&format!("set s [string repeat {{1 }} 30000]; {asking}"))
            .after(with_two_lists)
            .fails(TOO_LARGE);
    }
}

#[test]
fn it_can_still_be_used_as_a_list() {
    trial!("lappend a z; list [llength $a] [lindex $a end]").after(with_two_lists).gives("101 z");
}

#[test]
fn the_host_is_not_given_it() {
    let mut interp = small();
    interp.register("count", |words: Vec<String>| words.len());
    interp.register("length", |text: String| text.len());
    interp.register("show", |value: Value| value.to_string().len());
    let outcomes = [
        interp.get::<String>("a").map(drop),
        interp.get::<Vec<String>>("a").map(drop),
        interp.eval("set a").map(drop),
        interp.call("lrepeat", (100, "x".repeat(2000))).map(drop),
        interp.eval("count $a").map(drop),
        interp.eval("length $a").map(drop),
        interp.eval("show $a").map(drop),
        interp.eval("error $a").map(drop),
    ];
    for outcome in outcomes {
        assert_eq!(outcome.unwrap_err().code(), "TCL MEMORY");
    }
}

#[test]
fn beyond_the_default_limit_it_displays_as_an_excerpt() {
    let script = "set l x; foreach i [lrepeat 200 .] { set l [list y $l $l] }; set l";
    let [first, second] = [(); 2].map(|()| Interp::new().eval(script).unwrap());
    assert_eq!(first.to_string(), "y {y {y {y {y {y {y {y {y...");
    let empty = "";
    assert!(first != second && first != empty && first == first.clone());
    assert_eq!(first.get::<String>().unwrap_err().code(), "TCL MEMORY");
}

#[test]
fn messages_and_stack_traces_are_cut_to_the_limit() {
    let mut interp = small();
    interp
        .eval("set s [string repeat x 60000]; catch { tcl::prefix match -message $s {} $s } m")
        .unwrap();
    for name in ["m", "errorInfo"] {
        let text: String = interp.get(name).unwrap();
        assert_eq!(text.len(), 64 << 10);
        assert!(text.starts_with("bad xxx") && text.ends_with("x..."));
    }
    interp.set_size_limit(10);
    assert_eq!(interp.eval("set [set s]").unwrap_err().to_string().len(), 256);
}

#[test]
fn a_low_nesting_limit_leaves_nothing_in_a_value_and_takes_nothing_from_it() {
    let deep = Value::from(format!("{}list 1{}", "list [".repeat(20), "]".repeat(20)));
    let mut low = Interp::new();
    low.set_nesting_limit(5);
    low.call("eval", (&deep,)).unwrap_err();
    assert_eq!(Interp::new().call("eval", (&deep,)).unwrap(), "1");
    low.call("eval", (&deep,)).unwrap_err();
}

#[test]
fn precision_belongs_to_an_interpreter_and_its_children() {
    let mut rough = Interp::new();
    rough.register("elsewhere", || Interp::new().eval("string cat [expr {1 / 3.}] !"));
    assert_eq!(rough.eval("set tcl_precision 3; expr {1 / 3.}").unwrap(), "0.333");
    assert_eq!(Value::from(1234.5678).to_string(), "1234.5678");
    assert_eq!(rough.eval("elsewhere").unwrap(), "0.3333333333333333!");
    assert_eq!(rough.eval("[interp create] eval { list [expr {1 / 3.}] }").unwrap(), "0.333");
    assert_eq!(Interp::new().eval("set tcl_precision").unwrap(), "0");
}
