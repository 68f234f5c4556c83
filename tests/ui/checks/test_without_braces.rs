#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc drain {queue} { while [llength $queue] { set queue [lrange $queue 1 end] } }
    };
}
