//! The parts of a pattern, and what is known of each before any text is seen.

use std::ops::{Index, Range};

use super::fault::Fault;
use super::set::{Set, Starts};

/// The most atoms that a pattern may have once its bounds are written out.
const MOST_ATOMS: usize = 100_000;

/// A part's place in its [`Tree`].
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Id(u32);

impl Id {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// All the parts, each after those that it is made of.
#[derive(Default)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// The atoms as written.
    atoms: usize,
}

pub(super) enum Shape {
    Char(char),
    Set(Set),
    Constraint(Constraint),
    /// Parts in a row, among which the text is never shared out.
    Sequence(Vec<Id>),
    /// Two parts in a row. The leaning is that of the first, and says where they meet.
    Pair([Id; 2], Leaning),
    Choice(Vec<Id>),
    Repeat(Id, Quantifier, Turns),
    /// Capturing parentheses, with their number.
    Group(usize, Id),
    /// A back reference. An automaton cannot compare texts, so it reads `like` instead: the
    /// group's own pattern, repeated as the reference is.
    Reference {
        group: usize,
        quantifier: Quantifier,
        like: Id,
    },
}

/// A condition on a place between two characters.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Constraint {
    /// `\A`.
    TextStart,
    /// `\Z`, and `$` where lines do not count.
    TextEnd,
    /// `^` where lines do not count. Unlike `\A` it fails if the search starts within a line.
    FirstLineStart,
    LineStart,
    LineEnd,
    WordStart,
    WordEnd,
    WordEdge,
    NoWordEdge,
    Ahead(Id),
    NotAhead(Id),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Quantifier {
    pub(super) min: usize,
    pub(super) max: Option<usize>,
    pub(super) preference: Option<Preference>,
}

/// How the text of a repetition is shared out among its turns.
#[derive(Clone, Copy)]
pub(super) enum Turns {
    /// It need not be.
    Unseen,
    /// The last turn gets what this part, which is all the others, leaves to it.
    LastAfter(Id),
    /// One by one, each leaving a rest that this part matches.
    EachBefore(Id),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Preference {
    Longest,
    Shortest,
}

/// The preferences within a part.
#[derive(Clone, Copy, Default)]
pub(super) struct Leaning {
    first: Option<Preference>,
    /// Whether a later one disagrees.
    pub(super) is_mixed: bool,
}

/// The constraints within a part, as far as they decide how it is run.
#[derive(Clone, Copy, Default)]
pub(super) struct Constraints {
    pub(super) text_start: bool,
    line_start: bool,
    words: bool,
    /// How deeply lookaheads nest.
    pub(super) lookahead_depth: u32,
}

pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) facts: Facts,
}

/// What follows from a part's shape.
#[derive(Clone, Default)]
pub(super) struct Facts {
    pub(super) leaning: Leaning,
    /// The numbers of the groups within it.
    pub(super) groups: Range<usize>,
    /// Whether it has a back reference.
    pub(super) refers: bool,
    /// The characters in a match, if that is always the same.
    pub(super) width: Option<usize>,
    pub(super) can_be_empty: bool,
    pub(super) starts: Starts,
    /// Whether it matches only where the search starts.
    pub(super) is_anchored: bool,
    pub(super) constraints: Constraints,
    /// Its atoms, with bounds written out.
    pub(super) size: usize,
}

impl Quantifier {
    pub(super) const ONCE: Quantifier = Quantifier { min: 1, max: Some(1), preference: None };
}

impl Leaning {
    fn to(first: Option<Preference>) -> Leaning {
        Leaning { first, is_mixed: false }
    }

    pub(super) fn then(self, later: Leaning) -> Leaning {
        let disagree = self.first.zip(later.first).is_some_and(|(a, b)| a != b);
        let is_mixed = self.is_mixed || later.is_mixed || disagree;
        Leaning { first: self.first.or(later.first), is_mixed }
    }

    #[inline]
    pub(super) fn is_shortest(self) -> bool {
        self.first == Some(Preference::Shortest)
    }
}

impl Constraints {
    /// Whether the engine can test them all itself. It knows of one kind of start, and of no
    /// words but ASCII ones.
    pub(super) fn are_native(self) -> bool {
        !(self.words || self.lookahead_depth > 0 || self.text_start && self.line_start)
    }

    fn or(self, other: Constraints) -> Constraints {
        Constraints {
            text_start: self.text_start || other.text_start,
            line_start: self.line_start || other.line_start,
            words: self.words || other.words,
            lookahead_depth: self.lookahead_depth.max(other.lookahead_depth),
        }
    }
}

impl Facts {
    /// Whether it matters how the part matches, and not only that it does.
    #[inline]
    pub(super) fn has_structure(&self) -> bool {
        self.refers || !self.groups.is_empty()
    }

    /// Whether the part might match all of `text`, going by its first byte.
    #[inline]
    pub(super) fn might_match(&self, text: &[u8]) -> bool {
        text.first().map_or(self.can_be_empty, |&byte| self.starts.contains(byte))
    }

    fn empty() -> Facts {
        Facts { width: Some(0), can_be_empty: true, ..Facts::default() }
    }

    fn character(starts: Starts, size: usize) -> Facts {
        Facts { width: Some(1), starts, size, ..Facts::default() }
    }

