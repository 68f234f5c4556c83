//! Conditions: which way they can go, and what each way shows.

use super::super::program::{Condition, Placed, Use, Value};
use super::Walker;
use super::address::Route;
use super::level::LevelQuery;
use super::state::{Cell, Kinds, State};
use super::summary::Effect;
use crate::tree::BinaryOp;
use crate::{number, stack};
use std::mem::{replace, take};

impl Walker<'_, '_> {
    /// Goes on where `condition` holds, and gives the state where it does not.
    pub(super) fn split(&mut self, condition: &Condition) -> State {
        if !self.state.is_reached() {
            return State::default();
        }
        stack::guard(|| match condition {
            Condition::Known(truth) => self.decide(Some(*truth)),
            Condition::Unknown => self.decide(None),
            Condition::After(block, condition) => {
                self.block(*block);
                self.split(condition)
            }
            Condition::Not(condition) => self.split_not(condition),
            Condition::All(conditions) => self.each(conditions, Self::split),
            Condition::Any(conditions) => {
                let holds = self.each(conditions, Self::split_not);
                replace(&mut self.state, holds)
            }
            Condition::Truth(operand) => {
                self.branch_on(self.value(*operand));
                self.decide(self.constant(self.value(*operand)).and_then(number::boolean))
            }
            Condition::Compare(operator, left, right) => {
                [*left, *right].into_iter().for_each(|it| self.branch_on(self.value(it)));
                self.decide(self.compare(*operator, self.value(*left), self.value(*right)))
            }
            Condition::Exists(name) => self.ask(*name, Use::AskExists, !Kinds::UNSET),
            Condition::IsArray(name) => self.ask(*name, Use::AskIsArray, Kinds::ARRAY),
        })
    }

    fn split_not(&mut self, condition: &Condition) -> State {
        let otherwise = self.split(condition);
        replace(&mut self.state, otherwise)
    }

    fn each(
        &mut self,
        conditions: &[Condition],
        split: fn(&mut Self, &Condition) -> State,
    ) -> State {
        let mut stopped = State::default();
        for condition in conditions {
            stopped.absorb(&split(self, condition));
        }
        stopped
    }

    fn decide(&mut self, truth: Option<bool>) -> State {
        match truth {
            Some(true) => State::default(),
            Some(false) => take(&mut self.state),
            None => {
                self.fork();
                self.state.clone()
            }
        }
    }

    /// Paths part for a reason that is not known, so it may be what the script has just found out.
    pub(super) fn fork(&mut self) {
        self.state.doubt_answers();
        if self.level_query == LevelQuery::Asked {
            self.level_query = LevelQuery::Tested;
        }
    }

    fn constant(&self, value: Value) -> Option<&str> {
        match value {
            Value::Text(symbol) => Some(self.text(symbol)),
            _ => None,
        }
    }

    fn compare(&self, operator: BinaryOp, left: Value, right: Value) -> Option<bool> {
        let (left, right) = (self.constant(left)?, self.constant(right)?);
        let order = match (operator, number::canonical_int(left), number::canonical_int(right)) {
            (BinaryOp::StrEq | BinaryOp::StrNe, ..) => left.cmp(right),
            (_, Some(left), Some(right)) => left.cmp(&right),
            (BinaryOp::Eq | BinaryOp::Ne, ..) if number::parse(left).is_none() => left.cmp(right),
            _ => return None,
        };
        match operator {
            BinaryOp::Eq | BinaryOp::StrEq => Some(order.is_eq()),
            BinaryOp::Ne | BinaryOp::StrNe => Some(order.is_ne()),
            BinaryOp::Lt => Some(order.is_lt()),
            BinaryOp::Le => Some(order.is_le()),
            BinaryOp::Gt => Some(order.is_gt()),
            BinaryOp::Ge => Some(order.is_ge()),
            _ => None,
        }
    }

    /// Splits on a question that is true of a whole variable exactly when it is one of `kinds`.
    fn ask(&mut self, name: Placed, usage: Use, kinds: Kinds) -> State {
        let target = self.resolve(self.value(name.value));
        let (place, is_element_link) =
            (target.place, matches!(target.route, Route::ElementLink(_)));
        if self.may_meddle(place, usage) || is_element_link || !place.is_definite() {
            return self.decide(None);
        }
        let (if_true, if_false) = match (target.indexed, usage) {
            (false, _) => (kinds, !kinds),
            (true, Use::AskExists) => (Kinds::ARRAY, Kinds::ANY),
            (true, _) => return self.decide(None),
        };
        self.publish(place, Effect::Ask(Self::given_away(usage, target.indexed)));
        let before = self.state.clone();
        self.narrow(place, if_false, name);
        let otherwise = replace(&mut self.state, before);
        self.narrow(place, if_true, name);
        otherwise
    }

    fn narrow(&mut self, place: super::Address, kinds: Kinds, name: Placed) {
        let cell = self.known(place);
        match cell.kinds & kinds {
            Kinds::NONE => self.state = State::default(),
            kinds if kinds == cell.kinds => {}
            kinds => self.assign(place, Cell { kinds, origin: Some(name.at), ..cell }),
        }
    }
}
