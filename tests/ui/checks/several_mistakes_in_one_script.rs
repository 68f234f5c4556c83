use tcl_runtime::{Interp, tcl};

fn main() -> tcl_runtime::Result<()> {
    let start = 1;
    let value = Interp::new().run(tcl! {
        #![with(start)]
        proc first {} { upvar one x y }
        proc second {} { retrun 2 }
        llength
        set start(key) 2
    })?;
    println!("{}", value.get::<i64>()?);
    Ok(())
}
