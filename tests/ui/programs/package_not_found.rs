#![deny(deprecated)]

use tcl_runtime::include_tcl;

fn main() {
    let _ = include_tcl!(
        #![embed(concat!(env!("TCL_UI_DIR"), "/programs/not_found"))]
        concat!(env!("TCL_UI_DIR"), "/programs/not_found/main.tcl")
    );
}
