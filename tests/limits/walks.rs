//! One command that goes through many namespaces, commands or objects takes steps in proportion.

use tcl_runtime::{ErrorKind, Interp};

use crate::trial::Trial;

/// Each command must be cheap among a few of the things that `make` makes, and dear among many.
fn take_steps_in_proportion(start: &str, make: &str, commands: &[&str]) {
    for command in commands {
        let [few, many] = [5, 3000].map(|count| {
            let mut interp = Interp::new();
            let setup =
                format!("{start}; for {{set i 0}} {{$i < {count}}} {{incr i}} {{ {make} }}");
            interp.eval(&setup).unwrap_or_else(|error| panic!("{setup}: {error}"));
            interp.set_step_budget(Some(10));
            interp.eval(command).map(drop).map_err(|error| error.kind())
        });
        assert_eq!((few, many), (Ok(()), Err(ErrorKind::StepBudget)), "{command}");
    }
}

#[test]
fn among_namespaces() {
    let commands = ["namespace children a", "namespace children a *x", "namespace delete a"];
    take_steps_in_proportion("", "namespace eval a::$i {}", &commands);
    let make = "namespace eval ::p$i {}; lappend all ::p$i";
    take_steps_in_proportion("", make, &["namespace path $all; info commands x"]);
    take_steps_in_proportion("", "append path ::a", &["namespace eval $path {}"]);
}

#[test]
fn among_commands_and_variables() {
    take_steps_in_proportion(
        "namespace eval a { namespace export *; namespace ensemble create }",
        "proc a::p$i {} {}; set a::v$i 1",
        &["info commands a::*x", "info procs a::*x", "info vars a::*x", "a p1"],
    );
    let start = "namespace eval n0 { namespace export p; proc p {} {} }";
    let make =
        "namespace eval n[expr {$i + 1}] \"namespace export p; namespace import ::n${i}::p\"";
    take_steps_in_proportion(start, make, &["namespace origin n${i}::p", "rename n0::p {}"]);
}

#[test]
fn among_traces() {
    let make = "trace add variable v read list; trace add command p rename list";
    let commands = ["set v 1", "trace remove variable v write x", "trace info command p"];
    take_steps_in_proportion("proc p {} {}", make, &commands);
}

#[test]
fn among_objects() {
    let commands = ["info class instances C", "C destroy"];
    take_steps_in_proportion("oo::class create C", "C new", &commands);
    let make = "oo::define C method m$i {} {}";
    take_steps_in_proportion("oo::class create C", make, &["info class methods C -all"]);
}

#[test]
fn deep_trees_and_long_chains_are_deleted_on_a_small_stack() {
    for script in [
        "namespace eval [string repeat a:: 20000]b {}; namespace delete a; namespace exists a",
        "namespace eval n0 { namespace export p; proc p {} {} }
         for {set i 0} {$i < 5000} {incr i} {
             namespace eval n[expr {$i + 1}] \"namespace export p; namespace import ::n${i}::p\"
         }
         rename n0::p {}; llength [info commands n5000::p]",
    ] {
        Trial::evaluated(script).gives("0");
    }
}
