use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc bump name {
            upvar one $name n
            incr n
        }
    };
}
