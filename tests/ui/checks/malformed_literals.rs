#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        array set ports {http 80 https}
        format "%d%" 50
        lindex {a b} last
        regexp {*.tcl} main.tcl
    };
}
