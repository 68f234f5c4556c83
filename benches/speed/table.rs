//! The table of programs: speed-ups over tclsh, and peak memory.

use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::by_hand;
use crate::measure::{Sample, data_megabytes, geometric_mean, is_installed, median, sample};
use crate::programs::Program;

/// The contenders take turns, so that a noisy minute hurts them all.
const ROUNDS: usize = 5;

/// The least time and the median memory of one contender on one program. Other load on the machine
/// only ever adds time, and can double it for seconds on end.
#[derive(Clone, Copy)]
struct Figures {
    seconds: f64,
    megabytes: f64,
}

struct Row {
    tclsh: Option<Figures>,
    compiled: Option<Figures>,
    evaluated: Option<Figures>,
    others: [Option<Figures>; 3],
    by_hand: Option<Figures>,
    /// The megabytes of data that tclsh and the compiled program take.
    data: [Option<f64>; 2],
}

/// Other interpreters, with the extension of their programs. jimsh runs only some of Tcl's.
const OTHERS: [(&str, &str); 3] = [("jimsh", "tcl"), ("lua5.4", "lua"), ("luajit", "lua")];

pub fn report(chosen: &[&Program]) -> Result<()> {
    let has_tclsh = is_installed("tclsh");
    if !has_tclsh {
        println!("tclsh is not installed (Debian: `tcl`), so there are times but no ratios.\n");
    }
    println!(
        "| Program | tclsh, ms | Compiled, ms | Compiled | Evaluated | jimsh | Lua 5.4 | LuaJIT \
         | Rust by hand | Peak MB | Data MB |\n| --- |{}",
        " ---: |".repeat(10)
    );
    for (group, parts) in crate::groups() {
        let mut rows = Vec::new();
        for program in parts.iter().copied().flatten() {
            if chosen.iter().any(|it| it.name == program.name) {
                rows.push(Row::measure(program, has_tclsh)?.print(program.name));
            }
        }
        if has_tclsh && rows.len() > 1 {
            let mean = |column: fn(&Row) -> Option<Figures>| {
                let gains: Vec<f64> = rows.iter().filter_map(|it| it.gain(column(it))).collect();
                geometric_mean(&gains)
            };
            let (compiled, evaluated) = (mean(|row| row.compiled), mean(|row| row.evaluated));
            println!(
                "| **{group}, geometric mean** | | | **{compiled:.1}x** | **{evaluated:.1}x** | | | | | | |"
            );
        }
    }
    Ok(())
}

impl Row {
    fn measure(program: &Program, has_tclsh: bool) -> Result<Row> {
        let (expected, this) = (fs::read_to_string(program.path("out"))?, env::current_exe()?);
        let shell = |name: &str, extension: &str| {
            let mut command = Command::new(name);
            command.arg(program.path(extension)).stderr(Stdio::null());
            command
        };
        let ours = |how: &str| {
            let mut command = Command::new(&this);
            command.args(["--run", how, program.name]);
            command
        };
        let suits = |command: &mut Command| sample(command).is_ok_and(|run| run.output == expected);
        let [jimsh, lua, luajit] = OTHERS.map(|(name, extension)| {
            suits(&mut shell(name, extension)).then(|| shell(name, extension))
        });
        let mut contenders = [
            has_tclsh.then(|| shell("tclsh", "tcl")),
            Some(ours("compiled")),
            Some(ours("evaluated")),
            jimsh,
            lua,
            luajit,
            by_hand::find(program.name).map(|_| ours("by-hand")),
        ]
        .map(|command| command.map(|command| (command, Vec::new())));
        for _ in 0..ROUNDS {
            for (command, samples) in contenders.iter_mut().flatten() {
                let run = sample(command)?;
                ensure!(run.output == expected, "{command:?} printed {:?}", run.output);
                samples.push(run);
            }
        }
        let [tclsh, compiled, evaluated, jimsh, lua, luajit, by_hand] =
            contenders.map(|contender| contender.map(|(_, samples)| Figures::of(&samples)));
        let theirs = if has_tclsh { data_megabytes(&mut shell("tclsh", "tcl"))? } else { None };
        let data = [theirs, data_megabytes(&mut ours("compiled"))?];
        Ok(Row { tclsh, compiled, evaluated, others: [jimsh, lua, luajit], by_hand, data })
    }

    fn gain(&self, contender: Option<Figures>) -> Option<f64> {
        Some(self.tclsh?.seconds / contender?.seconds)
    }

    fn print(self, name: &str) -> Row {
        let pair = [self.tclsh, self.compiled];
        let times = pair.map(|it| it.map(|it| format!("{:.0}", it.seconds * 1e3)));
        let [jimsh, lua, luajit] = self.others;
        let gains = [self.compiled, self.evaluated, jimsh, lua, luajit, self.by_hand]
            .map(|contender| self.gain(contender).map(|gain| format!("{gain:.1}x")));
        let memory = [pair.map(|it| Some(it?.megabytes)), self.data].map(|[theirs, ours]| {
            let theirs = theirs.map(|theirs| format!(" / {theirs:.1}")).unwrap_or_default();
            ours.map(|ours| format!("{ours:.1}{theirs}"))
        });
        let cells = times.into_iter().chain(gains).chain(memory).map(Option::unwrap_or_default);
        println!("| `{name}` | {} |", cells.collect::<Vec<_>>().join(" | "));
        self
    }
}

impl Figures {
    fn of(samples: &[Sample]) -> Figures {
        Figures {
            seconds: samples.iter().map(|sample| sample.seconds).fold(f64::INFINITY, f64::min),
            megabytes: median(samples.iter().map(|sample| sample.megabytes)),
        }
    }
}
