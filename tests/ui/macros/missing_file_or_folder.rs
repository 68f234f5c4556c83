use tcl_runtime::include_tcl;

fn main() {
    let _ = include_tcl!("missing.tcl");
    let _ = include_tcl!(".");
}
