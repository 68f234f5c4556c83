//! Translating a part of a pattern to the engine's NFA.
//!
//! The engine tests anchors itself, but knows nothing of lookahead or of Tcl's words. An automaton
//! that has such constraints *consults* the scanner instead, through bytes that spell no character
//! and that leave most states where they are. After [`ASK`] the engine reports, as patterns that
//! have matched, the constraints that some state is waiting on. The scanner tests those, and
//! answers with the [`grant`] of each one that holds.

use regex_automata::nfa::thompson::{Builder, NFA, Transition};
use regex_automata::util::look::Look;
use regex_automata::util::primitives::StateID;
use tcl_syntax::stack;

use super::alphabet::{Alphabet, HIGH, RADIX};
use super::fault::Fault;
use super::set::Set;
use super::tree::{Constraint, Id, Quantifier, Shape, Tree};
use crate::limit::work;
use crate::text::unicode::Kind;

/// Asks what the automaton is waiting on.
pub(super) const ASK: u8 = HIGH + Kind::COUNT;
/// Tells an unanchored search to start no more matches.
pub(super) const STOP: u8 = ASK + 1;

/// The byte which says that the constraint with this number holds.
pub(super) fn grant(constraint: usize) -> u8 {
    STOP + 1 + constraint as u8
}

/// The work of translating one part.
const PART_WORK: usize = 64;

const MOST_CONSTRAINTS: usize = (u8::MAX - STOP) as usize;

/// The ways in which a part is run over text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    /// To find every place where it can end.
    Forward,
    /// To find every place where it can start.
    Backward,
    /// To find one place where the leftmost match can end.
    Leftmost,
}

/// What an automaton asks the scanner about.
#[derive(Default)]
pub(super) struct Questions {
    /// The engine's pattern 0 is the match, and the next ones are these.
    pub(super) constraints: Vec<Constraint>,
    /// How many states wait on one. No more than this can be passed at one place.
    pub(super) waiting_states: usize,
}

pub(super) fn translate(
    tree: &Tree,
    alphabet: &Alphabet,
    part: Id,
    reading: Reading,
) -> Result<(NFA, Questions), Fault> {
    let mut translator = Translator {
        tree,
        alphabet,
        backward: reading == Reading::Backward,
        consults: !tree[part].constraints.are_native(),
        builder: Builder::new(),
        questions: Questions::default(),
        reports: Vec::new(),
    };
    let matched = translator.report()?;
    let matched = translator.patient(matched, None)?;
    let anchored = translator.part(part, matched)?;
    let unanchored = translator.builder.add_union(vec![anchored])?;
    let skip = translator.set(&Set::any(), unanchored)?;
    let skip = translator.patient(skip, Some(STOP))?;
    translator.builder.patch(unanchored, skip)?;
    Ok((translator.builder.build(anchored, unanchored)?, translator.questions))
}

/// Each method is given the state that follows what it translates, and gives the state before.
struct Translator<'a> {
    tree: &'a Tree,
    alphabet: &'a Alphabet,
    backward: bool,
    consults: bool,
    builder: Builder,
    questions: Questions,
    /// For each of the questions, the state that reports it.
    reports: Vec<StateID>,
}

type Start = Result<StateID, Fault>;

