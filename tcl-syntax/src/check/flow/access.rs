//! Using a variable: what that needs of it, and what it changes.

use super::super::program::{Events, Exposure, Operand, Placed, Traces, Use, Value};
use super::address::{Address, Frame, Name, Resolved, Route};
use super::state::{Binding, Cell, Kinds, Rest};
use super::summary::{Demand, Effect, Need, Witness};
use super::{Check, Walker, explain};
use crate::tree::Span;

/// The kinds of variable on which `usage` fails. With an index, they are the array's.
fn refused(usage: Use, indexed: bool) -> Kinds {
    let wrong = if indexed { Kinds::SCALAR } else { Kinds::ARRAY };
    match (usage, indexed) {
        (Use::Read | Use::Modify, _) | (Use::Unset, true) => wrong | Kinds::UNSET,
        (Use::Write | Use::Receive | Use::Increment | Use::Append, _)
        | (Use::Link | Use::Watch(_), true) => wrong,
        (Use::Fill(_), false) => Kinds::SCALAR,
        (Use::Print, false) => !Kinds::ARRAY,
        (Use::Unset, false) => Kinds::UNSET,
        _ => Kinds::NONE,
    }
}

/// The traces that `usage` fires.
fn fired(usage: Use) -> Events {
    match usage {
        Use::Read => Events::READ,
        Use::Write | Use::Receive | Use::Increment | Use::Append | Use::Modify | Use::MayWrite => {
            Events::WRITE
        }
        Use::Unset | Use::Discard => Events::UNSET,
        _ => Events::NONE,
    }
}

/// Whether Tcl sets the global variable `name` without being asked to.
fn is_volatile(name: &str) -> bool {
    matches!(name, "errorInfo" | "errorCode" | "env" | "tcl_precision") || name.starts_with("auto_")
}

/// The check that a variable of `kind` falls under when it is refused.
pub(super) fn check_for(kind: Kinds) -> Check {
    if kind == Kinds::UNSET { Check::UndefinedVariable } else { Check::ArrayMisuse }
}

impl Walker<'_, '_> {
    /// Uses the variable `name`, leaving `value` in it if that writes. Gives its old value.
    pub(super) fn access(&mut self, name: Placed, usage: Use, value: Value) -> Value {
        let subject = self.value(name.value);
        let is_loaded = self.analysis.is_likely && matches!(name.value, Operand::Loaded(_));
        if subject.is_data()
            && (matches!(usage, Use::Increment | Use::Append)
                || is_loaded && usage != Use::MayReplace)
        {
            self.value_for_name(name, None);
        }
        let target = self.resolve(subject);
        if is_loaded && matches!(usage, Use::Write | Use::Append | Use::Increment | Use::Fill(_)) {
            self.unlinked_name(name, target.place);
        }
        // Outside a loop, one computed name is hardly a way to set locals.
        if self.analysis.is_likely
            && target.place == (Address { frame: Frame::Own, name: Name::Unknown })
            && !matches!(usage, Use::MayWrite | Use::MayReplace)
            && (target.indexed || subject != Value::Unknown || !self.in_loop())
        {
            self.expose();
            return Value::Unknown;
        }
        self.use_resolved(
            target,
            Witness { at: name.at, subject, usage, indexed: target.indexed },
            value,
        )
    }

    pub(super) fn use_resolved(
        &mut self,
        target: Resolved,
        witness: Witness,
        value: Value,
    ) -> Value {
        let (Resolved { place, indexed, route }, usage) = (target, witness.usage);
        let wants_array = refused(usage, indexed).meets(Kinds::SCALAR);
        match route {
            _ if self.may_meddle(place, usage) => {}
            Route::ElementLink(link) if wants_array => {
                self.fail(self.misuse(witness, Kinds::SCALAR).note(link, explain::ELEMENT_LINK));
            }
            Route::ElementLink(link) => self.use_element(place, usage, link),
            _ if indexed && matches!(usage, Use::Fill(_)) => {
                self.fail(self.misuse(witness, Kinds::SCALAR))
            }
            _ => {
                if route == Route::Link && !indexed && matches!(place.name, Name::Parameter(_)) {
                    self.publish(place, Effect::Linked(fired(usage)));
                }
                return self.use_variable(place, witness, value);
            }
        }
        Value::Unknown
    }

    /// Whether `usage` may add or fire a trace that does more than watch. If so, it is allowed for.
    pub(super) fn may_meddle(&mut self, place: Address, usage: Use) -> bool {
        let may_meddle = self.analysis.traces_meddle
            && !self.analysis.is_likely
            && usage != Use::Link
            && (matches!(usage, Use::Watch(_)) || !self.is_private(place));
        if may_meddle {
            self.forget(Exposure::Frame);
        }
        may_meddle
    }

    /// Whether `place` is a proc's local, which no other name can reach unless it is linked to.
    pub(super) fn is_private(&self, place: Address) -> bool {
        place.local().is_some() && !self.is_global()
    }

