#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        oo::class create Lamp { method toggle {} {} }
        Lamp create lamp
        lamp togle
    };
}
