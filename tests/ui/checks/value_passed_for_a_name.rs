#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc bump name { upvar 1 $name n; incr n }
        set count 1
        bump $count
    };
}
