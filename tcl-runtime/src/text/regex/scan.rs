//! Running one part of a pattern over the text, to find each place where it accepts.

use std::cell::RefCell;
use std::mem;
use std::ops::ControlFlow;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use tcl_syntax::stack;

use super::Matcher;
use super::alphabet::{Alphabet, HIGH};
use super::fault::Fault;
use super::nfa::{self, ASK, Questions, Reading, STOP};
use super::tree::{Constraint, Id, Tree};
use crate::limit::memory::Charge;
use crate::text::unicode::Class;
use crate::value::{Outcome, size};

/// The memory for the states of one DFA, which the engine forgets when it is full.
const CACHE_BYTES: usize = 256 << 10;
const CACHE_BYTES_PER_ATOM: usize = 256;

/// What starting a scan costs, in characters read.
pub(super) const STARTING_COST: usize = 8;

pub(super) struct Automaton {
    dfa: DFA,
    /// A lookahead runs while this is borrowed, but with the automaton of its own body.
    states: RefCell<States>,
    questions: Questions,
    has_text_start: bool,
}

/// The states of a DFA that have been worked out so far.
struct States {
    cache: Cache,
    /// The bytes that they took, and how often they had been cleared, when last paid for.
    paid: (usize, usize),
    memory: Charge,
}

impl States {
    /// Charges for the states that have been made since the last time.
    #[cold]
    fn pay(&mut self, dfa: &DFA) -> Outcome<()> {
        let now = (self.cache.memory_usage(), self.cache.clear_count());
        let (bytes, clearings) = mem::replace(&mut self.paid, now);
        let cleared = (now.1 - clearings).saturating_mul(dfa.get_config().get_cache_capacity());
        self.memory.set(size_of::<Automaton>() + dfa.get_nfa().memory_usage() + now.0);
        size::checked(size::spend(cleared.saturating_add(now.0).saturating_sub(bytes)))
    }
}

impl Automaton {
    pub(super) fn new(
        tree: &Tree,
        alphabet: &Alphabet,
        part: Id,
        reading: Reading,
    ) -> Result<Automaton, Fault> {
        let (nfa, questions) = nfa::translate(tree, alphabet, part, reading)?;
        let kind =
            if reading == Reading::Leftmost { MatchKind::LeftmostFirst } else { MatchKind::All };
        let config = DFA::config()
            .match_kind(kind)
            .cache_capacity(CACHE_BYTES + CACHE_BYTES_PER_ATOM * tree[part].size)
            .skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa)?;
        let has_text_start = tree[part].constraints.text_start;
        let cache = dfa.create_cache();
        let memory = Charge::new(
            size_of::<Automaton>() + dfa.get_nfa().memory_usage() + cache.memory_usage(),
        );
        let states = States { paid: (cache.memory_usage(), 0), cache, memory }.into();
        Ok(Automaton { states, dfa, questions, has_text_start })
    }
}

/// The stretch of text that a scan reads, which it does backwards if `to` comes first.
#[derive(Clone, Copy)]
pub(super) struct Course {
    pub(super) reading: Reading,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) starting: Starting,
}

/// Where the matches that a scan looks for may start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Starting {
    AtOnce,
    Anywhere,
    /// Anywhere before the first match ends. This is only for an automaton that consults.
    UntilMatch,
}

impl Course {
    pub(super) fn forward(from: usize, to: usize) -> Course {
        Course { reading: Reading::Forward, from, to, starting: Starting::AtOnce }
    }

    pub(super) fn backward(from: usize, to: usize) -> Course {
        Course { reading: Reading::Backward, ..Course::forward(from, to) }
    }
}

/// A DFA in the middle of a scan.
struct Walk<'a> {
    dfa: &'a DFA,
    states: &'a mut States,
    state: LazyStateID,
}

impl Walk<'_> {
    #[inline(always)]
    fn feed(&mut self, byte: u8) -> Outcome<()> {
        let next = self.dfa.next_state(&mut self.states.cache, self.state, byte);
        self.state = next.map_err(|error| Fault::from(error).in_match())?;
        Ok(())
    }

    /// Reads as much ASCII as leads through known states that neither match nor fail, and says how much.
    #[inline(always)]
    fn skip(&mut self, bytes: &[u8]) -> usize {
        let (dfa, cache, mut state) = (self.dfa, &self.states.cache, self.state);
        let is_passed = |byte: &&u8| {
            let next = dfa.next_state_untagged(cache, state, **byte);
            (byte.is_ascii() && !next.is_tagged()).then(|| state = next).is_some()
        };
        let count = bytes.iter().take_while(is_passed).count();
        self.state = state;
        count
    }

    fn pay(&mut self) -> Outcome<()> {
        self.states.pay(self.dfa)
    }

    /// The patterns that had matched before the latest byte, as bits.
    #[inline]
    fn reports(&self) -> u128 {
        let cache = &self.states.cache;
        let count = if self.state.is_match() { self.dfa.match_len(cache, self.state) } else { 0 };
        let patterns = (0..count).map(|index| self.dfa.match_pattern(cache, self.state, index));
        patterns.fold(0, |bits, pattern| bits | 1 << pattern.as_u32())
    }
}

