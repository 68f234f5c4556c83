//! The benchmark programs give tclsh's output through `include_tcl!`.

#[path = "../benches/speed/programs.rs"]
mod programs;

use tcl_runtime::__private::parsed_at_run_time;
use tcl_runtime::{Interp, OutputBuffer};

/// Checks a program's output, and gives the number of scripts that it parsed while it ran.
fn run(name: &str) -> u64 {
    let program = programs::all().find(|program| program.name == name).unwrap();
    let (mut interp, output, before) = (Interp::new(), OutputBuffer::new(), parsed_at_run_time());
    interp.set_output(output.clone());
    (program.compiled)(&mut interp).unwrap();
    assert_eq!(output.take(), std::fs::read_to_string(program.path("out")).unwrap());
    parsed_at_run_time() - before
}

macro_rules! wholly_compiled {
    ($($name:ident)*) => {
        $(#[test]
        fn $name() {
            assert_eq!(run(stringify!($name)), 0, "scripts were parsed at run time");
        })*
    };
}

wholly_compiled! {
    collatz fib heap mandelbrot scanner traces uplevel_control upvar_array upvar_calls words
    ensemble records recursion regexps toplevel generator methods
}

#[test]
fn lambdas() {
    assert_eq!(run("lambdas"), 1, "only the lambda inside the prefix for `lsort` is parsed");
}

#[test]
fn the_evaluator_is_seen_to_parse() {
    let before = parsed_at_run_time();
    Interp::new().eval("proc p {} { set x 1 }; p").unwrap();
    assert_eq!(parsed_at_run_time() - before, 2);
}

#[test]
fn an_expression_without_braces_is_seen_to_parse() {
    let before = parsed_at_run_time();
    assert_eq!(tcl_runtime::tcl!("set a 1; expr $a + 2").run().unwrap(), "3");
    assert_eq!(parsed_at_run_time() - before, 1);
}
