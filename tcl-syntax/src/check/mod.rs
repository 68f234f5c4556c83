//! Finds the commands of a program that fail whenever they are reached.
//!
//! An error is a proof, so whatever cannot be known makes the checker forget rather than guess.
//! It works in three passes:
//!
//! 1. `survey` finds every command that the script may define or replace, so that a name can be
//!    trusted to mean one thing.
//! 2. `outline` reduces each body to what it does to variables, frames and control. Faults that
//!    need no context, such as syntax and arity, are found on the way.
//! 3. `flow` follows each outline, callees first, tracking what each variable can be. What a proc
//!    needs from its callers and does to them becomes its summary, which is applied at each call.
//!
//! Last, `handled` drops the errors of procs that only ever run under `catch`.

mod directive;
mod finding;
mod flow;
mod handled;
mod input;
mod outline;
mod program;
mod render;
mod spelling;
mod survey;
mod symbol;

use directive::Header;
pub use finding::{Check, Finding, Note, Severity};
use input::Sources;
pub use input::{Arity, Command, File, Input, Interpreter};
pub use render::Excerpt;

/// Checks one script, which starts at level 0 with the scalars named in `variables` set.
pub fn check(source: &str, variables: &[String]) -> Vec<Finding> {
    let files = &[File { name: "", text: source, is_dependency: false }];
    check_program(&Input { files, variables, ..Input::default() })
}

/// Checks the files of a program together. The findings come in the order of the files and the text.
pub fn check_program(input: &Input) -> Vec<Finding> {
    let sources = Sources::join(input.files);
    let parse = |&span| crate::parse::script(&sources.text, span);
    let scripts: Vec<_> = sources.spans.iter().map(parse).collect();
    let mut findings = Vec::new();
    let header = Header::read(&sources, &scripts, &mut findings);
    if header.allowed.first().is_some_and(|allowed| !allowed.is_all()) {
        let commands = survey::survey(input, &sources, &scripts, &header);
        let (mut program, mut found) =
            outline::outline(input, &sources, &scripts, &header, &commands);
        found.extend(flow::analyse(&sources, &mut program, input.variables));
        findings.extend(handled::exposed(found, &program, &commands));
    }
    findings.retain(|finding| !sources.is_dependency(finding.at));
    findings.sort_by_key(|finding| (finding.at, finding.check, finding.severity));
    findings.dedup_by_key(|finding| (finding.at, finding.check));
    for finding in &mut findings {
        if header.denied.contains(finding.check) {
            finding.severity = Severity::Error;
        }
        (finding.file, finding.at) = sources.split(finding.at);
        finding.notes.iter_mut().for_each(|note| (note.file, note.at) = sources.split(note.at));
    }
    findings
}