    /// The name of `place`, if it is a variable of the global namespace.
    fn global_name(&self, place: Address) -> Option<&str> {
        match (place.frame, place.name) {
            (Frame::Global, Name::Text(name)) => Some(self.text(name)),
            (Frame::Own, Name::Text(name)) if self.is_global() => Some(self.text(name)),
            _ => None,
        }
    }

    fn use_element(&mut self, array: Address, usage: Use, link: Span) {
        self.touch(array, Effect::Bypass(fired(usage)), link);
        match usage {
            Use::Read | Use::Link => {}
            Use::Unset | Use::Discard | Use::MayReplace => self.touch(array, Effect::Shrink, link),
            _ => self.touch(array, Effect::Write(Kinds::NONE), link),
        }
    }

    fn use_variable(&mut self, place: Address, witness: Witness, value: Value) -> Value {
        let Witness { usage, indexed, at, .. } = witness;
        let (before, refused) = (self.known(place), refused(usage, indexed));
        if self.policy.handled {
            self.touch(place, Effect::Ask(refused), at);
        }
        if before.kinds.within(refused) {
            let finding = self.refusal(witness, before);
            self.fail(finding);
            return Value::Unknown;
        }
        for kind in refused.each() {
            self.demand(place, kind, before.kinds.meets(kind).then_some(witness));
        }

        let made =
            if indexed || refused.meets(Kinds::SCALAR) { Kinds::ARRAY } else { Kinds::SCALAR };
        let (effect, after) = match (usage, indexed) {
            (Use::Read | Use::Print, _) => (None, Some(made)),
            (Use::Link, false) => (Some(Effect::Link), None),
            (Use::Watch(events), false) => (Some(Effect::Watch(events)), None),
            // Once a namespace's variable is gone, its name may find a global one.
            (Use::Unset | Use::Discard, false) if matches!(place.name, Name::Scoped(..)) => {
                (Some(Effect::Unset), None)
            }
            (Use::Unset | Use::Discard, false) => (Some(Effect::Unset), Some(Kinds::UNSET)),
            (Use::Unset, true) => (Some(Effect::Shrink), Some(made)),
            (Use::MayReplace, false) => (Some(Effect::Unset), None),
            (Use::MayReplace | Use::MayWrite, _) => (Some(Effect::Write(Kinds::ANY)), None),
            (Use::Discard | Use::Prune, _) => (Some(Effect::Shrink), None),
            (Use::AskExists | Use::AskIsArray | Use::AskElements, _) => {
                (Some(Effect::Ask(Self::given_away(usage, indexed))), None)
            }
            (Use::Unwatch, _) => {
                self.analysis.traced.retain(|traced| traced.0 != place);
                (None, None)
            }
            _ => (Some(Effect::Write(made)), Some(made)),
        };
        if let Some(effect) = effect {
            self.touch(place, effect, at);
        }
        if let Some(kinds) = after {
            let value = if indexed || kinds == Kinds::ARRAY {
                Value::Unknown
            } else if effect.is_some() {
                value
            } else {
                before.value
            };
            let origin = if before.kinds == kinds { before.origin } else { Some(at) };
            let declared = before.declared && kinds != Kinds::UNSET;
            self.assign(place, Cell { kinds, value, origin, declared, ..self.state.cell(place) });
        }
        if indexed { Value::Unknown } else { before.value }
    }

    /// The kinds of variable for which the answer to a question may keep later code from running.
    pub(super) fn given_away(question: Use, indexed: bool) -> Kinds {
        match (question, indexed) {
            (Use::AskIsArray, _) => Kinds::ANY,
            (Use::AskExists, false) => Kinds::UNSET,
            _ => !Kinds::ARRAY,
        }
    }

    /// Demands of the unit's callers that `place` is not of `kind` when they call.
    pub(super) fn demand(&mut self, place: Address, kind: Kinds, witness: Option<Witness>) {
        if place.is_public() && self.policy.minds(check_for(kind)) {
            self.state.demands.add(Demand { need: Need::Not(place, kind), witness });
        }
    }

    /// Replaces what is known of `place`, less whatever a trace or Tcl itself may set at any time.
    pub(super) fn assign(&mut self, place: Address, mut cell: Cell) {
        let may_be_traced = self.analysis.program.traces != Traces::None
            && (self.is_watching || !self.is_private(place));
        if may_be_traced || self.global_name(place).is_some_and(is_volatile) {
            cell.maybe_written(Kinds::ANY);
        }
        self.state.set_cell(place, cell);
    }

    /// Tells the unit's callers of an effect, if they could notice it.
    pub(super) fn publish(&mut self, place: Address, effect: Effect) {
        if place.frame != Frame::Own && !self.is_global() {
            self.summary.record(place, effect);
        }
    }

