use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc area {width height} { expr {$width * $hieght} }
    };
}
