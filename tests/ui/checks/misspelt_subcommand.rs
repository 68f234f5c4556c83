use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        string lenght abc
    };
}
