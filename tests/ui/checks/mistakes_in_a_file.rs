use tcl_runtime::include_tcl;

fn main() {
    let _ = include_tcl!(concat!(env!("TCL_UI_DIR"), "/checks/mistakes_in_a_file.tcl"));
}
