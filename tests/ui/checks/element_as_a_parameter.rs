use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc paint {colour(red)} {}
    };
}
