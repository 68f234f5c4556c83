#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc twice {n} { [expr {2 * $n}] }
    };
}
