//! Asks tclsh whether a command that the checker calls an error really fails whenever it is reached.

use std::ops::Range;

use tcl_syntax::check::{self, Finding, Severity};

/// Prints how a command ended, and passes that on.
const PROBE: &str = "proc probe {code} {
    puts \"probe $code $::probed\"
    return -options [dict incr ::options -level] $::probed
}
proc probeTail args { probe [catch {uplevel 1 $args} ::probed ::options] }";

/// What tclsh made of one error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The command failed each time, at least once with the checker's message.
    Confirmed,
    /// It failed each time, but sooner than the checker foresaw: in one of its words, say.
    FailedSooner,
    NotReached,
    Refuted,
}

pub fn errors(program: &str) -> Vec<Finding> {
    let findings = check::check(program, &[]).into_iter();
    findings.filter(|finding| finding.severity == Severity::Error).collect()
}

/// The program with a probe around the command that `error` points at.
pub fn probed(program: &str, error: &Finding) -> String {
    let Range { start, end } = command_around(program, error.at.start);
    let (before, command, after) = (&program[..start], &program[start..end], &program[end..]);
    // A tail call is made after its proc has ended, and so outside any `catch` there.
    if let Some(call) = command.trim_start().strip_prefix("tailcall ") {
        return format!("{PROBE}\n{before} tailcall ::probeTail {call} {after}");
    }
    format!("{PROBE}\n{before} ::probe [catch {{{command}}} ::probed ::options] {after}")
}

/// Reads the transcript of a [`probed`] program.
pub fn verdict(error: &Finding, transcript: &str) -> Verdict {
    let ends: Vec<&str> = transcript.lines().filter_map(|it| it.strip_prefix("probe ")).collect();
    let messages: Option<Vec<&str>> = ends.iter().map(|end| end.strip_prefix("1 ")).collect();
    match messages.as_deref() {
        None => Verdict::Refuted,
        Some([]) => Verdict::NotReached,
        Some(messages) if messages.contains(&error.message.as_str()) => Verdict::Confirmed,
        Some(_) => Verdict::FailedSooner,
    }
}

/// The innermost command that holds `place`. It relies on how the generator writes scripts, and so
/// on nothing that it is meant to test.
fn command_around(program: &str, place: usize) -> Range<usize> {
    let is_script =
        |rest: &str| ["[", "{ ", "{set ", "{incr "].iter().any(|it| rest.starts_with(it));
    // For each open bracket or brace, where its current command starts, if it holds a script.
    let mut starts = vec![Some(0)];
    for (at, letter) in program.char_indices() {
        match letter {
            '[' | '{' => starts.push(is_script(&program[at..]).then_some(at + 1)),
            ']' | '}' | ';' | '\n' => {
                let start = starts.pop().flatten();
                if let Some(command) = start.map(|start| start..at).filter(|it| it.contains(&place))
                {
                    return command;
                }
                if matches!(letter, ';' | '\n') {
                    starts.push(start.and(Some(at + 1)));
                }
            }
            _ => {}
        }
    }
    program.rfind('\n').map_or(0, |at| at + 1)..program.len()
}
