//! What rustc prints for each mistake. `TRYBUILD=overwrite cargo test --test ui` records it anew.
//!
//! A file that shows a warning denies `deprecated`, since trybuild only pins builds that fail.

use tcl_runtime::tcl;

#[test]
fn each_mistake_is_reported_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}

#[test]
#[expect(deprecated, reason = "this is how the checker warns")]
fn a_script_with_a_warning_still_runs() {
    let script = tcl! {
        proc bump name { upvar 1 name n; incr n }
        set x 1; bump x; list $x $name
    };
    assert_eq!(script.run().unwrap().to_string(), "1 1");
}

#[test]
fn an_allowed_mistake_fails_when_it_runs() {
    let script = tcl! {
        #[allow(bad_level)]
        upvar 1 x y
    };
    assert_eq!(script.run().unwrap_err().to_string(), "bad level \"1\"");
}
