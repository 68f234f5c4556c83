//! How much longer ten times as many updates take.
//!
//! Each count runs in a new process. In one process, only the larger would pay for fresh memory.

use std::env;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use tcl_runtime::{Interp, include_tcl};

use crate::measure::{median, sample};

const UPDATES: [&str; 6] = ["append", "lappend", "lset", "dict set", "array write", "string index"];
const COUNT: usize = 10_000;
const ROUNDS: usize = 21;

pub fn report() -> Result<()> {
    println!("\nTime for {} updates over time for {COUNT}:\n", 10 * COUNT);
    println!("| Update | Local | Through a link | Local, not ASCII | Link, not ASCII |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for update in UPDATES {
        print!("| {update} |");
        for (linked, letter) in [("no", "k"), ("yes", "k"), ("no", "ж"), ("yes", "ж")] {
            let time = |count: usize| -> Result<f64> {
                let mut command = Command::new(env::current_exe()?);
                command.args(["--update", update, &count.to_string(), linked, letter]);
                Ok(sample(&mut command)?.output.trim().parse()?)
            };
            let ratios = (0..ROUNDS).map(|_| Ok(time(10 * COUNT)? / time(COUNT)?));
            print!(" {:.1} |", median(ratios.collect::<Result<Vec<f64>>>()?));
        }
        println!();
    }
    Ok(())
}

/// Prints the seconds that one of the procs of `scaling.tcl` takes.
pub fn run(update: &str, args: &[&str]) -> Result<()> {
    let mut interp = Interp::new();
    interp.run(include_tcl!("benches/speed/scaling.tcl"))?;
    let start = Instant::now();
    interp.call(format!("time {update}"), args)?;
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
