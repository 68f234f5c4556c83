//! The last pass: follows each outline, knowing what its variables and levels can be.
//!
//! A unit is walked without knowing its callers. What it finds out about frames above its own goes
//! into its [`Summary`], so a call costs the same however deep the calls below it go, and the whole
//! pass is linear. Procs that call each other are walked in rounds until their summaries settle.

mod access;
mod address;
mod call;
mod condition;
mod control;
mod explain;
mod level;
mod likely;
mod link;
mod order;
mod state;
mod summary;

use super::finding::{Check, Finding, Policy, Severity};
use super::input::Sources;
use super::program::*;
use super::symbol::{Symbol, Symbols};
use crate::tree::Span;
use address::{Address, Frame};
use control::Target;
use foldhash::HashSet;
use level::{LevelQuery, View};
use state::{Binding, Cell, Kinds, Rest, State};
use summary::Summary;

/// How many times a group of recursive procs is walked before their calls are taken as opaque.
const ROUNDS: usize = 8;

/// How many times each step of a unit may be walked, on average, in search of loop invariants.
const PASSES: usize = 40;

/// How many steps of a short program may be walked again for the arguments of single calls.
const SPARE: usize = 2000;

/// Walks every unit of `program`, whose top level starts with the scalars `variables`.
pub(super) fn analyse(
    sources: &Sources,
    program: &mut Program,
    variables: &[String],
) -> Vec<(UnitId, Finding)> {
    let mut symbols = std::mem::take(&mut program.symbols);
    let mut analysis = Analysis {
        source: &sources.text,
        variables: variables.iter().map(|name| symbols.intern(name)).collect(),
        symbols,
        registers: vec![Value::Unknown; program.registers as usize],
        traced: Vec::new(),
        traces_meddle: false,
        has_failed: false,
        reported: None,
        is_likely: false,
        walking: Vec::new(),
        spare: SPARE + program.units.iter().map(|unit| unit.size).sum::<usize>() / 2,
        name_words: Vec::new(),
        program,
    };
    let is_error = |(_, finding): &(UnitId, Finding)| finding.severity == Severity::Error;
    let (summaries, findings) = analysis.walk_all();
    let (mut errors, warnings): (Vec<_>, Vec<_>) = findings.into_iter().partition(is_error);

    // That walk took it that traces only watch. If one may do more, its errors are not proved.
    let meddles = |(unit, summary): (&Unit, &Summary)| {
        unit.kind == UnitKind::Callback && !summary.only_watches()
    };
    if program.traces == Traces::Unknown || program.units.iter().zip(&summaries).any(meddles) {
        analysis.traces_meddle = true;
        errors = analysis.walk_all().1.into_iter().filter(is_error).collect();
    }

    // So far each path went on past a failure, so that one mistake is not blamed for its results
    // too. That hides a read in a loop which only its own command could make good. It shows once
    // the failures that are not yet reported end their paths.
    if analysis.has_failed {
        analysis.reported = Some(errors.iter().map(|(_, error)| error.at).collect());
        errors.extend(analysis.walk_all().1.into_iter().filter(is_error));
    }

    (analysis.is_likely, analysis.reported) = (true, None);
    let likely = analysis.walk_all().1.into_iter().map(|(unit, it)| (unit, it.unproved()));
    let Analysis { name_words, symbols, .. } = analysis;
    program.symbols = symbols;
    program.name_words.extend(name_words);

    // One remedy serves for all of a unit's reads of one variable.
    let (mut found, mut unset) = ([errors, warnings].concat(), HashSet::default());
    found.extend(likely);
    found.sort_by_key(|(_, finding)| (finding.severity, finding.at));
    found.retain(|(unit, it)| {
        it.check != Check::UndefinedVariable || unset.insert((unit.index(), it.reason.clone()))
    });
    found
}

/// What the walks of all units have in common.
struct Analysis<'p> {
    source: &'p str,
    program: &'p Program,
    symbols: Symbols,
    variables: Vec<Symbol>,
    registers: Vec<Value>,
    /// The arrays that the unit being walked has put traces on.
    traced: Vec<(Address, Events, Span)>,
    /// Whether a trace may do anything to the frames that it can see.
    traces_meddle: bool,
    /// Whether any step has failed, if only on one turn of a loop.
    has_failed: bool,
    /// On the last walk, the places of the errors that the earlier ones found.
    reported: Option<HashSet<Span>>,
    /// Whether this is the walk that follows guesses.
    is_likely: bool,
    /// The units being walked, and how many more steps may be walked for single calls.
    walking: Vec<UnitId>,
    spare: usize,
    /// The arguments that procs take for names.
    name_words: Vec<Span>,
}

