use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        if {[info exists x]} { puts yes }
        else { puts no }
    };
}
