//! The measurements of `docs/performance.md`, each as a ratio to something timed in the same run.
//!
//! ```text
//! cargo bench                  the table of programs
//! cargo bench -- fib words     only these rows
//! cargo bench -- scaling       or startup, or build
//! cargo bench -- all           everything
//! ```
//!
//! The packages and the `tcllib_` programs need Debian's tcllib and `--features tcllib`.

mod build_cost;
mod by_hand;
mod measure;
mod packages;
mod programs;
mod scaling;
mod startup;
mod table;

use anyhow::{Context, Result, bail};
use programs::Program;
use tcl_runtime::Interp;

type Report = fn() -> Result<()>;

const PARTS: [(&str, Report); 3] =
    [("scaling", scaling::report), ("startup", startup::report), ("build", build_cost::report)];

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let args: Vec<&str> = args.iter().map(String::as_str).collect();
    match args[..] {
        ["--run", how, name] => run(how, program(name)?),
        ["--update", update, ref args @ ..] => scaling::run(update, args),
        [] => table::report(&all().collect::<Vec<_>>()),
        ["all"] => {
            table::report(&all().collect::<Vec<_>>())?;
            PARTS.iter().try_for_each(|(_, report)| report())
        }
        [part] if let Some((_, report)) = PARTS.iter().find(|(name, _)| *name == part) => report(),
        _ => table::report(&args.iter().map(|name| program(name)).collect::<Result<Vec<_>>>()?),
    }
}

/// The programs in groups, each of which has its own mean.
fn groups() -> impl Iterator<Item = (&'static str, &'static [&'static [Program]])> {
    const PACKAGES: [(&str, &[&[Program]]); 2] =
        [("packages", &[packages::TUNED]), ("other packages", &[packages::UNTUNED])];
    PACKAGES.into_iter().chain(programs::GROUPS)
}

fn all() -> impl Iterator<Item = &'static Program> {
    packages::TUNED.iter().chain(packages::UNTUNED).chain(programs::all())
}

fn program(name: &str) -> Result<&'static Program> {
    all().find(|it| it.name == name).with_context(|| format!("no program {name}"))
}

/// Runs one program. The table starts this executable again to time a whole process.
fn run(how: &str, program: &Program) -> Result<()> {
    match how {
        "compiled" => (program.compiled)(&mut Interp::new())?,
        "evaluated" => drop(Interp::new().call("source", (program.path("tcl").to_str(),))?),
        "by-hand" => by_hand::find(program.name).context("not written by hand")?(),
        _ => bail!("cannot run a program {how}"),
    }
    Ok(())
}
