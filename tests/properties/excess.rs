//! Lists and numbers that would be too large give an error before any long work is done.

use tcl_runtime::Interp;

/// Asserts that each script fails with `message`, which a `catch` sees too.
fn refused(message: &str, scripts: &[&str]) {
    let mut interp = Interp::new();
    interp.eval("set doubled x; time { set doubled [list $doubled $doubled] } 80").unwrap();
    for script in scripts {
        let Err(error) = interp.eval(script) else { panic!("{script} succeeded") };
        assert!(error.to_string().starts_with(message), "{script}: {error}");
        let caught = interp.eval(&format!("catch {{{script}}} message; set message")).unwrap();
        assert_eq!(caught.to_string(), error.to_string(), "{script}");
    }
}

#[test]
fn huge_lists_and_their_text_are_refused() {
    refused(
        "result exceeds max size",
        &[
            "lrepeat 2000000000 x",
            "lrepeat 20000000 a b c d",
            "join [lrepeat 100000 x] [string repeat - 100000]",
            "string length [lrepeat 100000 [string repeat x 100000]]",
            "concat {*}[lrepeat 100000 [string repeat {x } 50000]]",
            "string length $doubled",
            "join $doubled",
            "split $doubled",
            "lsort $doubled",
            "append message $doubled",
            "expr {$doubled eq {a b}}",
            "dict size [dict create $doubled 1]",
        ],
    );
}

#[test]
fn huge_powers_are_refused() {
    refused(
        "exponent too large",
        &[
            "expr {2 ** 268435455}",
            "expr {3 ** 100000000}",
            "expr {10 ** 10 ** 10}",
            "expr {(10 ** 400) ** 100000}",
            "tcl::mathop::** 9 9 9",
        ],
    );
}

#[test]
fn huge_integers_are_refused() {
    refused(
        "integer value too large to represent",
        &[
            "expr {1 << 2000000000}",
            "expr {1 << (1 << 70)}",
            "expr {(1 << 4000000) * (1 << 4000000)}",
            "lrepeat 99999999999999999999 x",
        ],
    );
}

#[test]
fn long_paths_into_deep_text_are_refused() {
    let nest = "[string repeat \"k \\{\" 100000]k\\ v[string repeat \\} 100000]";
    let scripts = [
        "lindex $text [lrepeat 100000 1]",
        "lset text [lrepeat 100000 1] x",
        "lsort -index [lrepeat 100000 1] [list $text]",
        "dict get $text {*}[lrepeat 100000 k]",
        "dict exists $text {*}[lrepeat 100000 k]",
        "dict set text {*}[lrepeat 100000 k] x",
        "dict unset text {*}[lrepeat 100000 k]",
        "dict with text {*}[lrepeat 100000 k] {}",
    ]
    .map(|script| format!("set text {nest}; {script}"));
    refused("nested too deeply", &scripts.each_ref().map(String::as_str));
}

#[test]
fn long_paths_and_deep_nests_take_no_stack() {
    let script = "set keys [lrepeat 100000 k]; set zeros [lrepeat 100000 0]
        dict set d {*}$keys x; set l {}; lset l $zeros y
        list [dict get $d {*}$keys] [string length $d] [lindex $l $zeros] [unset d l]";
    assert_eq!(Interp::new().eval(script).unwrap().to_string(), "x 399999 y {}");
}
