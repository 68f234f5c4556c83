//! No text makes the checker panic, hang or overflow a small stack.

use crate::case::cases;
use tcl_syntax::check::{Check, Finding, check};

fn check_on_a_small_stack(script: String) -> Vec<Finding> {
    let thread = std::thread::Builder::new().stack_size(1024 * 1024);
    thread.spawn(move || check(&script, &[])).unwrap().join().unwrap()
}

fn nest((open, close): (&str, &str), inside: &str, depth: usize) -> String {
    [&open.repeat(depth), inside, &close.repeat(depth)].concat()
}

const BODIES: [(&str, &str); 14] = [
    ("if {$c} {", "}"),
    ("foreach i $c {set j $i;", ";incr n}"),
    ("while {[", "]} {set j 1}"),
    ("for {} {$c} {", "} {}"),
    ("try {set j 1} finally {", "}"),
    ("try {", "} finally {set j 1}"),
    ("switch $c {a {", "}}"),
    ("namespace eval n {", "}"),
    ("uplevel 0 {", "}"),
    ("apply {c {", "}} 1"),
    ("proc p c {", "}"),
    ("twice {", "}"),
    ("list [", "]"),
    ("expr {[", "] && $c}"),
];

const TWICE: &str = "proc twice body { uplevel 1 $body; uplevel 1 $body }\n";

/// A cost that doubled with each level would never end.
#[test]
fn a_fault_is_found_under_sixty_bodies_of_any_kind() {
    for body in BODIES {
        let findings =
            check_on_a_small_stack(TWICE.to_owned() + &nest(body, "upvar #0 a b(k)", 60));
        let checks: Vec<_> = findings.iter().map(|finding| finding.check).collect();
        assert_eq!(checks, [Check::ElementName], "{body:?}");
    }
}

#[test]
fn nesting_past_the_limit_is_an_error() {
    for body in [("if {$c} {", "}"), ("proc p {} {", "}"), ("list [", "]"), ("$a(", ")")] {
        let findings = check_on_a_small_stack(nest(body, "list", 1100));
        let is_refused = findings.iter().any(|f| f.message.starts_with("nested too deeply"));
        assert!(is_refused, "{body:?}");
    }
}

#[test]
fn nesting_just_within_the_limit_is_checked() {
    let brackets = nest(("list [", "]"), "llength", 990);
    let lists = format!("after 0 {}", nest(("[list ", "]"), "[llength]", 990));
    let operators = format!("expr {{{}}}", nest(("!", ""), "[llength]", 990));
    for script in [brackets, lists, operators] {
        assert_eq!(check_on_a_small_stack(script)[0].check, Check::Arity);
    }
}

#[test]
fn a_fault_is_found_through_thousands_of_calls() {
    let link = |n| format!("proc p{n} name {{ upvar 1 $name t; p{} t }}\n", n + 1);
    let last = "proc p3000 name { upvar 1 $name t; set t(k) 1 }\nset s 1; p0 s";
    let findings = check_on_a_small_stack((0..3000).map(link).collect::<String>() + last);
    assert_eq!(findings[0].message, "can't set \"t(k)\": variable isn't array");
}

#[test]
fn a_fault_is_found_through_a_ring_of_a_thousand_recursive_procs() {
    let link = |n| {
        let next = (n + 1) % 1000;
        format!(
            "proc p{n} {{name n}} {{ upvar 1 $name t; if {{$n}} {{ p{next} t [incr n -1] }} else {{ incr t }} }}\n"
        )
    };
    let script = (0..1000).map(link).collect::<String>() + "array set a {}; p0 a 5";
    assert_eq!(check_on_a_small_stack(script)[0].message, "can't set \"t\": variable is array");
}

#[test]
fn a_fault_is_found_among_thousands_of_variables() {
    let sets: String = (0..3000).map(|n| format!("if {{$c}} {{ set v{n} 1 }}\n")).collect();
    let findings = check_on_a_small_stack(format!("proc p c {{ set a(k) 1\n{sets} incr a }}"));
    assert_eq!(findings[0].message, "can't set \"a\": variable is array");
}

/// Most of what comes of this is malformed in ways that no hand would write.
#[test]
fn each_finding_in_a_damaged_script_is_at_a_place_in_it() {
    let files = [
        include_str!("accept.tcl"),
        include_str!("reject.tcl"),
        include_str!("warn.tcl"),
        include_str!("missed.tcl"),
    ];
    let mut damage =
        ["", "{*}$x", "é(", "$é", "{}", "\\\n", "[", "#[allow(é)]"].into_iter().cycle();
    for case in files.into_iter().flat_map(cases) {
        let words: Vec<_> = case.script.split(' ').collect();
        for at in 0..words.len() {
            let mut words = words.clone();
            words[at] = damage.next().unwrap();
            let script = words.join(" ");
            for finding in check(&script, &[]) {
                let mut places = finding.notes.iter().map(|note| note.at).chain([finding.at]);
                assert!(places.all(|at| script.get(at.start..at.end).is_some()), "{script}");
            }
        }
    }
}
