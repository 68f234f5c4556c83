//! Making links, with the checks in the order in which tclsh makes them.

use super::super::program::{Exposure, LinkKind, Placed, Use, Value};
use super::super::symbol::{Spelling, Symbol};
use super::address::{Address, Frame, Name, Resolved, Route};
use super::level::{Scope, View};
use super::state::{Binding, Cell, Kinds, Rest};
use super::summary::{Demand, Need, Witness};
use super::{Check, Walker, explain};
use crate::tree::Span;

impl Walker<'_, '_> {
    pub(super) fn link(&mut self, kind: LinkKind, target: Placed, local: Placed) {
        let is_namespace =
            matches!(self.view.scope(), Scope::Namespace(_) | Scope::Frame(Frame::Global));
        let from = match kind {
            LinkKind::Upvar(level) => self.climb(level),
            // Outside a proc, these two make no link.
            LinkKind::Global if is_namespace => return,
            LinkKind::Variable if is_namespace => return self.declare(target),
            LinkKind::Global if self.view.base != Frame::Own => {
                return self.forget(Exposure::Frame);
            }
            LinkKind::Global | LinkKind::Variable => View::of(Frame::Global),
            LinkKind::Declared => return self.inherit(self.value(local.value)),
        };
        let subject = self.value(target.value);
        let resolved = self.resolve_in(from.scope(), subject);
        let witness =
            Witness { at: target.at, subject, usage: Use::Link, indexed: resolved.indexed };
        self.use_resolved(resolved, witness, Value::Unknown);
        if let (Frame::Caller(_), Name::Parameter(_), false) =
            (resolved.place.frame, resolved.place.name, resolved.indexed)
        {
            self.state
                .demands
                .add(Demand { need: Need::Linkable(resolved.place), witness: Some(witness) });
        }
        self.bind(local, resolved, target);
    }

    /// `variable` in a namespace's frame.
    fn declare(&mut self, name: Placed) {
        let subject = self.value(name.value);
        let resolved = self.resolve_in(Scope::Frame(Frame::Global), subject);
        let witness = Witness { at: name.at, subject, usage: Use::Link, indexed: false };
        self.use_resolved(resolved, witness, Value::Unknown);
        if resolved.place.is_public() {
            let cell = self.state.cell(resolved.place);
            self.state.set_cell(resolved.place, Cell { declared: true, ..cell });
        }
    }

    /// Links a variable that a method's class declares, or any that it may.
    fn inherit(&mut self, name: Value) {
        match name {
            Value::Text(name) if self.state.cell(Address::own(name)).kinds != Kinds::UNSET => {}
            Value::Text(name) => self.state.bind(name, Binding::vague(name, Frame::Global)),
            _ => self.state.rest = Rest::Declared,
        }
    }

    /// Makes `local` a link to `target`.
    fn bind(&mut self, local: Placed, target: Resolved, word: Placed) {
        let subject = self.value(local.value);
        let witness = Witness { at: local.at, subject, usage: Use::Link, indexed: false };
        let (name, is_element) = match subject {
            Value::Text(text) => {
                let array = self.analysis.symbols.array(text);
                (Some(array), array != text)
            }
            Value::ElementOfText(array) => (Some(self.analysis.symbols.array(array)), true),
            Value::ElementOfParameter(_) | Value::ElementOfUnknown => (None, true),
            Value::Unknown | Value::Data | Value::Parameter(_) => (None, false),
        };
        let is_qualified =
            name.is_some_and(|name| self.analysis.symbols.spelling(name) != Spelling::Simple);
        let scope = self.view.scope();
        if is_qualified || matches!(scope, Scope::Namespace(_) | Scope::Frame(Frame::Global)) {
            self.need_lasting(target.place, witness, None);
        }
        if is_element && !(is_qualified && target.place.local().is_some()) {
            self.fail(explain::element_name(&self.subject(witness), local.at));
            // The uses of that name that follow are not mistakes of their own.
            return name
                .into_iter()
                .for_each(|name| self.state.bind(name, Binding::vague(name, Frame::Global)));
        }
        match name.map(|name| self.place(scope, Name::Text(name)).local()) {
            Some(Some(name)) => self.bind_local(name, target, witness, word),
            // `variable $token` names an array that is used through `upvar 0`.
            None if self.analysis.is_likely
                && !self.in_loop()
                && matches!(scope, Scope::Frame(Frame::Own))
                && !self.unit.is_method =>
            {
                self.expose()
            }
            None if scope == Scope::Frame(Frame::Own) && target.place.frame != Frame::Own => {
                self.bind_unknown(target.place.frame);
            }
            _ => self.forget(Exposure::Frame),
        }
    }

    /// Checks that a namespace variable, which outlives every call, may be linked to `target`.
    /// `call` is the word that led here, if the link is made in a callee.
    pub(super) fn need_lasting(&mut self, target: Address, witness: Witness, call: Option<Span>) {
        if target.local().is_some() && !self.is_global() {
            let finding = explain::outlived(&self.subject(witness), witness.at);
            self.fail(explain::blame(finding, call));
        } else if matches!(target.frame, Frame::Caller(_))
            && target.is_public()
            && self.policy.minds(Check::LinkConflict)
        {
            self.state.demands.add(Demand { need: Need::Lasting(target), witness: Some(witness) });
        }
    }

    fn bind_local(&mut self, name: Symbol, target: Resolved, witness: Witness, word: Placed) {
        let element = match target.route {
            Route::ElementLink(link) => Some(link),
            _ => target.indexed.then_some(word.at),
        };
        let mut place = target.place;
        match self.state.binding(name) {
            Binding::Own(_) if place == Address::own(name) && element.is_none() => {
                return self.fail(explain::self_link(witness.at));
            }
            Binding::Own(cell) if !self.known(Address::own(name)).kinds.meets(Kinds::UNSET) => {
                // The link is still made, so that the uses meant for it are not reported too.
                self.fail(explain::occupied(self.text(name), witness.at, cell.origin));
            }
            _ => {}
        }
        if !place.is_definite() || matches!(place.name, Name::Via(_) | Name::Scoped(..)) {
            place.name = Name::Via(name);
        }
        self.state.shared.retain(|(known, _)| known.name != Name::Via(name));
        self.state.bind(name, Binding::Link { target: place, element });
    }

    /// Any name that is not taken by a variable may now be a link into `frame`.
    fn bind_unknown(&mut self, frame: Frame) {
        let is_taken = |binding: &Binding| matches!(binding, Binding::Own(cell) if !cell.kinds.meets(Kinds::UNSET));
        let only_globals = frame == Frame::Global
            && self.state.locals.iter().all(|(_, binding)| match binding {
                Binding::Own(_) => true,
                Binding::Link { target, .. } => target.frame == Frame::Global,
            });
        self.state.locals.retain(|(_, binding)| is_taken(binding));
        self.state.shared.retain(|(known, _)| !matches!(known.name, Name::Via(_)));
        self.state.rest =
            self.state.rest.max(if only_globals { Rest::Declared } else { Rest::Unknown });
    }
}
