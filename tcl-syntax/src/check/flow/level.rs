//! Which frame is current, and how deep it is.
//!
//! The top level knows its depth. A proc only knows that it is at level 1 or deeper, so reaching
//! further up than that becomes a demand on its callers.

use super::super::program::{BlockId, Operand, Placed, Use, Value};
use super::super::symbol::Symbol;
use super::address::Frame;
use super::summary::{Demand, Need, Witness};
use super::{Check, Walker, explain};
use crate::level::{self, Level};
use crate::number::{self, Number};
use crate::tree::Span;

/// The current frame: some `namespace eval`s, outermost first, on top of another frame.
#[derive(Clone)]
pub(super) struct View {
    pub base: Frame,
    namespaces: Vec<Option<Symbol>>,
}

/// Where a name is looked up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Frame(Frame),
    Namespace(Option<Symbol>),
}

/// Whether the unit has looked at its own depth.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LevelQuery {
    None,
    Asked,
    /// A test has followed, so the code here may only run when it is deep enough.
    Tested,
}

impl View {
    pub fn of(base: Frame) -> View {
        View { base, namespaces: Vec::new() }
    }

    pub fn scope(&self) -> Scope {
        self.namespaces.last().map_or(Scope::Frame(self.base), |&path| Scope::Namespace(path))
    }

    /// The current level, if it is known.
    pub fn level(&self) -> Option<u32> {
        (self.base == Frame::Global).then_some(self.namespaces.len() as u32)
    }

    /// The view from `count` levels up, unless that is known not to exist.
    pub fn up(&self, count: u32) -> Option<View> {
        let nested = self.namespaces.len() as u32;
        if let Some(kept) = nested.checked_sub(count) {
            return Some(View {
                base: self.base,
                namespaces: self.namespaces[..kept as usize].to_vec(),
            });
        }
        Some(View::of(match self.base {
            Frame::Own => Frame::Caller(count - nested),
            Frame::Caller(above) => Frame::Caller(above.saturating_add(count - nested)),
            Frame::Global => return None,
            Frame::Unknown => Frame::Unknown,
        }))
    }

    fn at(&self, level: Level) -> Option<View> {
        match (level, self.level()) {
            (Level::Relative(count), _) => self.up(count),
            (Level::Absolute(0), _) => Some(View::of(Frame::Global)),
            (Level::Absolute(wanted), Some(current)) => self.up(current.checked_sub(wanted)?),
            (Level::Absolute(_), None) => Some(View::of(Frame::Unknown)),
        }
    }
}

/// Whether `text` is a negative integer, which tclsh 8.6 lets through although it is no level.
fn is_tolerated(text: &str) -> bool {
    matches!(number::parse(text), Some(Number::Int(-0x7fff_ffff..0)))
}

impl Walker<'_, '_> {
    /// Whether the current frame is at `level` or deeper, as far as can be told here. If that is
    /// up to the callers, it is demanded of them.
    fn is_deep_enough(&mut self, level: u32, witness: Witness) -> bool {
        let nested = self.view.namespaces.len() as u32;
        let own_level = match self.view.base {
            Frame::Global => return nested >= level,
            Frame::Unknown => return true,
            Frame::Own => level.saturating_sub(nested),
            Frame::Caller(above) => level.saturating_add(above).saturating_sub(nested),
        };
        if own_level > 1 && self.policy.minds(Check::BadLevel) {
            self.summary.reaches_far = true;
            self.state.demands.add(Demand { need: Need::Depth(own_level), witness: Some(witness) });
        }
        true
    }

    /// Reports a level that does not exist, unless the script may have made sure that it does.
    fn too_shallow(&mut self, finding: super::Finding) {
        self.doom(finding.at);
        if self.level_query != LevelQuery::Tested {
            self.report(finding);
        }
        if self.policy.handled {
            self.ask_level();
        }
    }

    pub(super) fn ask_level(&mut self) {
        self.summary.asks_level = true;
        if self.level_query == LevelQuery::None {
            self.level_query = LevelQuery::Asked;
        }
    }

