use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        proc greet {name {greeting hello}} {}
        greet Ada good morning
    };
}
