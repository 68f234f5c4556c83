use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        oo::class create Counter {
            variable count
            method next {} { incr count $step }
        }
    };
}
