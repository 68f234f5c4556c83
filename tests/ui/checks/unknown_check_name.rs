use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        #![allow(bad_levle)]
        #[allow(everything)]
        puts hello
    };
}
