//! The table of built-in commands, on which `arity` and `unknown_subcommand` rest, against tclsh.

use crate::tclsh;
use tcl_syntax::check::check;
use tcl_syntax::signature::{self, Dispatch, Signature};

fn call(row: &Signature, count: usize) -> String {
    row.name.to_owned() + &" x".repeat(count)
}

/// The result or error of each command, on one line.
fn outcomes(commands: &[String]) -> Vec<String> {
    let print = r"puts [string map {\n \\n} $outcome]";
    let run = |command| format!("catch {{eval [lrange {{{command}}} 0 end]}} outcome; {print}\n");
    // The library's commands are only defined once something has asked for them.
    let load = "catch {package require absent}; catch {parray env absent}; clock format 0\n";
    let printed = tclsh::output(&(load.to_owned() + &commands.iter().map(run).collect::<String>()));
    assert_eq!(printed.lines().count(), commands.len());
    printed.lines().map(str::to_owned).collect()
}

#[test]
#[ignore = "needs tclsh"]
fn tclsh_refuses_each_call_that_the_table_refuses_in_the_same_words() {
    let mut commands = Vec::new();
    for row in signature::all() {
        commands.extend((0..8).filter(|&count| !row.accepts(count)).map(|count| call(row, count)));
        if row.dispatch != Dispatch::None {
            commands.push(format!("{} zzz x", row.name));
        }
    }
    let mut wrong = Vec::new();
    for (command, outcome) in commands.iter().zip(outcomes(&commands)) {
        let message = check(command, &[]).pop().map(|finding| finding.message);
        // tclsh ends this one usage with a space.
        let outcome = outcome.replace("\"chan pipe \"", "\"chan pipe\"");
        if message.as_ref() != Some(&outcome) {
            wrong.push(format!("{command}\n    tclsh: {outcome}\n    table: {message:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs tclsh"]
fn the_table_has_every_command_of_tclsh() {
    let names = tclsh::output("puts [lsort [info commands]]");
    let absent: Vec<_> =
        names.split_whitespace().filter(|n| signature::find(n).is_none()).collect();
    assert!(names.len() > 500 && absent.is_empty(), "{absent:?}");
}

#[test]
fn the_table_is_sorted_and_each_subcommand_has_its_command() {
    assert!(signature::all().is_sorted_by(|left, right| left.name < right.name));
    for (command, _) in signature::all().iter().filter_map(|row| row.name.rsplit_once(' ')) {
        let row = signature::find(command);
        assert!(row.is_some_and(|row| row.dispatch != Dispatch::None), "{command}");
    }
}
