use tcl_runtime::{Interp, Result, tcl_procs};

tcl_procs! {
    proc push {stackName item} { upvar 1 $stackName stack; lappend stack $item }
}

fn main() -> Result<()> {
    let names = vec![1];
    push(&mut Interp::new(), names, 2)?;
    Ok(())
}
