use tcl_runtime::tcl;

macro_rules! assign {
    ($value:expr) => {
        tcl! { set x $value }
    };
}

fn main() {
    let _ = assign!(1 + 2);
}
