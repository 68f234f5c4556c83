use tcl_runtime::tcl;

fn main() {
    let width = 3;
    let _ = tcl! {
        #![with(widht)]
        expr {$widht * 2}
    };
    println!("{width}");
}
