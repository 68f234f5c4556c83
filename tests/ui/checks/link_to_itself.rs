use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc p {} { upvar 0 x x }
    };
}
