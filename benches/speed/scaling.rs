//! How much longer ten times as much work takes.
//!
//! Each count runs in a new process. In one process, only the larger would pay for fresh memory.

use std::env;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use tcl_runtime::{Interp, Value, include_tcl};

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
            print!(" {:.1} |", growth(update, COUNT, &[linked, letter])?);
        }
        println!();
    }
    println!("\n| Job | Size | Time for ten times the size, over time for the size |");
    println!("| --- | ---: | ---: |");
    for (name, size, _) in jobs()? {
        println!("| {name} | {size} | {:.1} |", growth(&name, size, &[])?);
    }
    Ok(())
}

fn growth(work: &str, count: usize, args: &[&str]) -> Result<f64> {
    let time = |count: usize| -> Result<f64> {
        let mut command = Command::new(env::current_exe()?);
        command.args(["--update", work, &count.to_string()]).args(args);
        Ok(sample(&mut command)?.output.trim().parse()?)
    };
    let ratios = (0..ROUNDS).map(|_| Ok(time(10 * count)? / time(count)?));
    Ok(median(ratios.collect::<Result<Vec<f64>>>()?))
}

/// The name, size and body of each job in `scaling_jobs.tcl`.
fn jobs() -> Result<Vec<(String, usize, Value)>> {
    let (_comment, text) = include_str!("scaling_jobs.tcl").split_once('\n').context("no jobs")?;
    let words: Vec<Value> = Value::from(text).get()?;
    words.chunks(3).map(|job| Ok((job[0].get()?, job[1].get()?, job[2].clone()))).collect()
}

/// Prints the seconds that a job, or one of the procs of `scaling.tcl`, takes.
pub fn run(update: &str, args: &[&str]) -> Result<()> {
    let mut interp = Interp::new();
    interp.run(include_tcl!("benches/speed/scaling.tcl"))?;
    for (name, _, body) in jobs()? {
        interp.call("proc", (format!("time {name}"), "n", body))?;
    }
    let start = Instant::now();
    interp.call(format!("time {update}"), args)?;
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
