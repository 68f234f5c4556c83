//! Calls: a callee's summary, translated to the caller's frames and arguments.

use super::super::program::*;
use super::address::{Address, Frame, Name, Resolved, Route};
use super::level::Scope;
use super::state::{Cell, Kinds};
use super::summary::{Demand, Effect, Need, Summary, Witness};
use super::{Walker, explain};
use crate::tree::Span;

/// One call, with the values of its arguments as they were when it was made.
struct Call<'a> {
    callee: UnitId,
    at: Span,
    names: &'a [Operand],
    arguments: &'a [Argument],
    values: Vec<Value>,
}

impl Call<'_> {
    fn value(&self, index: u32) -> Value {
        self.values.get(index as usize).copied().unwrap_or(Value::Unknown)
    }

    fn argument(&self, index: u32) -> Span {
        self.arguments.get(index as usize).map_or(self.at, |argument| argument.word.at)
    }

    /// The word that chose `place`.
    fn word_for(&self, place: Address) -> Span {
        match place.name {
            Name::Parameter(index) | Name::ArrayOf(index) => self.argument(index),
            _ => self.at,
        }
    }

    /// A callee's witness, in the caller's terms.
    fn translate(&self, witness: Witness) -> Witness {
        let subject = match witness.subject {
            Value::Parameter(index) => self.value(index),
            Value::ElementOfParameter(index) => self.value(index).element(),
            subject => subject,
        };
        Witness { subject, ..witness }
    }
}

impl Walker<'_, '_> {
    pub(super) fn call(
        &mut self,
        callee: UnitId,
        at: Span,
        arguments: &[Argument],
        names: &[Operand],
    ) {
        let summary = &self.summaries[callee.index()];
        let values = arguments.iter().map(|argument| self.value(argument.word.value)).collect();
        let call = Call { callee, at, arguments, values, names };

        let is_met = summary.demands.iter().all(|demand| self.meets(demand, summary, &call));
        if is_met
            && self.analysis.is_likely
            && let Some(special) = self.specialise(callee, at, &call.values)
        {
            let mut depths = special.demands.iter().filter(|it| matches!(it.need, Need::Depth(_)));
            depths.all(|demand| self.meets(demand, &special, &call));
        }
        if summary.is_opaque {
            self.forget(Exposure::Frame);
        } else if summary.passes_words {
            self.unknown(names);
        } else if summary.has_guessed {
            self.lose_shared();
        }
        if summary.asks_level {
            self.ask_level();
        }
        self.apply_effects(summary, &call);
        self.run_blocks(summary, &call);
        self.show_to_handler();
        if summary.diverts {
            // Whether it returns for this frame may depend on what it has asked.
            self.fork();
            self.divert();
        }
        self.state.reach = self.state.reach.min(summary.returns);
        for &(place, kinds) in summary.facts.iter().filter(|_| is_met) {
            self.learn(place, kinds, &call);
        }
    }

    /// What a place of the callee's is here, unless its frame does not exist.
    fn locate(&mut self, place: Address, call: &Call<'_>) -> Option<Resolved> {
        let scope = match place.frame {
            Frame::Caller(count) => self.view.up(count - 1)?.scope(),
            Frame::Global => Scope::Frame(Frame::Global),
            Frame::Own | Frame::Unknown => Scope::Frame(Frame::Unknown),
        };
        let name = match place.name {
            Name::Text(text) => Value::Text(text),
            Name::Parameter(index) => call.value(index),
            Name::ArrayOf(index) => {
                let element = self.resolve_in(scope, call.value(index).element());
                return Some(Resolved { indexed: false, ..element });
            }
            _ => Value::Unknown,
        };
        Some(self.resolve_in(scope, name))
    }

    /// Whether the call may meet `demand`. What cannot be told here is passed on to the callers.
    fn meets(&mut self, demand: &Demand, summary: &Summary, call: &Call<'_>) -> bool {
        let witness = demand.witness.map(|witness| call.translate(witness));
        match (demand.need, witness) {
            (Need::Depth(level), Some(witness)) => self.allows_callee(level, witness, call.at),
            (Need::Level { argument, below }, Some(witness)) => {
                self.allows_level(below, witness, call.argument(argument))
            }
            (Need::Not(place, kind), _) => self.is_not(place, kind, witness, summary, call),
            (Need::Linkable(place), Some(witness)) => self.is_linkable(place, witness, call),
            (Need::Lasting(place), Some(witness)) => {
                if let Some(target) = self.locate(place, call) {
                    self.need_lasting(target.place, witness, Some(call.word_for(place)));
                }
                true
            }
            (_, None) => true,
        }
    }

    fn is_not(
        &mut self,
        place: Address,
        kind: Kinds,
        witness: Option<Witness>,
        summary: &Summary,
        call: &Call<'_>,
    ) -> bool {
        let Some(target) = self.locate(place, call) else { return true };
        let (word, cell) = (call.word_for(place), self.known(target.place));
        let finding = if target.indexed || matches!(target.route, Route::ElementLink(_)) {
            // An element is never an array, and whatever refuses a scalar wants one.
            let Some(witness) = witness.filter(|_| kind == Kinds::SCALAR) else { return true };
            self.misuse(witness, kind).because("an element is passed where an array is needed")
        } else {
            let refuses = |kind| {
                let mut demands = summary.demands.iter();
                demands
                    .any(|demand| demand.need == Need::Not(place, kind) && demand.witness.is_some())
            };
            if self.policy.handled {
                self.touch(target.place, Effect::Ask(kind), word);
            }
            match witness.filter(|_| cell.kinds.meets(kind)) {
                Some(witness) if cell.kinds.each().all(refuses) => {
                    let finding =
                        self.passed_refusal(witness, Cell { kinds: kind, ..cell }, target.place);
                    self.for_fixed_name(finding, place, kind, call.callee)
                }
                witness => {
                    self.demand(target.place, kind, witness);
                    return true;
                }
            }
        };
        self.fail(explain::blame(finding, Some(word)));
        false
    }

