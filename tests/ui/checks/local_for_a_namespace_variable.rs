#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        namespace eval tickets {
            variable issued 0
            proc issue {} { incr issued }
        }
    };
}
