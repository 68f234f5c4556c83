use tcl_runtime::tcl;

fn main() {
    let _ = tcl!(puts -nonewline text);
}
