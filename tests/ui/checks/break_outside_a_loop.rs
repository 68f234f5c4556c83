#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc act {key} { switch $key { q { break } } }
    };
}
