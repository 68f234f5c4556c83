#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc bump name { upvar 1 $name n; incr n }
        trace add variable stock write {lappend ::changes}
        bump stock(apples)
    };
}
