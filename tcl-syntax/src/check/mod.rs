//! Finds the commands of a program that fail whenever they are reached, and those that probably do.
//!
//! An error is a proof, so whatever cannot be known makes the checker forget. A warning may rest on
//! a guess at what unknown code does. There are four passes:
//!
//! 1. `survey` finds every command that the script may define or replace, so that a name can be
//!    trusted to mean one thing.
//! 2. `outline` reduces each body to what it does to variables, frames and control. Faults that
//!    need no context, such as syntax and arity, are found on the way.
//! 3. `census` lists the uses of each variable, and looks at each list as a whole.
//! 4. `flow` follows each outline, callees first, tracking what each variable can be. What a proc
//!    needs from its callers and does to them becomes its summary, which is applied at each call.
//!    It runs once for proofs and once for guesses.
//!
//! Last, `handled` drops the errors of procs that only ever run under `catch`, and `remedy` looks
//! for causes in the text.

mod census;
mod directive;
mod finding;
mod flow;
mod handled;
mod input;
mod outline;
mod program;
mod remedy;
mod render;
mod spelling;
mod survey;
mod symbol;

use crate::tree::Span;
use directive::Header;
pub use finding::{Check, Finding, Note, Severity};
use foldhash::HashSet;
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
        let whole = census::take(&sources, &mut program, &commands, input.variables);
        found.extend(flow::analyse(&sources, &mut program, input.variables));
        let exposed = |found| handled::exposed(found, &program, &commands);
        findings = distinct(
            findings.into_iter().chain(exposed(found)).collect(),
            exposed(whole),
            &sources.text,
        );
        for finding in &mut findings {
            remedy::improve(
                finding,
                &program,
                &sources.text,
                sources.spans[sources.file_of(finding.at)],
            );
        }
    }
    findings.retain(|finding| !sources.is_dependency(finding.at));
    findings.sort_by_key(|finding| (finding.at, finding.check));
    for finding in &mut findings {
        if header.denied.contains(finding.check) {
            finding.severity = Severity::Error;
        }
        (finding.file, finding.at) = sources.split(finding.at);
        finding.notes.iter_mut().for_each(|note| (note.file, note.at) = sources.split(note.at));
    }
    findings
}

/// One finding for each mistake. Where several point at a word, an error is preferred to a warning,
/// and what one path shows to what the `census` does.
fn distinct(
    mut found: Vec<Finding>,
    census: impl Iterator<Item = Finding>,
    source: &str,
) -> Vec<Finding> {
    found.sort_by_key(|finding| (finding.at, finding.severity, finding.check, finding.notes.len()));
    found.dedup_by(|it, kept| {
        it.at == kept.at && (it.check == kept.check || it.severity == Severity::Warning)
    });
    let line = |at: Span| source[..at.start].rfind('\n');
    let places = found
        .iter()
        .flat_map(|it| it.notes.iter().map(|note| note.at).chain([it.at]).map(|at| (at, it.check)));
    let (mut words, mut lines): (HashSet<_>, HashSet<_>) =
        places.map(|(at, check)| (at, (line(at), check as u8))).unzip();
    let mut census: Vec<_> = census.collect();
    census.sort_by_key(|finding| (finding.at, finding.check));
    found.extend(
        census
            .into_iter()
            .filter(|it| words.insert(it.at) && lines.insert((line(it.at), it.check as u8))),
    );
    found
}
