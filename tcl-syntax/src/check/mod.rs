//! Finds the commands of a script that fail whenever they are reached.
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
mod outline;
mod program;
mod spelling;
mod survey;
mod symbol;

use directive::Header;
pub use finding::{Check, Finding, Note, Severity};

/// Checks `source`, which starts at level 0 with the scalars named in `variables` set. The findings
/// come in the order of the text.
pub fn check(source: &str, variables: &[String]) -> Vec<Finding> {
    let mut findings = Vec::new();
    let script = crate::parse::script(source, crate::tree::Span::whole(source));
    let header = Header::read(source, &script, &mut findings);
    if !header.allowed.is_all() {
        let commands = survey::survey(source, &script, header.commands.as_deref());
        let (mut program, mut found) = outline::outline(source, &script, &header, &commands);
        found.extend(flow::analyse(source, &mut program, variables));
        let handled = handled::always_handled(&program, &commands);
        let is_handled = |unit: program::UnitId, finding: &Finding| {
            handled[unit.index()] && finding.is_failure()
        };
        found.retain(|(unit, finding)| !is_handled(*unit, finding));
        findings.extend(found.into_iter().map(|(_, finding)| finding));
    }
    findings.sort_by_key(|finding| (finding.at, finding.check));
    findings.dedup_by_key(|finding| (finding.at, finding.check));
    findings
}
