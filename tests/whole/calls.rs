//! Direct calls from one file of a program to another.

use std::process::Command;

use tcl_runtime::{Interp, OutputBuffer, include_tcl};

use crate::project::{checkout, output_of};

const RECORDED: &str = include_str!("calls.out");

#[test]
fn a_call_across_files_follows_what_the_name_means() {
    let (mut interp, output) = (Interp::new(), OutputBuffer::new());
    interp.set_output(output.clone());
    let script =
        include_tcl!(#![allow(all)] #![embed("tests/whole/calls")] "tests/whole/calls/main.tcl");
    interp.run(script).unwrap();
    assert_eq!(output.take(), RECORDED);
}

#[test]
#[ignore = "needs tclsh"]
fn the_recording_is_what_tclsh_prints() {
    let printed = output_of(Command::new("tclsh").arg(checkout("tests/whole/calls/main.tcl")));
    assert_eq!(printed, RECORDED);
}
