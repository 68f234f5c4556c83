use tcl_runtime::include_tcl;

fn main() {
    let _ = include_tcl!(
        #![embed(concat!(env!("TCL_UI_DIR"), "/programs/array"))]
        concat!(env!("TCL_UI_DIR"), "/programs/array/main.tcl")
    );
}
