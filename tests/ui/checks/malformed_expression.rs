use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc positive {n} { expr {$n >} }
    };
}
