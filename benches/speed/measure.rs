//! Timing whole processes.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// One run of a process.
pub struct Sample {
    pub seconds: f64,
    /// Its peak resident memory.
    pub megabytes: f64,
    pub output: String,
}

/// Runs a command, which must succeed.
pub fn sample(command: &mut Command) -> Result<Sample> {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    let mut output = String::new();
    child.stdout.take().context("no output")?.read_to_string(&mut output)?;
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(usage.status.success(), "{command:?} failed");
    Ok(Sample { seconds, megabytes: usage.rusage.maxrss as f64 / 1e6, output })
}

/// Whether a shell of this name can be started.
pub fn is_installed(shell: &str) -> bool {
    sample(&mut Command::new(shell)).is_ok()
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