    fn is_linkable(&mut self, place: Address, witness: Witness, call: &Call<'_>) -> bool {
        let (Name::Parameter(index), Some(target)) = (place.name, self.locate(place, call)) else {
            return true;
        };
        let Some(word) = call.arguments.get(index as usize).map(|argument| argument.word) else {
            return true;
        };
        if self.analysis.is_likely {
            self.left_behind(word, witness.at);
            self.analysis.name_words.push(word.at);
        }
        if call.value(index).is_data() && word.at != call.at {
            self.value_for_name(word, Some(witness.at));
        }
        let (witness, cell) =
            (Witness { indexed: target.indexed, ..witness }, self.known(target.place));
        if !target.indexed {
            if matches!(target.place, Address { frame: Frame::Caller(_), name: Name::Parameter(_) })
                && target.route == Route::Direct
            {
                self.state
                    .demands
                    .add(Demand { need: Need::Linkable(target.place), witness: Some(witness) });
            }
        } else if cell.kinds == Kinds::SCALAR || matches!(target.route, Route::ElementLink(_)) {
            let finding =
                self.passed_refusal(witness, Cell { kinds: Kinds::SCALAR, ..cell }, target.place);
            self.fail(explain::blame(finding, Some(word.at)));
            return false;
        } else {
            self.demand(
                target.place,
                Kinds::SCALAR,
                Some(witness).filter(|_| cell.kinds.meets(Kinds::SCALAR)),
            );
        }
        true
    }

    fn apply_effects(&mut self, summary: &Summary, call: &Call<'_>) {
        for &(place, effect) in &summary.effects {
            let Some(target) = self.locate(place, call) else { continue };
            let is_element_link = matches!(target.route, Route::ElementLink(_));
            let effect = match effect {
                _ if !target.indexed && !is_element_link => effect,
                Effect::Linked(events) => Effect::Bypass(events),
                Effect::Bypass(_) => continue,
                Effect::Ask(_) => Effect::Ask(!Kinds::ARRAY),
                Effect::Unset | Effect::Shrink => Effect::Shrink,
                Effect::Write(_) | Effect::Link | Effect::Watch(_) => Effect::Write(Kinds::ARRAY),
            };
            self.touch(target.place, effect, call.word_for(place));
        }
    }

    /// The callee may run the blocks any number of times, between any of its own effects.
    fn run_blocks(&mut self, summary: &Summary, call: &Call<'_>) {
        let has_block = |argument: &Argument| argument.block.is_some();
        if summary.runs.is_empty() && !call.arguments.iter().any(has_block) {
            return;
        }
        let mut leaves = false;
        self.fork();
        self.repeat(|this| {
            for (index, argument) in (0..).zip(call.arguments) {
                if let Some(block) = argument.block {
                    let interrupted = this.guarded(block);
                    (this.state, leaves) = (interrupted.seen, leaves || interrupted.left);
                    this.show_to_handler();
                } else if let Some(&(_, form)) = summary.runs.iter().find(|run| run.0 == index) {
                    let value = call.value(index);
                    // A literal that is not outlined sets no more than it names.
                    match this.analysis.is_likely
                        && !matches!(value, Value::Parameter(_))
                        && !matches!(argument.word.value, Operand::Loaded(_))
                    {
                        true => this.unknown(call.names),
                        false => this.run_value(value, form),
                    }
                }
            }
            if summary.is_opaque {
                this.forget(Exposure::Frame);
            }
            this.apply_effects(summary, call);
        });
        if leaves {
            self.may_leave();
        }
    }

    /// Runs code that is held in a value. An argument run in the caller's frame is the caller's
    /// business, and that may be able to read it.
    pub(super) fn run_value(&mut self, code: Value, form: Form) {
        match (code, self.view.scope()) {
            (Value::Parameter(index), Scope::Frame(Frame::Caller(1))) => {
                if let Err(at) = self.summary.runs.binary_search(&(index, form)) {
                    self.summary.runs.insert(at, (index, form));
                }
                self.state.shared.clear();
                self.state.demands.disturb(Kinds::ANY);
                self.may_leave();
            }
            _ if self.analysis.is_likely && form == Form::Expression => self.expose(),
            _ => {
                self.forget(Exposure::Frame);
                self.divert();
            }
        }
    }

    fn learn(&mut self, place: Address, kinds: Kinds, call: &Call<'_>) {
        let Some(target) = self.locate(place, call) else { return };
        let cell = self.state.cell(target.place);
        let kinds = match target.route {
            Route::ElementLink(_) => return,
            // If the callee unset a namespace's variable, its name may now find a global one.
            _ if matches!(target.place.name, Name::Scoped(..)) && kinds.meets(Kinds::UNSET) => {
                return;
            }
            _ if target.indexed && kinds.meets(Kinds::UNSET) => return,
            _ if target.indexed => Kinds::ARRAY,
            _ => kinds,
        };
        if cell.kinds.meets(kinds) && !cell.kinds.within(kinds) {
            let origin = Some(call.word_for(place));
            self.assign(target.place, Cell { kinds: cell.kinds & kinds, origin, ..cell });
        }
    }
}
