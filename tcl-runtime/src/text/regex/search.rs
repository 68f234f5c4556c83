//! Finding the whole match: the leftmost, and of those the longest or the shortest.
//!
//! Most matches start at the first character that could start one, so that is tried first. Trying
//! every such character would be quadratic. Once failures have cost more than the text that they
//! ruled out, one pass forward finds an end and one pass backward finds its start.

use std::ops::Range;

use smallvec::SmallVec;

use super::Regex;
use super::meter::{Meter, Tick};
use super::nfa::Reading;
use super::scan::{Course, STARTING_COST, Starting};
use crate::value::Outcome;

/// How much must be known of a match.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// That there is one.
    Verdict,
    /// Where it is.
    Whole,
    /// Where each group is too.
    Groups,
}

/// Searches one text for one pattern. Places are counted in bytes.
pub(crate) struct Matcher<'a> {
    pub(super) regex: &'a Regex,
    pub(super) text: &'a str,
    /// Where the search started. As in Tcl, constraints see no text before it.
    pub(super) origin: usize,
    pub(super) meter: Meter<'a>,
    /// The whole match, and then each group.
    pub(super) groups: SmallVec<[Option<Range<usize>>; 8]>,
}

impl<'a> Matcher<'a> {
    #[inline(always)]
    pub(crate) fn new(regex: &'a Regex, text: &'a str, tick: Option<Tick<'a>>) -> Matcher<'a> {
        let groups = SmallVec::new();
        Matcher {
            regex,
            text,
            origin: 0,
            meter: Meter::new(tick, regex.tree[regex.root].size),
            groups,
        }
    }

    /// Where a group of the latest match is. Number 0 is the whole match.
    #[inline]
    pub(crate) fn group(&self, number: usize) -> Option<Range<usize>> {
        self.groups.get(number)?.clone()
    }

    /// Looks for a match from `start` on.
    pub(crate) fn find(&mut self, start: usize, wanted: Wanted) -> Outcome<bool> {
        let (root, facts) = (self.regex.root, &self.regex.tree[self.regex.root]);
        self.origin = start;
        self.groups.clear();
        if facts.is_anchored && self.candidate(start).is_none() {
            return self.meter.spend(1).map(|()| false);
        }
        let may_explode = facts.refers || facts.constraints.lookahead_depth > 1;
        self.meter.begin(self.text.len() - start, may_explode);
        if wanted == Wanted::Verdict && !facts.refers && self.regex.literal.is_none() {
            return self.exists(start);
        }
        (0..=self.regex.groups).for_each(|_| self.groups.push(None));
        self.meter.spend(self.regex.groups / 4)?;
        let whole = match &self.regex.literal {
            Some(finder) => {
                self.meter.spend(1)?;
                let found = finder.find(&self.text.as_bytes()[start..]);
                found.map(|at| start + at..start + at + finder.needle().len())
            }
            None if facts.refers => self.locate_with_references(start)?,
            None => self.locate(start)?,
        };
        let Some(whole) = whole else { return Ok(false) };
        if wanted == Wanted::Groups && !facts.refers {
            self.share(root, whole.clone())?;
        }
        self.groups[0] = Some(whole);
        Ok(true)
    }

    /// Whether `^` holds where the search started.
    #[inline]
    pub(super) fn starts_line(&self) -> bool {
        self.origin == 0 || self.text.as_bytes()[self.origin - 1] == b'\n'
    }

    /// The first place from `at` on where a match is not plainly impossible.
    #[inline]
    fn candidate(&self, at: usize) -> Option<usize> {
        let facts = &self.regex.tree[self.regex.root];
        let rest = self.text.as_bytes().get(at..)?;
        match facts.is_anchored {
            true => {
                (at == self.origin && (facts.can_be_empty || facts.might_match(rest))).then_some(at)
            }
            false if facts.can_be_empty => Some(at),
            false => Some(at + facts.starts.find(rest)?),
        }
    }

    /// The place after the character at `at`, which is past the end if there is none.
    fn after(&self, at: usize) -> usize {
        at + self.text[at..].chars().next().map_or(1, char::len_utf8)
    }

    fn exists(&mut self, from: usize) -> Outcome<bool> {
        let (root, facts) = (self.regex.root, &self.regex.tree[self.regex.root]);
        let Some(from) = self.candidate(from) else { return Ok(false) };
        let starting = if facts.is_anchored { Starting::AtOnce } else { Starting::Anywhere };
        let course = Course { starting, ..Course::forward(from, self.text.len()) };
        Ok(self.first_end(root, course)?.is_some())
    }

    /// The match that the automaton finds, which takes back references on trust.
    fn locate(&mut self, from: usize) -> Outcome<Option<Range<usize>>> {
        let (root, facts) = (self.regex.root, &self.regex.tree[self.regex.root]);
        let (mut at, mut wasted) = (from, 0);
        while let Some(mut start) = self.candidate(at) {
            if wasted > 2 * (STARTING_COST + start - from) {
                let Some(leftmost) = self.leftmost_start(start)? else { break };
                start = leftmost;
            }
            let course = Course::forward(start, self.text.len());
            match self.one_end(root, course, facts.leaning.is_shortest())? {
                (Some(end), _) => return Ok(Some(start..end)),
                (None, reached) => wasted += STARTING_COST + reached - start,
            }
            at = self.after(start);
        }
        Ok(None)
    }

    fn leftmost_start(&mut self, from: usize) -> Outcome<Option<usize>> {
        let root = self.regex.root;
        // The engine's own leftmost search would take a question for a match. Without it, the end
        // that is found may belong to a later match, and the way back must consider every end.
        let (reading, out, back) = match self.regex.tree[root].constraints.are_native() {
            true => (Reading::Leftmost, Starting::Anywhere, Starting::AtOnce),
            false => (Reading::Forward, Starting::UntilMatch, Starting::Anywhere),
        };
        let course = Course { reading, from, to: self.text.len(), starting: out };
        let Some(end) = self.last_end(root, course)? else { return Ok(None) };
        self.last_end(root, Course { starting: back, ..Course::backward(end, from) })
    }

    /// Tries the automaton's matches in order of preference, until the references agree with one.
    fn locate_with_references(&mut self, mut from: usize) -> Outcome<Option<Range<usize>>> {
        let root = self.regex.root;
        while let Some(Range { start, end }) = self.locate(from)? {
            let mut next = Some(end);
            while let Some(end) = next {
                if self.share(root, start..end)? {
                    return Ok(Some(start..end));
                }
                next = self.next_end(root, start..self.text.len(), Some(end), &|_| true)?;
            }
            from = self.after(start);
        }
        Ok(None)
    }
}
