//! Runs a Tcl file with the evaluator, as `tclsh` would.
//!
//! ```text
//! cargo run --example tclsh -- ?-encoding NAME? FILE ?ARG ...?
//! ```
//!
//! With no file it runs the commands on standard input.

use std::process::ExitCode;

use tcl_runtime::{ErrorKind, Interp, Result};

pub fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let mut interp = Interp::new();
    let status = match run(&mut interp, &arguments).map_err(|error| (error.kind(), error)) {
        Ok(()) => 0,
        Err((ErrorKind::Exit(status), _)) => return ExitCode::from(status as u8),
        Err((_, error)) => {
            // The last two lines name the `source` below, which the user did not write.
            eprintln!("{}", error.trace().rsplitn(3, '\n').last().unwrap_or_default());
            1
        }
    };
    // Unlike dropping the interpreter, `exit` waits until all output has been taken.
    match interp.call("exit", (status,)).map_err(|error| error.kind()) {
        Err(ErrorKind::Exit(status)) => ExitCode::from(status as u8),
        _ => ExitCode::from(status),
    }
}

fn run(interp: &mut Interp, arguments: &[String]) -> Result<()> {
    // The words for `source` end with the file's name. The rest are the script's.
    let last = match arguments {
        [_, option, _, _, ..] if option == "-encoding" => 3,
        [_, _, ..] => 1,
        _ => 0,
    };
    let argv = &arguments[last + 1..];
    interp.set("argv0", &arguments[last])?;
    interp.set("argc", argv.len())?;
    interp.set("argv", argv)?;
    match &arguments[1..=last] {
        [] => run_input(interp),
        [file] => interp.call("source", (file,)).map(drop),
        words => interp.call("source", (&words[0], &words[1], &words[2])).map(drop),
    }
}

/// Runs each command as soon as it is complete. An error is shown, and does not end the shell.
fn run_input(interp: &mut Interp) -> Result<()> {
    let mut command = String::new();
    while let Some(Ok(line)) = std::io::stdin().lines().next() {
        command = command + &line + "\n";
        if interp.call("info", ("complete", &command))?.get()? {
            match interp.eval(&std::mem::take(&mut command)) {
                Err(error) if matches!(error.kind(), ErrorKind::Exit(_)) => return Err(error),
                Err(error) => eprintln!("{error}"),
                Ok(_) => {}
            }
        }
    }
    Ok(())
}
