#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc one {} { retrun 1 }
    };
}
