#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc twice {n} { return expr {2 * $n} }
    };
}
