//! Sharing a match out among the parts of its pattern.
//!
//! Each part is given a stretch that its automaton matches, and divides it among its own parts.
//! Earlier parts choose first. Without back references the first choice always stands; with them
//! a part may refuse its stretch, and then the next choice is tried.

use std::ops::Range;

use foldhash::{HashSet, HashSetExt};
use tcl_syntax::glob::Case;
use tcl_syntax::stack;

use super::Matcher;
use super::positions::Positions;
use super::scan::{Course, STARTING_COST, stop_if};
use super::tree::{Id, Leaning, Quantifier, Shape, Turns};
use crate::value::{Outcome, size};

type Stretch = Range<usize>;

impl Matcher<'_> {
    /// Records the groups within `part`, or refuses the stretch and leaves them unset.
    #[inline]
    pub(super) fn share(&mut self, part: Id, stretch: Stretch) -> Outcome<bool> {
        if !self.regex.tree[part].has_structure() {
            return Ok(true);
        }
        self.meter.spend(STARTING_COST)?;
        let agrees = stack::guard(|| self.divide(part, stretch))?;
        if !agrees {
            self.forget(part);
        }
        Ok(agrees)
    }

    fn forget(&mut self, part: Id) {
        self.groups[self.regex.tree[part].groups.clone()].fill(None);
    }

    fn divide(&mut self, part: Id, stretch: Stretch) -> Outcome<bool> {
        let tree = &self.regex.tree;
        match *tree.shape(part) {
            Shape::Group(number, body) => {
                self.groups[number] = Some(stretch.clone());
                self.share(body, stretch)
            }
            Shape::Pair([first, second], leaning) => {
                self.any_cut([first, second], leaning, stretch.clone(), |this, cut| {
                    let agrees = this.share(first, stretch.start..cut)?
                        && this.share(second, cut..stretch.end)?;
                    if !agrees {
                        this.forget(first);
                    }
                    Ok(agrees)
                })
            }
            Shape::Choice(ref branches) => {
                for &branch in branches {
                    if self.covers(branch, &stretch)? && self.share(branch, stretch.clone())? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Shape::Repeat(body, _, Turns::LastAfter(others)) => {
                self.any_cut([others, body], tree[others].leaning, stretch.clone(), |this, cut| {
                    this.share(body, cut..stretch.end)
                })
            }
            Shape::Repeat(body, quantifier, Turns::EachBefore(rest)) => {
                self.take_turns(body, quantifier, rest, stretch)
            }
            Shape::Reference { group, quantifier, .. } => self.repeats(group, quantifier, stretch),
            _ => Ok(true),
        }
    }

    fn covers(&mut self, part: Id, &Range { start, end }: &Stretch) -> Outcome<bool> {
        Ok(self.regex.tree[part].might_match(&self.text.as_bytes()[start..end])
            && self.last_end(part, Course::forward(start, end))? == Some(end))
    }

    /// Offers each place where two parts can meet, in order of preference, until `take` is content.
    #[inline]
    fn any_cut(
        &mut self,
        [first, second]: [Id; 2],
        leaning: Leaning,
        stretch: Stretch,
        mut take: impl FnMut(&mut Self, usize) -> Outcome<bool>,
    ) -> Outcome<bool> {
        let (before, after) = (&self.regex.tree[first], &self.regex.tree[second]);
        let cuts = match (before.width, after.width) {
            (Some(width), _) => return take(self, self.after_first(width, &stretch)),
            (_, Some(width)) => return take(self, self.before_last(width, &stretch)),
            _ => self.cuts([first, second], leaning, stretch)?,
        };
        let Cuts { all, lowest, highest } = cuts;
        for distance in 0..(highest + 1).saturating_sub(lowest) {
            let cut = if leaning.is_shortest() { lowest + distance } else { highest - distance };
            if all.contains(cut) && take(self, cut)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The places where two parts can meet, or at least the one that will be taken.
    fn cuts(
        &mut self,
        [first, second]: [Id; 2],
        leaning: Leaning,
        Range { start, end }: Stretch,
    ) -> Outcome<Cuts> {
        let (before, after) = (&self.regex.tree[first], &self.regex.tree[second]);
        let (text, mut ends) = (self.text, Cuts::none(start));
        self.scan(first, Course::forward(start, end), |at| {
            if after.might_match(&text.as_bytes()[at..end]) {
                ends.insert(at);
            }
            stop_if(false)
        })?;
        // The parts do meet somewhere, so a lone candidate needs no proof.
        if ends.lowest >= ends.highest {
            return Ok(ends);
        }
        let highest_will_do = !(leaning.is_shortest() || before.refers || after.refers);
        let mut cuts = Cuts::none(start);
        self.scan(second, Course::backward(end, ends.lowest), |at| {
            let meets = ends.all.contains(at);
            if meets {
                cuts.insert(at);
            }
            stop_if(meets && highest_will_do)
        })?;
        Ok(cuts)
    }

    fn after_first(&self, characters: usize, stretch: &Stretch) -> usize {
        let mut rest = self.text[stretch.clone()].chars();
        rest.by_ref().take(characters).for_each(drop);
        stretch.end - rest.as_str().len()
    }

    fn before_last(&self, characters: usize, stretch: &Stretch) -> usize {
        let mut rest = self.text[stretch.clone()].chars();
        rest.by_ref().rev().take(characters).for_each(drop);
        stretch.start + rest.as_str().len()
    }

    /// The place within `stretch` where `part` would most like to end, of those that are `allowed`
    /// and that it likes less than `tried`.
    pub(super) fn next_end(
        &mut self,
        part: Id,
        stretch: Stretch,
        tried: Option<usize>,
        allowed: &dyn Fn(usize) -> bool,
    ) -> Outcome<Option<usize>> {
        let shortest = self.regex.tree[part].leaning.is_shortest();
        let limit = tried.filter(|_| !shortest).unwrap_or(stretch.end);
        let is_new = |at| tried.is_none_or(|tried| if shortest { at > tried } else { at < tried });
        let mut best = None;
        self.scan(part, Course::forward(stretch.start, limit), |at| {
            if is_new(at) && allowed(at) {
                best = Some(at);
            }
            stop_if(shortest && best.is_some())
        })?;
        Ok(best)
    }

    /// Divides a stretch into turns of `body`, and keeps the groups of the last. A turn is empty
    /// only to make up the least number.
    fn take_turns(
        &mut self,
        body: Id,
        Quantifier { min, max, .. }: Quantifier,
        rest: Id,
        stretch: Stretch,
    ) -> Outcome<bool> {
        let (facts, end) = (&self.regex.tree[body], stretch.end);
        match facts.width {
            _ if stretch.is_empty() && min == 0 => return Ok(true),
            _ if max == Some(1) => return self.share(body, stretch),
            Some(width) if !facts.refers => {
                return self.share(body, self.before_last(width, &stretch)..end);
            }
            _ => {}
        }
        let mut viable = Positions::starting_at(stretch.start);
        self.scan(rest, Course::backward(end, stretch.start), |at| {
            viable.insert(at);
            stop_if(false)
        })?;
        let may_retreat = facts.refers || max.is_some();
        // The places that led nowhere, each with as much of its count of turns as matters.
        let mut dead_ends = HashSet::new();
        let situation = |at: usize, turns: usize| (at, turns.min(max.unwrap_or(min)));
        let (mut cuts, mut tried) = (vec![stretch.start], None);
        while let Some(&from) = cuts.last() {
            let turn = cuts.len();
            let allowed = |at: usize| {
                viable.contains(at)
                    && (at > from || at == end || turn < min)
                    && (at == end || Some(turn) != max)
                    && !dead_ends.contains(&situation(at, turn))
            };
            let Some(cut) = self.next_end(body, from..end, tried.take(), &allowed)? else {
                dead_ends.insert(situation(from, turn - 1));
                tried = cuts.pop();
                continue;
            };
            let is_last = cut == end && turn >= min;
            self.forget(body);
            if (is_last || facts.refers) && !self.share(body, from..cut)? {
                tried = Some(cut);
            } else if is_last {
                return Ok(true);
            } else if may_retreat {
                size::check_elements(turn)?;
                cuts.push(cut);
            } else {
                cuts[0] = cut;
            }
        }
        Ok(false)
    }

    /// Whether a stretch is the text of `group`, as many times over as `quantifier` allows.
    fn repeats(&mut self, group: usize, quantifier: Quantifier, stretch: Stretch) -> Outcome<bool> {
        let Some(original) = self.group(group) else { return Ok(false) };
        let (original, mut rest) = (&self.text[original], &self.text[stretch]);
        if original.is_empty() {
            return Ok(rest.is_empty());
        }
        let case = self.regex.case;
        if case == Case::Sensitive && !rest.len().is_multiple_of(original.len()) {
            return Ok(false);
        }
        let mut count = 0;
        while !rest.is_empty() {
            self.meter.spend(original.len())?;
            let Some(length) = case.prefix_length(original, rest) else { return Ok(false) };
            (rest, count) = (&rest[length..], count + 1);
        }
        Ok((quantifier.min..=quantifier.max.unwrap_or(usize::MAX)).contains(&count))
    }
}

/// Places where one part might give way to the next.
struct Cuts {
    all: Positions,
    lowest: usize,
    highest: usize,
}

impl Cuts {
    fn none(origin: usize) -> Cuts {
        Cuts { all: Positions::starting_at(origin), lowest: usize::MAX, highest: 0 }
    }

    #[inline]
    fn insert(&mut self, at: usize) {
        self.all.insert(at);
        (self.lowest, self.highest) = (self.lowest.min(at), self.highest.max(at));
    }
}
