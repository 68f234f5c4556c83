use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        set limit 3
        proc allowed {n} { expr {$n < $limit} }
    };
}
