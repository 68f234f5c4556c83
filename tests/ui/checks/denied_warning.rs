use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        #![deny(missing_dollar)]
        proc bump {name} { upvar 1 name n; incr n }
    };
}
