#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc reset {} { upvar 1 total; set total 0 }
    };
}
