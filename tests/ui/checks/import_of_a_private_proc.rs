#![deny(deprecated)]

use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        namespace eval shapes { proc area {} {} }
        namespace import shapes::area
    };
}
