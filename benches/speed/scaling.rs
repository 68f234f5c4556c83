//! How much longer ten times as many updates take.

use std::time::Instant;

use anyhow::Result;
use tcl_runtime::{Interp, include_tcl};

use crate::measure::median;

const UPDATES: [&str; 6] = ["append", "lappend", "lset", "dict set", "array write", "string index"];
const COUNT: usize = 2_000;
const ROUNDS: usize = 101;

pub fn report() -> Result<()> {
    let mut interp = Interp::new();
    interp.run(include_tcl!("benches/speed/scaling.tcl"))?;
    println!("\nTime for {} updates over time for {COUNT}:\n", 10 * COUNT);
    println!("| Update | Local | Through a link | Local, not ASCII | Link, not ASCII |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for update in UPDATES {
        print!("| {update} |");
        for (linked, letter) in [(false, "k"), (true, "k"), (false, "ж"), (true, "ж")] {
            let mut time = |count: usize| -> Result<f64> {
                let start = Instant::now();
                interp.call(format!("time {update}"), (count, linked, letter))?;
                Ok(start.elapsed().as_secs_f64())
            };
            let ratios = (0..ROUNDS).map(|_| Ok(time(10 * COUNT)? / time(COUNT)?));
            print!(" {:.1} |", median(ratios.collect::<Result<Vec<f64>>>()?));
        }
        println!();
    }
    Ok(())
}