impl Matcher<'_> {
    /// Tells `accept` each place where a match of `part` ends, until it breaks. Gives the place
    /// where reading stopped.
    #[inline]
    pub(super) fn scan(
        &mut self,
        part: Id,
        course: Course,
        mut accept: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Outcome<usize> {
        self.meter.spend(STARTING_COST)?;
        let temporary;
        let automaton = match self.regex.automaton(part, course.reading)? {
            Some(kept) => kept,
            None => {
                self.meter.spend(self.regex.cost(part))?;
                temporary = self.regex.build(part, course.reading)?;
                &temporary
            }
        };
        let backward = course.reading == Reading::Backward;
        let config = start::Config::new()
            .anchored(if course.starting == Starting::AtOnce {
                Anchored::Yes
            } else {
                Anchored::No
            })
            .look_behind(self.neighbour(automaton, course.from, !backward));
        let (dfa, states) = (&automaton.dfa, &mut *automaton.states.borrow_mut());
        let state = dfa
            .start_state(&mut states.cache, &config)
            .map_err(|error| Fault::from(error).in_match())?;
        let walk = Walk { dfa, states, state };
        match (automaton.questions.constraints.is_empty(), backward) {
            (true, false) => self.run::<false>(automaton, walk, course, accept),
            (true, true) => self.run::<true>(automaton, walk, course, accept),
            (false, _) => self.run_consulting(&automaton.questions, walk, course, &mut accept),
        }
    }

    /// The byte that the engine's anchors are to see before or after `at`, unless the text ends.
    #[inline]
    fn neighbour(&self, automaton: &Automaton, at: usize, before: bool) -> Option<u8> {
        let byte = match before {
            false => *self.text.as_bytes().get(at)?,
            true if at > self.origin => self.text.as_bytes()[at - 1],
            true if automaton.has_text_start || self.starts_line() => return None,
            true => b' ',
        };
        Some(byte.min(HIGH))
    }

    /// The character that is read next from `at`, and the place beyond it.
    #[inline(always)]
    fn read(&self, at: usize, backward: bool) -> (char, usize) {
        let byte = self.text.as_bytes()[if backward { at - 1 } else { at }];
        let c = match backward {
            _ if byte.is_ascii() => Some(byte.into()),
            false => self.text[at..].chars().next(),
            true => self.text[..at].chars().next_back(),
        };
        let c = c.unwrap_or_default();
        (c, if backward { at - c.len_utf8() } else { at + c.len_utf8() })
    }

    /// The engine reports a match one byte late, when it has seen what follows.
    #[inline]
    fn run<const BACKWARD: bool>(
        &mut self,
        automaton: &Automaton,
        mut walk: Walk,
        course: Course,
        mut accept: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Outcome<usize> {
        let (alphabet, mut at) = (&self.regex.alphabet, course.from);
        while at != course.to {
            if !BACKWARD && !walk.state.is_tagged() {
                let ahead = &self.text.as_bytes()[at..course.to - 1];
                let skipped = walk.skip(&ahead[..ahead.len().min(self.meter.left())]);
                self.meter.spend(skipped)?;
                at += skipped;
            }
            self.meter.spend_then(1, || walk.pay())?;
            let (c, beyond) = self.read(at, BACKWARD);
            walk.feed(alphabet.lead(c))?;
            if walk.state.is_tagged() && (!walk.state.is_match() || accept(at).is_break()) {
                return Ok(at);
            }
            if !c.is_ascii() {
                alphabet.tail(c).try_for_each(|byte| walk.feed(byte))?;
            }
            at = beyond;
        }
        let last = match self.neighbour(automaton, at, BACKWARD) {
            Some(byte) => walk.dfa.next_state(&mut walk.states.cache, walk.state, byte),
            None => walk.dfa.next_eoi_state(&mut walk.states.cache, walk.state),
        };
        if last.map_err(|error| Fault::from(error).in_match())?.is_match() {
            let _ = accept(at);
        }
        Ok(at)
    }

    fn run_consulting(
        &mut self,
        questions: &Questions,
        mut walk: Walk,
        course: Course,
        accept: &mut dyn FnMut(usize) -> ControlFlow<()>,
    ) -> Outcome<usize> {
        let (alphabet, mut at) = (&self.regex.alphabet, course.from);
        loop {
            self.meter.spend_then(2, || walk.pay())?;
            walk.feed(ASK)?;
            if walk.state.is_match() && self.answer(questions, &mut walk, at)? {
                if accept(at).is_break() {
                    return Ok(at);
                }
                if course.starting == Starting::UntilMatch {
                    walk.feed(STOP)?;
                }
            }
            if at == course.to || walk.state.is_dead() {
                return Ok(at);
            }
            let (c, beyond) = self.read(at, course.reading == Reading::Backward);
            walk.feed(alphabet.lead(c))?;
            if !c.is_ascii() {
                alphabet.tail(c).try_for_each(|byte| walk.feed(byte))?;
            }
            at = beyond;
        }
    }

    /// Lets the automaton pass all the constraints that hold at `at`, and says whether it accepts.
    fn answer(&mut self, questions: &Questions, walk: &mut Walk, at: usize) -> Outcome<bool> {
        let (mut tested, mut held) = (0, 0);
        let mut reports = walk.reports();
        for _ in 0..questions.waiting_states {
            let waiting = reports >> 1;
            for number in ones(waiting & !tested) {
                held |= u128::from(self.holds(questions.constraints[number], at)?) << number;
            }
            tested |= waiting;
            if waiting & held == 0 {
                break;
            }
            self.meter.spend_then(2, || walk.pay())?;
            ones(waiting & held).try_for_each(|number| walk.feed(nfa::grant(number)))?;
            walk.feed(ASK)?;
            reports = walk.reports();
        }
        Ok(reports & 1 == 1)
    }

    fn holds(&mut self, constraint: Constraint, at: usize) -> Outcome<bool> {
        let before = (at > self.origin).then(|| self.read(at, true).0);
        let after = (at < self.text.len()).then(|| self.read(at, false).0);
        let words = || [before, after].map(|c| c.is_some_and(|c| Class::WORD.contains(c)));
        Ok(match constraint {
            Constraint::TextStart => before.is_none(),
            Constraint::TextEnd => after.is_none(),
            Constraint::FirstLineStart => before.is_none() && self.starts_line(),
            Constraint::LineStart => before.map_or_else(|| self.starts_line(), |c| c == '\n'),
            Constraint::LineEnd => after.is_none_or(|c| c == '\n'),
            Constraint::WordStart => words() == [false, true],
            Constraint::WordEnd => words() == [true, false],
            Constraint::WordEdge => matches!(words(), [false, true] | [true, false]),
            Constraint::NoWordEdge => matches!(words(), [false, false] | [true, true]),
            Constraint::Ahead(body) => self.lies_ahead(body, at)?,
            Constraint::NotAhead(body) => !self.lies_ahead(body, at)?,
        })
    }

    fn lies_ahead(&mut self, body: Id, at: usize) -> Outcome<bool> {
        let (facts, course) = (&self.regex.tree[body], Course::forward(at, self.text.len()));
        let is_possible = facts.can_be_empty || facts.might_match(&self.text.as_bytes()[at..]);
        Ok(is_possible && stack::guard(|| self.first_end(body, course))?.is_some())
    }

    /// The first place on the course where `part` accepts.
    pub(super) fn first_end(&mut self, part: Id, course: Course) -> Outcome<Option<usize>> {
        Ok(self.one_end(part, course, true)?.0)
    }

    /// The last place on the course where `part` accepts.
    pub(super) fn last_end(&mut self, part: Id, course: Course) -> Outcome<Option<usize>> {
        Ok(self.one_end(part, course, false)?.0)
    }

    /// The first or the last place where `part` accepts, and the place where reading stopped.
    pub(super) fn one_end(
        &mut self,
        part: Id,
        course: Course,
        first: bool,
    ) -> Outcome<(Option<usize>, usize)> {
        let mut end = None;
        let reached = self.scan(part, course, |at| {
            end = Some(at);
            stop_if(first)
        })?;
        Ok((end, reached))
    }
}

#[inline]
pub(super) fn stop_if(done: bool) -> ControlFlow<()> {
    if done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// The places of the bits that are set.
fn ones(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place)
    })
}
