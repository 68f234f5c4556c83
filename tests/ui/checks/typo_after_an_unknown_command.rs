#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc finish {hook} { set total 1; $hook; return $totl }
    };
}
