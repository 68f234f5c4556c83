struct Tank;

fn main() {
    let mut interp = tcl_runtime::Interp::new();
    interp.set("tank", Tank).unwrap();
    tcl_runtime::Handle::new(Tank);
}
