//! Quantifiers: `*`, `+`, `?` and bounds.

use super::{Feature, Flavour, Parse, Parser};
use crate::text::regex::fault::Fault;
use crate::text::regex::tree::{Id, Preference, Quantifier, Shape, Turns};

const HIGHEST_BOUND: usize = 255;

impl Parser<'_> {
    /// Reads any quantifier after `body`, and applies it.
    pub(super) fn quantified(&mut self, body: Id) -> Parse {
        let quantifier = self.quantifier()?;
        let Quantifier { min, max, .. } = quantifier;
        let facts = &self.tree[body];
        if max == Some(0) {
            if let &Shape::Group(number, _) = self.tree.shape(body) {
                self.groups[number - 1] = None;
            }
            return self.sequence(Vec::new());
        }
        if quantifier == Quantifier::ONCE || !facts.has_structure() {
            return self.unseen_repeat(body, quantifier);
        }
        let turns = if min > 0 && !facts.refers {
            let others = Quantifier { min: min - 1, max: max.map(|max| max - 1), ..quantifier };
            Turns::LastAfter(self.unseen_repeat(body, others)?)
        } else {
            Turns::EachBefore(self.unseen_repeat(body, Quantifier { min: 0, ..quantifier })?)
        };
        self.tree.add(Shape::Repeat(body, quantifier, turns))
    }

    /// A repetition whose turns nothing will ask about.
    pub(super) fn unseen_repeat(&mut self, body: Id, quantifier: Quantifier) -> Parse {
        match quantifier {
            Quantifier::ONCE => Ok(body),
            Quantifier { max: Some(0), .. } => self.sequence(Vec::new()),
            _ => self.tree.add(Shape::Repeat(body, quantifier, Turns::Unseen)),
        }
    }

    pub(super) fn quantifier_follows(&mut self) -> bool {
        match (self.rest.peek(), self.flavour) {
            (Some('*'), _) => true,
            (_, Flavour::Basic) => self.rest.0.starts_with("\\{"),
            (Some('+' | '?'), _) => true,
            // A brace is ordinary unless a digit follows.
            (Some('{'), _) => {
                let brace = self.rest;
                self.rest.advance();
                let digit = self.digit();
                self.rest = brace;
                digit.is_some()
            }
            _ => false,
        }
    }

    /// Reads a quantifier, if there is one.
    pub(super) fn quantifier(&mut self) -> Parse<Quantifier> {
        self.skip();
        if !self.quantifier_follows() {
            return Ok(Quantifier::ONCE);
        }
        let longest = |min, max| Quantifier { min, max, preference: Some(Preference::Longest) };
        let mut quantifier = match self.rest.advance() {
            Some('*') => longest(0, None),
            Some('+') => longest(1, None),
            Some('?') => longest(0, Some(1)),
            _ => self.bound()?,
        };
        if self.flavour == Flavour::Advanced && self.rest.eat("?") {
            self.features.note(Feature::NonPosix);
            quantifier.preference = quantifier.preference.and(Some(Preference::Shortest));
        }
        Ok(quantifier)
    }

    /// Reads on from the first character of a bound.
    fn bound(&mut self) -> Parse<Quantifier> {
        let is_basic = self.flavour == Flavour::Basic;
        if is_basic {
            self.rest.advance();
        }
        self.features.note(Feature::Bounds);
        let min = self.count()?.unwrap_or(0);
        let (max, preference) = match self.rest.eat(",") {
            true => (self.count()?, Some(Preference::Longest)),
            false => (Some(min), None),
        };
        if self.rest.0.is_empty() {
            return Err(Fault::Braces);
        }
        if max.is_some_and(|max| max < min) || !self.rest.eat(if is_basic { "\\}" } else { "}" }) {
            return Err(Fault::Count);
        }
        Ok(Quantifier { min, max, preference })
    }

    fn count(&mut self) -> Parse<Option<usize>> {
        let mut count = None;
        while let Some(digit) = self.digit() {
            if count.is_some_and(|count| count >= HIGHEST_BOUND) {
                return Err(Fault::Count);
            }
            count = Some(count.unwrap_or(0) * 10 + digit);
        }
        // A pattern that ends here is blamed for that first.
        let too_high = count > Some(HIGHEST_BOUND) && !self.rest.0.is_empty();
        if too_high { Err(Fault::Count) } else { Ok(count) }
    }

    fn digit(&mut self) -> Option<usize> {
        self.skip_layout();
        let digit = self.rest.peek()?.to_digit(10)?;
        self.rest.advance();
        Some(digit as usize)
    }
}
