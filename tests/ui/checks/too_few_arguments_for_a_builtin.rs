use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        lrange {a b c} 1
    };
}