impl Analysis<'_> {
    fn walk_all(&mut self) -> (Vec<Summary>, Vec<(UnitId, Finding)>) {
        let units = &self.program.units;
        let mut summaries: Vec<_> = units.iter().map(|_| Summary::default()).collect();
        let mut findings = vec![Vec::new(); units.len()];
        for group in order::callees_first(units) {
            self.settle(group, &mut summaries, &mut findings);
        }
        let of_unit =
            |(unit, found): (u32, Vec<_>)| found.into_iter().map(move |f| (UnitId(unit), f));
        (summaries, (0..).zip(findings).flat_map(of_unit).collect())
    }

    fn settle(
        &mut self,
        mut group: Vec<UnitId>,
        summaries: &mut [Summary],
        findings: &mut [Vec<Finding>],
    ) {
        let calls = &self.program.units[group[0].index()].calls;
        let is_recursive = group.len() > 1 || calls.iter().any(|call| call.0 == group[0]);
        for round in 0..ROUNDS {
            let mut changed = false;
            for &unit in &group {
                let (summary, found) = Walker::run(self, summaries, unit, &[]);
                changed |= summary != summaries[unit.index()];
                (summaries[unit.index()], findings[unit.index()]) = (summary, found);
            }
            if !changed || !is_recursive {
                return;
            }
            // Facts travel one way along a chain of calls in a round, so later rounds alternate.
            if round > 0 {
                group.reverse();
            }
        }
        group.iter().for_each(|unit| summaries[unit.index()] = Summary::opaque());
        group
            .iter()
            .for_each(|&unit| findings[unit.index()] = Walker::run(self, summaries, unit, &[]).1);
    }
}

/// One walk through one unit.
struct Walker<'w, 'p> {
    analysis: &'w mut Analysis<'p>,
    summaries: &'w [Summary],
    unit: &'p Unit,
    /// What is known just before the next step.
    state: State,
    view: View,
    /// The policy of the step being walked.
    policy: Policy,
    /// The loops and handlers around that step, innermost last.
    targets: Vec<Target>,
    /// What is known whenever the unit returns.
    exit: State,
    summary: Summary,
    findings: Vec<Finding>,
    level_query: LevelQuery,
    /// Whether a trace may have been put on one of its locals.
    is_watching: bool,
    /// Whether a computed name or expression has been used in its frame.
    is_exposed: bool,
    /// How many more steps may be walked before loops stop looking for better invariants.
    fuel: usize,
}

impl<'w, 'p> Walker<'w, 'p> {
    /// Walks a unit, for any call or for one whose arguments have these `values`.
    fn run(
        analysis: &'w mut Analysis<'p>,
        summaries: &'w [Summary],
        id: UnitId,
        values: &[Value],
    ) -> (Summary, Vec<Finding>) {
        let unit = &analysis.program.units[id.index()];
        let Some(body) = unit.body else { return (Summary::opaque(), Vec::new()) };
        analysis.traced.clear();
        analysis.walking.push(id);
        let is_global = matches!(unit.kind, UnitKind::Top | UnitKind::Event);
        let mut walker = Walker {
            state: Self::entry(analysis, unit, values),
            analysis,
            summaries,
            unit,
            view: View::of(if is_global { Frame::Global } else { Frame::Own }),
            policy: Policy::default(),
            targets: Vec::new(),
            exit: State::default(),
            summary: Summary::default(),
            findings: Vec::new(),
            level_query: LevelQuery::None,
            is_watching: false,
            is_exposed: false,
            fuel: PASSES * unit.size,
        };
        if walker.analysis.is_likely {
            walker.summary.has_guessed = walker.analysis.program.traces != Traces::None;
        } else if walker.analysis.traces_meddle && walker.analysis.program.traces_commands {
            walker.forget(Exposure::Frame);
        }
        walker.block(body);
        walker.leave(Exit::Return);
        walker.analysis.walking.pop();
        (walker.summary.finish(walker.exit), walker.findings)
    }

    fn entry(analysis: &mut Analysis<'_>, unit: &Unit, values: &[Value]) -> State {
        let mut state = State::new(match unit.kind {
            UnitKind::Top => Rest::Unlinked,
            UnitKind::Event => Rest::Unknown,
            UnitKind::Procedure | UnitKind::Callback | UnitKind::File => Rest::Unset,
        });
        let scalar =
            |value, origin| Binding::Own(Cell { value, origin, ..Cell::of(Kinds::SCALAR) });
        if unit.kind == UnitKind::Top {
            analysis
                .variables
                .iter()
                .for_each(|&name| state.bind(name, scalar(Value::Unknown, None)));
        }
        let Some(parameters) = &unit.parameters else { return state };
        let mut seen = HashSet::default();
        for (index, parameter) in parameters.list.iter().enumerate() {
            let is_single = index < parameters.single().len();
            let value = if is_single { Value::Parameter(index as u32) } else { Value::Unknown };
            let value = values.get(index).copied().unwrap_or(value);
            let name = analysis.symbols.intern(&parameter.name);
            if seen.insert(name) {
                state.bind(name, scalar(value, Some(parameter.at)));
            }
        }
        state
    }

    /// Whether the unit's own frame is level 0, so that its locals are the global variables.
    fn is_global(&self) -> bool {
        matches!(self.unit.kind, UnitKind::Top | UnitKind::Event)
    }

    fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Known(value) => value,
            Operand::Loaded(register) => self.analysis.registers[register.0 as usize],
            Operand::Absolute(_) => Value::Unknown,
            Operand::ElementOf(register) => self.analysis.registers[register.0 as usize].element(),
        }
    }

    fn text(&self, symbol: Symbol) -> &str {
        self.analysis.symbols.text(symbol)
    }

    fn report(&mut self, finding: Finding) {
        self.findings.extend(self.policy.admit(finding));
    }

    /// Reports a certain failure. The walk goes on, to find the rest.
    fn fail(&mut self, finding: Finding) {
        self.doom(finding.at);
        self.report(finding);
    }

    fn doom(&mut self, at: Span) {
        self.analysis.has_failed = true;
        self.show_to_handler();
        if self.analysis.reported.as_ref().is_some_and(|reported| !reported.contains(&at)) {
            self.state.doom();
        }
    }
}
