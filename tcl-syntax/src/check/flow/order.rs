//! Orders units so that each comes after those that it calls, by Tarjan's algorithm.

use super::super::program::{Unit, UnitId};
use crate::stack;

/// The groups of units that call each other, callees first.
pub(super) fn callees_first(units: &[Unit]) -> Vec<Vec<UnitId>> {
    let marks = vec![Mark::New; units.len()];
    let mut search = Search { units, marks, entered: 0, finished: Vec::new(), groups: Vec::new() };
    for unit in 0..units.len() {
        search.visit(UnitId(unit as u32));
    }
    search.groups
}

#[derive(Clone, Copy)]
enum Mark {
    New,
    /// In a group that is not complete, and the how-manyth to be entered.
    Open(usize),
    Grouped,
}

struct Search<'u> {
    units: &'u [Unit],
    marks: Vec<Mark>,
    entered: usize,
    /// The open units whose callees have all been visited.
    finished: Vec<UnitId>,
    groups: Vec<Vec<UnitId>>,
}

impl Search<'_> {
    /// Gives the number of the earliest open unit that `unit` leads to.
    fn visit(&mut self, unit: UnitId) -> usize {
        match self.marks[unit.index()] {
            Mark::New => {}
            Mark::Open(number) => return number,
            Mark::Grouped => return usize::MAX,
        }
        let (number, first) = (self.entered, self.finished.len());
        self.marks[unit.index()] = Mark::Open(number);
        self.entered += 1;
        let calls = self.units[unit.index()].calls.iter();
        let earliest =
            stack::guard(|| calls.map(|call| self.visit(call.0)).fold(number, usize::min));
        self.finished.push(unit);
        if earliest < number {
            return earliest;
        }
        let group = self.finished.split_off(first);
        group.iter().for_each(|unit| self.marks[unit.index()] = Mark::Grouped);
        self.groups.push(group);
        usize::MAX
    }
}
