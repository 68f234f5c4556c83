use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        upvar 1 total t
    };
}