impl Translator<'_> {
    fn part(&mut self, part: Id, next: StateID) -> Start {
        if !work::can_afford(PART_WORK) {
            return Err(Fault::TooManySteps);
        }
        stack::guard(|| match self.tree.shape(part) {
            &Shape::Char(c) => {
                let read = self.character(c, next)?;
                self.patient(read, None)
            }
            Shape::Set(set) => {
                let read = self.set(set, next)?;
                self.patient(read, None)
            }
            &Shape::Constraint(constraint) if self.consults => self.question(constraint, next),
            &Shape::Constraint(anchor) => Ok(self.builder.add_look(next, self.look(anchor))?),
            Shape::Sequence(parts) => self.in_a_row(parts, next),
            Shape::Pair(parts, _) => self.in_a_row(parts, next),
            Shape::Choice(parts) => {
                let entries = parts.iter().map(|&part| self.part(part, next));
                let entries = entries.collect::<Result<_, _>>()?;
                Ok(self.builder.add_union(entries)?)
            }
            &Shape::Repeat(body, quantifier, _) => self.repeat(body, quantifier, next),
            &Shape::Group(_, inner) | &Shape::Reference { like: inner, .. } => {
                self.part(inner, next)
            }
        })
    }

    fn in_a_row(&mut self, parts: &[Id], next: StateID) -> Start {
        if self.backward {
            parts.iter().try_fold(next, |next, &part| self.part(part, next))
        } else {
            parts.iter().try_rfold(next, |next, &part| self.part(part, next))
        }
    }

    /// Leaving is always the first alternative, so that a leftmost search ends as soon as it can.
    fn repeat(
        &mut self,
        body: Id,
        Quantifier { min, max, .. }: Quantifier,
        next: StateID,
    ) -> Start {
        let (required, rest) = match max {
            Some(max) => {
                let optional = (min..max).try_fold(next, |rest, _| -> Start {
                    let turn = self.part(body, rest)?;
                    Ok(self.builder.add_union(vec![next, turn])?)
                });
                (min, optional?)
            }
            None => {
                let again = self.builder.add_union(vec![next])?;
                let turn = self.part(body, again)?;
                self.builder.patch(again, turn)?;
                if min == 0 { (0, again) } else { (min - 1, turn) }
            }
        };
        (0..required).try_fold(rest, |rest, _| self.part(body, rest))
    }

    fn look(&self, anchor: Constraint) -> Look {
        let look = match anchor {
            Constraint::LineStart => Look::StartLF,
            Constraint::LineEnd => Look::EndLF,
            Constraint::TextEnd => Look::End,
            _ => Look::Start,
        };
        if self.backward { look.reversed() } else { look }
    }

    /// A state whose presence the engine reports, as the next pattern.
    fn report(&mut self) -> Start {
        self.builder.start_pattern()?;
        let state = self.builder.add_match()?;
        self.builder.finish_pattern(state)?;
        Ok(state)
    }

    fn question(&mut self, constraint: Constraint, next: StateID) -> Start {
        let known = self.questions.constraints.iter().position(|&known| known == constraint);
        let number = known.unwrap_or(self.reports.len());
        if number == MOST_CONSTRAINTS {
            return Err(Fault::TooComplex);
        }
        if known.is_none() {
            let report = self.report()?;
            self.reports.push(report);
            self.questions.constraints.push(constraint);
        }
        self.questions.waiting_states += 1;
        let pass = self.bytes(grant(number), grant(number), next)?;
        let wait = self.builder.add_union(vec![self.reports[number], pass])?;
        self.patient(wait, Some(grant(number)))
    }

    /// Makes `state` outlast whatever the scanner says between two characters, apart from `last`.
    fn patient(&mut self, state: StateID, last: Option<u8>) -> Start {
        if !self.consults {
            return Ok(state);
        }
        let entry = self.builder.add_union(vec![state])?;
        let ignored = (ASK..=u8::MAX).filter(|&byte| Some(byte) != last);
        let stay = self.builder.add_sparse(transitions(ignored, entry))?;
        self.builder.patch(entry, stay)?;
        Ok(entry)
    }

    fn bytes(&mut self, start: u8, end: u8, next: StateID) -> Start {
        Ok(self.builder.add_range(Transition { start, end, next })?)
    }

    fn character(&mut self, c: char, next: StateID) -> Start {
        if c.is_ascii() {
            return self.bytes(c as u8, c as u8, next);
        }
        let zone = self.alphabet.zone(c.into());
        let digits = self.zones(zone, zone, self.alphabet.digits, next)?;
        self.bytes(HIGH, ASK - 1, digits)
    }

    fn set(&mut self, set: &Set, next: StateID) -> Start {
        let (alphabet, ascii) = (self.alphabet, set.ascii());
        let mut leads = transitions((0..HIGH).filter(|byte| ascii >> byte & 1 == 1), next);
        let kinds =
            |within| (HIGH..ASK).filter(move |byte| set.class.has_kind(byte - HIGH) == within);
        let mut named: Vec<_> = set
            .beyond_ascii()
            .map(|(first, last)| (alphabet.zone(first), alphabet.zone(last)))
            .collect();
        if set.negated {
            named = gaps(&named, alphabet.last_zone());
        } else if kinds(true).next().is_some() {
            let any_zone = self.zones(0, alphabet.last_zone(), alphabet.digits, next)?;
            leads.extend(transitions(kinds(true), any_zone));
        }
        if !named.is_empty() {
            let entries =
                named.iter().map(|&(first, last)| self.zones(first, last, alphabet.digits, next));
            let entries = entries.collect::<Result<_, _>>()?;
            leads.extend(transitions(kinds(false), self.builder.add_union(entries)?));
        }
        leads.sort_unstable_by_key(|transition| transition.start);
        Ok(self.builder.add_sparse(leads)?)
    }

    /// The numbers from `first` to `last`, each written with this many digits.
    fn zones(&mut self, first: usize, last: usize, digits: u32, next: StateID) -> Start {
        let Some(fewer) = digits.checked_sub(1) else { return Ok(next) };
        let unit = RADIX.pow(fewer);
        let (low, high) = (first / unit, last / unit);
        if low == high || first.is_multiple_of(unit) && (last + 1).is_multiple_of(unit) {
            let rest = self.zones(first % unit, last % unit, fewer, next)?;
            return self.bytes(HIGH + low as u8, HIGH + high as u8, rest);
        }
        let cut = if first.is_multiple_of(unit) { high * unit } else { (low + 1) * unit };
        let halves =
            vec![self.zones(first, cut - 1, digits, next)?, self.zones(cut, last, digits, next)?];
        Ok(self.builder.add_union(halves)?)
    }
}

/// Leads each of `bytes`, which ascend, to `next`.
fn transitions(bytes: impl Iterator<Item = u8>, next: StateID) -> Vec<Transition> {
    let mut runs: Vec<Transition> = Vec::new();
    for byte in bytes {
        match runs.last_mut() {
            Some(run) if run.end + 1 == byte => run.end = byte,
            _ => runs.push(Transition { start: byte, end: byte, next }),
        }
    }
    runs
}

/// The runs of the numbers up to `last` that are in none of `runs`.
fn gaps(runs: &[(usize, usize)], last: usize) -> Vec<(usize, usize)> {
    let starts = [0].into_iter().chain(runs.iter().map(|run| run.1 + 1));
    let ends = runs.iter().map(|run| run.0).chain([last + 1]);
    starts
        .zip(ends)
        .filter(|(start, end)| start < end)
        .map(|(start, end)| (start, end - 1))
        .collect()
}
