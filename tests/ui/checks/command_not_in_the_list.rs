use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        #![commands(log)]
        log started
        notify admin
    };
}
