//! Finds the procs whose errors are always handled.
//!
//! A proc that fails is no mistake if the script only calls it under `catch`. One that the script
//! never calls is there for somebody else to call, so its errors count.

use super::finding::Finding;
use super::program::{Mention, Program, UnitId, UnitKind};
use super::survey::Commands;

/// The findings that matter, given where the unit of each is called.
pub(super) fn exposed(
    found: Vec<(UnitId, Finding)>,
    program: &Program,
    commands: &Commands,
) -> impl Iterator<Item = Finding> + use<> {
    let handled = always_handled(program, commands);
    let found =
        found.into_iter().filter(move |(unit, it)| !(it.is_failure && handled[unit.index()]));
    found.map(|(_, finding)| finding)
}

/// For each unit, whether it is called, but only where a `catch` or a `try` may handle its errors.
fn always_handled(program: &Program, commands: &Commands) -> Vec<bool> {
    let mention = |name: &str| {
        let as_data = program.catches_computed_code && commands.appears_as_data(name);
        program.mentions.get(name).copied().or(as_data.then_some(Mention::Handled))
    };
    let mentions: Vec<_> = program
        .units
        .iter()
        .map(|unit| if unit.kind == UnitKind::Procedure { mention(&unit.name) } else { None })
        .collect();
    let units = 0..program.units.len();

    let handled_calls = program.units.iter().flat_map(|unit| &unit.calls);
    let handled_calls = handled_calls.filter(|call| call.1 == Mention::Handled);
    let starts = units.clone().filter(|&unit| mentions[unit] == Some(Mention::Handled));
    let caught = reachable(program, starts.chain(handled_calls.map(|call| call.0.index())));

    let starts = units.filter(|&unit| !caught[unit] || mentions[unit] == Some(Mention::Unhandled));
    reachable(program, starts).into_iter().map(|exposed| !exposed).collect()
}

/// Marks `starts` and every unit whose errors would pass through one of them.
fn reachable(program: &Program, starts: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; program.units.len()];
    let mut pending: Vec<_> = starts.collect();
    while let Some(unit) = pending.pop() {
        if !std::mem::replace(&mut reached[unit], true) {
            let calls = program.units[unit].calls.iter();
            pending.extend(calls.filter(|call| call.1 == Mention::Unhandled).map(|c| c.0.index()));
        }
    }
    reached
}
