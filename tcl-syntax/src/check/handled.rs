//! Finds the procs whose errors are always handled.
//!
//! A proc that fails is no mistake if the script only calls it under `catch`. One that the script
//! never calls is there for somebody else to call, so its errors count. If the `catch` only reports
//! the error or passes it on, the failure is probably not meant, and is a warning.

use super::finding::Finding;
use super::program::{Mention, Program, Unit, UnitId, UnitKind};
use super::survey::Commands;

/// The findings that matter, given where the unit of each is called.
pub(super) fn exposed(
    found: Vec<(UnitId, Finding)>,
    program: &Program,
    commands: &Commands,
) -> impl Iterator<Item = Finding> + use<> {
    let [dropped, doubted] =
        [Mention::Handled, Mention::Reported].map(|it| always_handled(program, commands, it));
    let found =
        found.into_iter().filter(move |(unit, it)| !(it.is_failure && dropped[unit.index()]));
    found.map(
        move |(unit, it)| if it.is_failure && doubted[unit.index()] { it.unproved() } else { it },
    )
}

/// For each unit, whether it is called, but never with its errors more exposed than `most`.
fn always_handled(program: &Program, commands: &Commands, most: Mention) -> Vec<bool> {
    let mention = |unit: &Unit| {
        let as_data = program.catches_computed_code && commands.appears_as_data(&unit.name);
        // In a library, that is more likely a callback or a namesake than a proc which is meant to fail.
        let is_global = unit.namespace.is_some_and(|path| program.symbols.text(path).is_empty());
        let guess = if is_global { Mention::Handled } else { Mention::Reported };
        let mention = program.mentions.get(&unit.name).copied().or(as_data.then_some(guess));
        mention.filter(|_| unit.kind == UnitKind::Procedure)
    };
    let mentions: Vec<_> = program.units.iter().map(mention).collect();
    let units = 0..program.units.len();

    let handled_calls = program.units.iter().flat_map(|unit| &unit.calls);
    let handled_calls = handled_calls.filter(|call| call.1 <= most);
    let starts = units.clone().filter(|&unit| mentions[unit].is_some_and(|it| it <= most));
    let caught = reachable(program, most, starts.chain(handled_calls.map(|call| call.0.index())));

    let starts = units.filter(|&unit| !caught[unit] || mentions[unit] > Some(most));
    reachable(program, most, starts).into_iter().map(|exposed| !exposed).collect()
}

/// Marks `starts` and every unit whose errors would pass through one of them.
fn reachable(program: &Program, most: Mention, starts: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; program.units.len()];
    let mut pending: Vec<_> = starts.collect();
    while let Some(unit) = pending.pop() {
        if !std::mem::replace(&mut reached[unit], true) {
            let calls = program.units[unit].calls.iter();
            pending.extend(calls.filter(|call| call.1 > most).map(|c| c.0.index()));
        }
    }
    reached
}
