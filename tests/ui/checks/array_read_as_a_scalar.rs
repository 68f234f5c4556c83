use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        array set colours {red 1}
        puts $colours
    };
}
