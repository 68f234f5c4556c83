//! A Tcl library called from Rust. Its procs are functions, and take variables by `&mut`.

use std::collections::BTreeMap;

use tcl_runtime::{Interp, Result, include_tcl_procs};

include_tcl_procs!("examples/library/stock.tcl");

fn main() -> Result<()> {
    let mut interp = Interp::new();
    let mut shelves = BTreeMap::<String, u32>::new();
    let mut missed = Vec::<String>::new();

    stock::receive(&mut interp, &mut shelves, "bolt", 40)?;
    stock::receive(&mut interp, &mut shelves, "hex nut", None)?;

    let order = [("bolt", 25), ("hex nut", 2), ("washer", 1)];
    let shipped: u32 = stock::ship(&mut interp, &mut shelves, &mut missed, order)?.get()?;
    println!("shipped {shipped} parts, and missed {missed:?}");
    println!("{}", stock::report(&mut interp, &mut shelves)?);

    // The count would not fit a `u32`, so the call fails and the map is left alone.
    let refused = stock::receive(&mut interp, &mut shelves, "bolt", -99);
    println!("{}", refused.expect_err("a negative count"));
    println!("{shelves:?}");
    Ok(())
}
