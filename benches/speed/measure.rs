//! Timing and weighing whole processes.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// One run of a process.
pub struct Sample {
    /// Its processor time, with that of the processes that it waited for.
    pub seconds: f64,
    /// Its peak resident memory.
    pub megabytes: f64,
    pub output: String,
}

/// Runs a command, which must succeed.
pub fn sample(command: &mut Command) -> Result<Sample> {
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    let mut output = String::new();
    child.stdout.take().context("no output")?.read_to_string(&mut output)?;
    let usage = child.wait4()?;
    let seconds = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
    ensure!(usage.status.success(), "{command:?} failed");
    Ok(Sample { seconds, megabytes: usage.rusage.maxrss as f64 / 1e6, output })
}

/// The peak of a command's resident memory that no file backs, in megabytes. That leaves out its
/// code, which other processes share. Only Linux tells, and only if it is asked while that runs.
pub fn data_megabytes(command: &mut Command) -> Result<Option<f64>> {
    // A short run can end before it has been asked.
    let peaks = (0..3).map(|_| sampled_data(command)).collect::<Result<Vec<_>>>()?;
    Ok(peaks.into_iter().flatten().max().map(|kibibytes| f64::from(kibibytes) * 1024.0 / 1e6))
}

fn sampled_data(command: &mut Command) -> Result<Option<u32>> {
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).spawn()?;
    let (path, mut peak) = (format!("/proc/{}/status", child.id()), None);
    while child.try_wait()?.is_none() {
        thread::sleep(Duration::from_micros(200));
        let status = fs::read_to_string(&path).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:"));
        peak = peak.max(line.and_then(|it| it.trim().strip_suffix(" kB")?.parse::<u32>().ok()));
    }
    Ok(peak)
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
