use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        package require lines
        read
    };
}
