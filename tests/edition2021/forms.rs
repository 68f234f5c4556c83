//! The ways of writing a script in Rust. The `embedding` tests build this file in edition 2024 too.
//!
//! It turns on the lints that a strict user might, and generated code must raise none.

#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms)]
#![deny(trivial_casts, trivial_numeric_casts, unused_lifetimes, unused_qualifications)]
#![deny(clippy::pedantic, clippy::nursery, clippy::unwrap_used, clippy::indexing_slicing)]
#![forbid(unused_must_use, unused_variables, unused_mut)]

use tcl_runtime::{Interp, Result, Script, tcl};

#[test]
fn white_space_between_tokens_is_kept() -> Result<()> {
    let script = tcl! {
        # A comment in plain words.
        set i 1; set j 2
        set a($i,$j) {x  -y}
        proc read_it {} { upvar #0 a(1,2) it; return $it }
        list {*}[read_it] $::a(1,2) a-b a - b 1.50 0x10 "two  spaces"
    };
    assert_eq!(script.run()?, "x -y {x  -y} a-b a - b 1.50 0x10 {two  spaces}");
    Ok(())
}

#[test]
fn what_rust_takes_for_a_comment_is_part_of_a_word() -> Result<()> {
    assert_eq!(
        tcl! {
            lappend all http://example.org/a?b=c don't
            lappend all file:///tmp/x
            lappend all a/*b*/c
        }
        .run()?,
        "http://example.org/a?b=c don't file:///tmp/x a/*b*/c"
    );
    Ok(())
}

#[test]
fn tokens_can_be_forwarded_by_macro_rules() -> Result<()> {
    macro_rules! run {
        ($($script:tt)*) => { tcl! { $($script)* }.run() };
    }
    macro_rules! run_twice_removed {
        ($($script:tt)*) => { run! { $($script)* } };
    }
    let port = 80;
    let value = run_twice_removed! {
        #![with(port)]
        set parts [list a-b  a - b]
        lappend parts http://first
        lappend parts http://last:$port
    }?;
    assert_eq!(value, "a-b a - b http://first http://last:80");
    Ok(())
}

#[test]
fn a_script_can_stand_in_the_body_of_macro_rules() -> Result<()> {
    macro_rules! doubled {
        ($value:expr) => {
            tcl! {
                #![with(n = $value)]
                set twice [expr {$n * 2}]
                list $n $twice
            }
        };
    }
    macro_rules! from_string {
        ($source:expr) => {
            tcl!($source)
        };
    }
    assert_eq!(doubled!(20 + 1).run()?, "21 42");
    assert_eq!(from_string!("list a\\ b").run()?, "{a b}");
    Ok(())
}

#[test]
fn a_lone_string_is_the_source() -> Result<()> {
    assert_eq!(tcl!(r#"list "\$1" \[ don't"#).run()?, "{$1} {[} don't");
    assert_eq!(tcl! { "set x 1\nincr x" }.run()?, "2");
    assert_eq!(tcl! {}.run()?, "");
    Ok(())
}

#[test]
fn with_borrows_its_values_and_passes_them_as_data() -> Result<()> {
    let (text, r#type) = (String::from("[exit] $x {"), 7);
    let script = tcl!(
        #![with(text, r#type, sum = r#type + 1)]
        #![with(in = [1, 2])]
        "list $text $type $sum $in"
    );
    let words: Vec<String> = script.run()?.get()?;
    assert_eq!(words, [text.as_str(), "7", "8", "1 2"]);
    Ok(())
}

#[test]
fn an_allowed_mistake_fails_at_run_time() {
    let scripts = [
        tcl! { #![allow(arity)] llength },
        tcl!(
            #![allow(all)]
            "llength"
        ),
        tcl! {
            #[allow(arity)]
            llength
        },
    ];
    for script in scripts {
        let message = script.run().map_err(|error| error.to_string());
        assert_eq!(message, Err("wrong # args: should be \"llength list\"".into()));
    }
}

#[test]
fn a_script_can_be_run_again_and_elsewhere() -> Result<()> {
    let script: Script = tcl! { incr ::runs };
    let mut interp = Interp::new();
    assert_eq!(interp.run(&script)?, "1");
    assert_eq!(interp.run(&script)?, "2");
    assert_eq!(Interp::safe().run(script)?, "1");
    Ok(())
}

/// A module whose own items have the names that generated code might use.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod clashing {
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Value;
    struct Result;
    struct Option;
    struct Frame;
    struct Native;
    struct Vec;
    struct i64;
    struct f64;
    struct bool;
    struct usize;
    struct str;
    mod core {}
    mod std {}
    mod tcl_runtime {}
    const fn drop() {}
    const frame: u8 = 1;
    const vm: u8 = 2;
    static value: u8 = 3;
    macro_rules! vec {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }

    pub fn script(interp: u8, native: u8) -> ::tcl_runtime::Script {
        ::tcl_runtime::tcl! {
            #![with(interp, native, frame, vm, value)]
            proc fn {self frame args} {
                upvar 1 $self Self
                for {set match 0} {$match < $frame} {incr match} { incr Self [llength $args] }
                set in [expr {$Self * 1.5}]
            }
            foreach type {1 2} { fn value $vm a b c }
            list $interp $native $frame $value [fn value 0]
        }
    }

    ::tcl_runtime::tcl_procs! {
        proc pair {interp None} { list $interp $None }
        namespace eval inner { proc first name { upvar 1 $name list; lindex $list 0 } }
    }
}

#[test]
fn the_users_names_do_not_clash_with_generated_ones() -> Result<()> {
    let mut interp = Interp::new();
    assert_eq!(interp.run(clashing::script(8, 9))?, "8 9 1 15 22.5");
    assert_eq!(clashing::pair(&mut interp, 1, 2)?, "1 2");
    assert_eq!(clashing::inner::first(&mut interp, &mut vec![5, 6])?, "5");
    Ok(())
}
