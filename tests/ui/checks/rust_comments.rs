#![deny(deprecated)]

use tcl_runtime::tcl;

#[rustfmt::skip]
fn main() {
    let _ = tcl! { // on the first line
        set a 1
        /* between commands */
        set b 2
    };
    let _ = tcl! {
        set c 3 // after a command
        set d 4
    };
}
