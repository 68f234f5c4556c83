use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc push {stack item} {
            upvar 1 $stack stack
            lappend stack $item
        }
    };
}
