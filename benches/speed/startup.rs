//! What a new interpreter costs, beside tclsh's `interp create`.

use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use tcl_runtime::tcl;

use crate::measure::{is_installed, median, sample};

const ROUNDS: usize = 7;
const REPEATS: u32 = 200;

pub fn report() -> Result<()> {
    let ours = median((0..ROUNDS).map(|_| ours()).collect::<Result<Vec<f64>>>()?);
    println!("\n`Interp::new()`, a one-line script and the drop: {ours:.0} µs");
    if !is_installed("tclsh") {
        println!("tclsh is not installed (Debian: `tcl`), so there is no ratio.");
        return Ok(());
    }
    let theirs = median((0..ROUNDS).map(|_| theirs()).collect::<Result<Vec<f64>>>()?);
    println!(
        "tclsh's `interp create`: {theirs:.0} µs, which is {:.0} times as long",
        theirs / ours
    );
    Ok(())
}

fn ours() -> Result<f64> {
    let start = Instant::now();
    for _ in 0..REPEATS {
        tcl! { set answer [expr {6 * 7}] }.run()?;
    }
    Ok(start.elapsed().as_secs_f64() * 1e6 / f64::from(REPEATS))
}

fn theirs() -> Result<f64> {
    let script = tempfile::NamedTempFile::new()?;
    std::fs::write(&script, format!("puts [lindex [time {{interp create}} {REPEATS}] 0]"))?;
    Ok(sample(Command::new("tclsh").arg(script.path()))?.output.trim().parse()?)
}
