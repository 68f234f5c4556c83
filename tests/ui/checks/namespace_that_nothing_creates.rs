#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc text::shout {words} { string toupper $words }
    };
}
