use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        #![allow(arity)]
        llength
        #[allow(bad_level)]
        proc quiet {} { upvar one x y }
        proc loud {} { upvar two x y }
    };
}
