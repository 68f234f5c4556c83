use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc keep {value} { upvar 0 value ::kept }
    };
}