    /// Allows for `effect` on `place`, and so on every variable that `place` may be.
    pub(super) fn touch(&mut self, place: Address, effect: Effect, at: Span) {
        self.publish(place, effect);
        if place.frame == Frame::Global && matches!(place.name, Name::Text(_) | Name::Unknown) {
            // A namespace may have gained a variable that hides a global one.
            self.state.shared.retain(|(known, _)| !matches!(known.name, Name::Scoped(..)));
        }
        let before = self.state.cell(place);
        match effect {
            // The name may be an element's, and a link to that makes its array.
            Effect::Link if place.name == Name::Unknown => {
                self.blur(place, effect, Kinds::UNSET, |cell| cell.maybe_written(Kinds::ARRAY));
            }
            Effect::Link | Effect::Linked(_) => {}
            Effect::Bypass(events) => self.bypass(place, events, at),
            Effect::Ask(kinds) if before.kinds.meets(kinds) => {
                self.state.set_cell(place, Cell { asked: true, ..before });
                self.show_to_handler();
            }
            Effect::Ask(_) => {}
            Effect::Write(kinds) => {
                self.blur(place, effect, Kinds::UNSET, |cell| cell.maybe_written(Kinds::ANY));
                let mut cell = before;
                cell.maybe_written(kinds);
                self.state.set_cell(place, Cell { origin: before.origin.or(Some(at)), ..cell });
            }
            Effect::Watch(events) => {
                self.watch(place, events, at);
                self.blur(place, effect, Kinds::UNSET, |cell| cell.maybe_written(Kinds::ANY));
                self.assign(place, before);
            }
            Effect::Unset => {
                self.blur(place, effect, Kinds::ANY, |cell| *cell = Cell::of(Kinds::ANY));
                self.state.set_cell(place, Cell::of(Kinds::ANY));
            }
            // A link that passes for a scalar may be to one of the elements.
            Effect::Shrink => {
                let scalars =
                    self.state.shared.iter_mut().filter(|(_, c)| c.kinds.meets(Kinds::SCALAR));
                scalars.for_each(|(_, cell)| cell.kinds = cell.kinds | Kinds::UNSET);
            }
        }
    }

    /// Applies `change` to the other variables that `place` may be. After it, a shared variable
    /// may no longer be one of the `lost` kinds that it was.
    fn blur(&mut self, place: Address, effect: Effect, lost: Kinds, change: fn(&mut Cell)) {
        let is_private = self.is_private(place);
        for (other, cell) in &mut self.state.shared {
            if !is_private || matches!(other.frame, Frame::Own | Frame::Unknown) {
                change(cell);
            }
        }
        if !is_private {
            self.state.demands.disturb(lost);
        }
        let is_alias = self.analysis.is_likely && matches!(place.name, Name::Via(_));
        self.is_exposed |= is_alias && matches!(place.frame, Frame::Own | Frame::Unknown);
        let may_be_local = match place.frame {
            _ if is_alias => false,
            Frame::Own => place.local().is_none(),
            Frame::Caller(_) => false,
            Frame::Global => self.is_global() && !matches!(place.name, Name::Text(_)),
            Frame::Unknown => true,
        };
        if may_be_local {
            self.state.own_cells().for_each(change);
            self.state.rest = self.state.rest.max(Rest::Unlinked);
        }
        if may_be_local && place.frame == Frame::Own {
            self.publish_for_links(effect);
        }
    }

    /// A computed name may be that of any link, or be qualified.
    pub(super) fn publish_for_links(&mut self, effect: Effect) {
        let frame = if self.state.rest == Rest::Unknown { Frame::Unknown } else { Frame::Global };
        let links = self.state.locals.iter().filter_map(|(_, binding)| match binding {
            Binding::Link { target, .. } => Some(*target),
            Binding::Own(_) => None,
        });
        let effect =
            if matches!(effect, Effect::Write(_)) { Effect::Write(Kinds::ANY) } else { effect };
        for place in links.chain([Address { frame, name: Name::Unknown }]).collect::<Vec<_>>() {
            self.publish(place, effect);
        }
    }

    fn watch(&mut self, place: Address, events: Events, at: Span) {
        self.is_watching = true;
        let traced = &mut self.analysis.traced;
        if place.is_definite() && traced.len() < 64 && !traced.contains(&(place, events, at)) {
            traced.push((place, events, at));
        }
    }

    /// Warns if `events` on an element of `array`, through a link made at `at`, go unnoticed.
    fn bypass(&mut self, array: Address, events: Events, at: Span) {
        let is_env = self.global_name(array) == Some("env");
        let trace = self.analysis.traced.iter().find(|t| t.0 == array && t.1.meets(events));
        if let Some(&(.., trace)) = trace {
            self.report(explain::skipped_trace(at, trace));
        } else if is_env && (events.meets(Events::WRITE) || events.meets(Events::UNSET)) {
            // Callers need not hear of it again.
            self.summary.effects.retain(|effect| *effect != (array, Effect::Bypass(events)));
            self.report(explain::skipped_environment(at));
        }
    }
}
