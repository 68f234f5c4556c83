use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc reset name {
            upvar 1 $name counts(total)
        }
    };
}