    /// Checks that `depth` frames are above level 0, as the word `level` needs.
    fn need_depth(&mut self, depth: u32, level: Placed) {
        let subject = self.value(level.value);
        let witness = Witness { at: level.at, subject, usage: Use::Link, indexed: false };
        if !self.is_deep_enough(depth, witness) {
            let finding = explain::missing_level(&self.subject(witness), level.at, &self.view);
            self.too_shallow(finding);
        }
    }

    /// Spells out a level that is written `#$number`, if the number is probably known.
    fn absolute(&mut self, level: Placed) -> Placed {
        let (Operand::Absolute(number), true) = (level.value, self.analysis.is_likely) else {
            return level;
        };
        let number = self.value(Operand::Loaded(number));
        self.depend_on(number);
        let Value::Text(number) = number else { return level };
        let text = format!("#{}", self.text(number));
        Placed { value: Operand::Known(Value::Text(self.analysis.symbols.intern(&text))), ..level }
    }

    /// The frame that the word `level` names. After a failure it is unknown.
    pub(super) fn climb(&mut self, level: Placed) -> View {
        let (unknown, level) = (View::of(Frame::Unknown), self.absolute(level));
        let subject = self.value(level.value);
        let Value::Text(symbol) = subject else {
            self.demand_level(
                0,
                Witness { at: level.at, subject, usage: Use::Link, indexed: false },
            );
            return unknown;
        };
        let text = self.text(symbol);
        match Level::parse(text) {
            Some(parsed @ (Level::Relative(depth) | Level::Absolute(depth))) => {
                self.need_depth(depth, level);
                return self.view.at(parsed).unwrap_or(unknown);
            }
            None if is_tolerated(text) => {}
            None => {
                // A word that is nothing like a level is blamed only once level 1 has been found.
                let is_top = self.view.level() == Some(0) && !level::looks_like_level(text);
                let finding =
                    explain::malformed_level(if is_top { "1" } else { text }, text, level.at);
                self.fail(finding);
            }
        }
        unknown
    }

    /// Whether a proc that needs `level` or deeper may be called from here, by the word at `call`.
    pub(super) fn allows_callee(&mut self, level: u32, witness: Witness, call: Span) -> bool {
        let is_met = self.is_deep_enough(level.saturating_sub(1), witness);
        if !is_met {
            let quoted = self.subject(witness);
            self.too_shallow(explain::shallow_call(&quoted, call, witness.at, &self.view, level));
        }
        is_met
    }

    /// Whether the argument at `word` may be a level, seen from `below` frames under the callee.
    pub(super) fn allows_level(&mut self, below: u32, witness: Witness, word: Span) -> bool {
        let Value::Text(symbol) = witness.subject else {
            self.demand_level(below + 1, witness);
            return true;
        };
        let text = self.text(symbol);
        match Level::parse(text) {
            Some(Level::Relative(depth) | Level::Absolute(depth)) => {
                self.allows_callee(depth.saturating_sub(below), witness, word)
            }
            None if is_tolerated(text) => true,
            None => {
                let finding = explain::malformed_level(text, text, witness.at);
                self.fail(explain::blame(finding, Some(word)));
                false
            }
        }
    }

    /// Leaves a level that is one of the unit's arguments for its callers to check.
    fn demand_level(&mut self, below: u32, witness: Witness) {
        if let (Value::Parameter(argument), Frame::Own) = (witness.subject, self.view.base)
            && self.policy.minds(Check::BadLevel)
        {
            let need = Need::Level { argument, below: below + self.view.namespaces.len() as u32 };
            self.state.demands.add(Demand { need, witness: Some(witness) });
        }
    }

    pub(super) fn info_level(&mut self, level: Option<Placed>) {
        let Some(level) = level else { return self.ask_level() };
        if let Value::Text(symbol) = self.value(level.value)
            && let Ok(number) = self.text(symbol).parse::<i16>()
        {
            self.need_depth(u32::from(number.unsigned_abs()) + u32::from(number <= 0), level);
        }
    }

    pub(super) fn descend(&mut self, namespace: Option<Symbol>, body: BlockId) {
        self.view.namespaces.push(namespace);
        self.block(body);
        self.view.namespaces.pop();
    }

    pub(super) fn uplevel(&mut self, level: Placed, body: BlockId) {
        let view = self.climb(level);
        let outer = std::mem::replace(&mut self.view, view);
        self.block(body);
        self.view = outer;
    }
}