    /// What holds of any part that is made of this one and a later one.
    fn with(&self, later: &Facts) -> Facts {
        let groups = match (&self.groups, &later.groups) {
            (only, none) | (none, only) if none.is_empty() => only.clone(),
            (first, second) => first.start..second.end,
        };
        Facts {
            leaning: self.leaning.then(later.leaning),
            groups,
            refers: self.refers || later.refers,
            starts: self.starts.or(later.starts),
            constraints: self.constraints.or(later.constraints),
            size: self.size.saturating_add(later.size),
            ..Facts::default()
        }
    }

    fn then(self, later: &Facts) -> Facts {
        let both = self.with(later);
        Facts {
            width: self.width.zip(later.width).map(|(a, b)| a.saturating_add(b)),
            can_be_empty: self.can_be_empty && later.can_be_empty,
            starts: if self.can_be_empty { both.starts } else { self.starts },
            is_anchored: self.is_anchored || self.width == Some(0) && later.is_anchored,
            ..both
        }
    }

    fn or(self, later: &Facts) -> Facts {
        Facts {
            width: self.width.filter(|_| self.width == later.width),
            can_be_empty: self.can_be_empty || later.can_be_empty,
            is_anchored: self.is_anchored && later.is_anchored,
            ..self.with(later)
        }
    }

    fn repeated(&self, Quantifier { min, max, preference }: Quantifier) -> Facts {
        Facts {
            leaning: Leaning::to(preference).then(self.leaning),
            width: self.width.filter(|_| max == Some(min)).map(|width| width * min),
            can_be_empty: self.can_be_empty || min == 0,
            is_anchored: self.is_anchored && min > 0,
            size: (self.size + 1) * max.unwrap_or(min).max(1),
            ..self.clone()
        }
    }
}

impl Tree {
    pub(super) fn add(&mut self, mut shape: Shape) -> Result<Id, Fault> {
        if let Shape::Set(set) = &mut shape {
            set.tidy();
            self.atoms += set.beyond_ascii().count();
        }
        self.atoms += 1;
        let facts = self.facts(&shape);
        if facts.size > MOST_ATOMS || self.atoms > 2 * MOST_ATOMS {
            return Err(Fault::TooComplex);
        }
        self.nodes.push(Node { shape, facts });
        Ok(Id(self.nodes.len() as u32 - 1))
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter()
    }

    #[inline]
    pub(super) fn shape(&self, part: Id) -> &Shape {
        &self.nodes[part.index()].shape
    }

    /// The text that `part` spells, if it is nothing but ordinary characters.
    pub(super) fn literal(&self, part: Id) -> Option<String> {
        let character = |&part: &Id| match self.shape(part) {
            &Shape::Char(c) => Some(c),
            _ => None,
        };
        match self.shape(part) {
            Shape::Sequence(parts) => parts.iter().map(character).collect(),
            _ => character(&part).map(String::from),
        }
    }

    fn facts(&self, shape: &Shape) -> Facts {
        let in_a_row = |parts: &[Id]| parts.iter().fold(Facts::empty(), |a, &b| a.then(&self[b]));
        match shape {
            &Shape::Char(c) => Facts::character(Starts::of_char(c), 1),
            Shape::Set(set) => {
                Facts::character(Starts::of_set(set), 1 + set.beyond_ascii().count())
            }
            &Shape::Constraint(constraint) => self.constraint_facts(constraint),
            Shape::Sequence(parts) => in_a_row(parts),
            Shape::Pair(parts, _) => in_a_row(parts),
            Shape::Choice(parts) => {
                let any = parts[1..].iter().fold(self[parts[0]].clone(), |a, &b| a.or(&self[b]));
                let leaning = Leaning::to(Some(Preference::Longest)).then(any.leaning);
                Facts { leaning, size: any.size.saturating_add(parts.len()), ..any }
            }
            &Shape::Repeat(body, quantifier, _) => self[body].repeated(quantifier),
            &Shape::Group(number, body) => {
                let groups = number..self[body].groups.end.max(number + 1);
                Facts { groups, size: self[body].size + 1, ..self[body].clone() }
            }
            &Shape::Reference { quantifier, like, .. } => {
                let leaning = Leaning::to(quantifier.preference);
                Facts { leaning, groups: 0..0, refers: true, ..self[like].clone() }
            }
        }
    }

    fn constraint_facts(&self, constraint: Constraint) -> Facts {
        let mut constraints = Constraints::default();
        match constraint {
            Constraint::TextStart => constraints.text_start = true,
            Constraint::FirstLineStart | Constraint::LineStart => constraints.line_start = true,
            Constraint::TextEnd | Constraint::LineEnd => {}
            Constraint::Ahead(body) | Constraint::NotAhead(body) => {
                constraints.lookahead_depth = self[body].constraints.lookahead_depth + 1;
            }
            _ => constraints.words = true,
        }
        let is_anchored = matches!(constraint, Constraint::TextStart | Constraint::FirstLineStart);
        Facts { is_anchored, constraints, size: 1, ..Facts::empty() }
    }
}

impl Index<Id> for Tree {
    type Output = Facts;

    #[inline]
    fn index(&self, part: Id) -> &Facts {
        &self.nodes[part.index()].facts
    }
}
