use tcl_runtime::tcl;

fn main() {
    let _ = tcl! {
        # Doubles the width.
        #![with(width = 3)]
        expr {$width * 2}
    };
}
