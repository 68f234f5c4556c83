//! What is known at one point of a unit, on every path that leads there.
//!
//! A variable keeps its kind until it is unset. So although two names may secretly be one variable,
//! a write through one only casts doubt on the other's being unset, and only an unset on its kind.

use super::super::program::Value;
use super::super::symbol::Symbol;
use super::address::{Address, Frame, Name};
use super::summary::Demands;
use crate::tree::Span;
use std::ops::{BitAnd, BitOr, Not};

/// How many variables are tracked. Beyond it they are forgotten, so that no step is costly.
const MOST_LOCALS: usize = 256;
const MOST_SHARED: usize = 64;

/// The things that a variable may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const UNSET: Kinds = Kinds(1);
    pub const SCALAR: Kinds = Kinds(2);
    pub const ARRAY: Kinds = Kinds(4);
    pub const ANY: Kinds = Kinds(7);

    pub fn meets(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }

    pub fn within(self, other: Kinds) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn each(self) -> impl Iterator<Item = Kinds> {
        [Kinds::ARRAY, Kinds::SCALAR, Kinds::UNSET]
            .into_iter()
            .filter(move |kind| self.meets(*kind))
    }
}

impl BitOr for Kinds {
    type Output = Kinds;
    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

impl BitAnd for Kinds {
    type Output = Kinds;
    fn bitand(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

impl Not for Kinds {
    type Output = Kinds;
    fn not(self) -> Kinds {
        Kinds(Kinds::ANY.0 & !self.0)
    }
}

/// What is known of one variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell {
    pub kinds: Kinds,
    pub value: Value,
    /// Where it got its kind.
    pub origin: Option<Span>,
    /// Whether the script has asked about it, so that a later test may depend on the answer.
    pub asked: bool,
    /// Whether `variable` has made it a namespace's own.
    pub declared: bool,
}

impl Cell {
    pub const fn of(kinds: Kinds) -> Cell {
        Cell { kinds, value: Value::Unknown, origin: None, asked: false, declared: false }
    }

    fn join(self, other: Cell) -> Cell {
        Cell {
            kinds: self.kinds | other.kinds,
            value: self.value.join(other.value),
            origin: self.origin.or(other.origin),
            asked: self.asked || other.asked,
            declared: self.declared && other.declared,
        }
    }

    /// It may have been given one of `kinds`, if it was unset.
    pub fn maybe_written(&mut self, kinds: Kinds) {
        if self.kinds.meets(Kinds::UNSET) {
            self.kinds = self.kinds | kinds;
        }
        self.value = Value::Unknown;
    }
}

/// What a name of the unit's own frame is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Binding {
    Own(Cell),
    /// A link to `target`, or to an element of it, made at `element`.
    Link {
        target: Address,
        element: Option<Span>,
    },
}

impl Binding {
    /// The local `name`, which may be a link to anything in `frame`.
    pub fn vague(name: Symbol, frame: Frame) -> Binding {
        Binding::Link { target: Address { frame, name: Name::Via(name) }, element: None }
    }

    fn join(self, other: Binding, name: Symbol) -> Binding {
        let frame = match (self, other) {
            (Binding::Own(left), Binding::Own(right)) => return Binding::Own(left.join(right)),
            (
                Binding::Link { target, element },
                Binding::Link { target: other, element: theirs },
            ) => {
                if target == other && element.is_some() == theirs.is_some() {
                    return self;
                }
                if target.frame == other.frame { target.frame } else { Frame::Unknown }
            }
            (Binding::Link { target, .. }, _) | (_, Binding::Link { target, .. }) => target.frame,
        };
        Binding::vague(name, frame)
    }
}

/// What is known of the locals that have no binding, from most to least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rest {
    #[default]
    Unset,
    Unlinked,
    /// They may be links to namespace variables.
    Declared,
    Unknown,
}

/// Whether a point can be reached, from least to most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    #[default]
    Never,
    /// Only after a certain failure. The path is walked to find more, but yields to any other.
    Doomed,
    Live,
}

/// The default is the state of a point that is never reached.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct State {
    pub reach: Reach,
    pub rest: Rest,
    /// Sorted by name.
    pub locals: Vec<(Symbol, Binding)>,
    /// Every other variable of which something is known, sorted.
    pub shared: Vec<(Address, Cell)>,
    pub demands: Demands,
}

impl State {
    pub fn new(rest: Rest) -> State {
        State { reach: Reach::Live, rest, ..State::default() }
    }

    pub fn is_reached(&self) -> bool {
        self.reach != Reach::Never
    }

    pub fn doom(&mut self) {
        self.reach = self.reach.min(Reach::Doomed);
    }

    pub fn binding(&self, name: Symbol) -> Binding {
        match (self.locals.binary_search_by(|local| local.0.cmp(&name)), self.rest) {
            (Ok(at), _) => self.locals[at].1,
            (_, Rest::Unset) => Binding::Own(Cell::of(Kinds::UNSET)),
            (_, Rest::Unlinked) => Binding::Own(Cell::of(Kinds::ANY)),
            (_, Rest::Declared) => Binding::vague(name, Frame::Global),
            (_, Rest::Unknown) => Binding::vague(name, Frame::Unknown),
        }
    }

    pub fn bind(&mut self, name: Symbol, binding: Binding) {
        if self.locals.len() >= MOST_LOCALS {
            self.make_room();
        }
        match self.locals.binary_search_by(|local| local.0.cmp(&name)) {
            Ok(at) => self.locals[at].1 = binding,
            Err(at) => self.locals.insert(at, (name, binding)),
        }
    }

    /// Forgets the scalars, which are the many, or failing that everything.
    fn make_room(&mut self) {
        self.locals.retain(
            |(_, binding)| !matches!(binding, Binding::Own(cell) if cell.kinds != Kinds::ARRAY),
        );
        self.rest = self.rest.max(Rest::Unlinked);
        if self.locals.len() > MOST_LOCALS / 2 {
            self.forget_everything();
        }
    }

    /// What is known of a place that is not a link.
    pub fn cell(&self, place: Address) -> Cell {
        let known = match place.local().map(|name| self.binding(name)) {
            Some(Binding::Own(cell)) => Some(cell),
            _ => self
                .shared
                .binary_search_by(|cell| cell.0.cmp(&place))
                .ok()
                .map(|at| self.shared[at].1),
        };
        known.unwrap_or(Cell::of(Kinds::ANY))
    }

    pub fn set_cell(&mut self, place: Address, cell: Cell) {
        if let Some(name) = place.local() {
            if matches!(self.binding(name), Binding::Own(_)) {
                self.bind(name, Binding::Own(cell));
            }
            return;
        }
        if self.shared.len() >= MOST_SHARED {
            self.shared.clear();
        }
        let cell = Cell { value: Value::Unknown, ..cell };
        match self.shared.binary_search_by(|cell| cell.0.cmp(&place)) {
            Ok(at) => self.shared[at].1 = cell,
            Err(at) if place.is_definite() => self.shared.insert(at, (place, cell)),
            Err(_) => {}
        }
    }

    pub fn own_cells(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.locals.iter_mut().filter_map(|(_, binding)| match binding {
            Binding::Own(cell) => Some(cell),
            Binding::Link { .. } => None,
        })
    }

    /// Forgets the frames above, whose names may also have been linked elsewhere.
    pub fn forget_outside(&mut self) {
        self.shared.clear();
        self.demands.disturb(Kinds::ANY);
        for (name, binding) in &mut self.locals {
            if let Binding::Link { target, element } = binding
                && target.is_public()
            {
                *binding = Binding::Link {
                    target: Address { name: Name::Via(*name), ..*target },
                    element: *element,
                };
            }
        }
    }

    pub fn forget_everything(&mut self) {
        self.locals.clear();
        self.rest = Rest::Unknown;
        self.forget_outside();
    }

    /// Passes a test whose outcome is unknown, and may depend on what the script has asked.
    pub fn doubt_answers(&mut self) {
        self.own_cells().filter(|cell| cell.asked).for_each(|cell| *cell = Cell::of(Kinds::ANY));
        self.shared.retain(|(_, cell)| !cell.asked);
    }

    /// Adds the paths that lead to `other`.
    pub fn absorb(&mut self, other: &State) {
        if self.reach < other.reach {
            self.clone_from(other);
        }
        if self.reach > other.reach || !self.is_reached() {
            return;
        }
        if self.locals != other.locals || self.rest != other.rest {
            self.absorb_locals(other);
        }
        self.shared.retain_mut(|(place, cell)| {
            *cell = cell.join(other.cell(*place));
            cell.kinds != Kinds::ANY || cell.declared
        });
        self.demands.absorb(&other.demands);
    }

    fn absorb_locals(&mut self, other: &State) {
        let mut joined = Vec::with_capacity(self.locals.len().max(other.locals.len()));
        let (mut left, mut right) = (&self.locals[..], &other.locals[..]);
        loop {
            let (name, ours, theirs);
            (name, ours, theirs, left, right) = match (left, right) {
                ([a, left @ ..], [b, right @ ..]) if a.0 == b.0 => (a.0, a.1, b.1, left, right),
                ([a, left @ ..], _) if right.first().is_none_or(|b| a.0 < b.0) => {
                    (a.0, a.1, other.binding(a.0), left, right)
                }
                (_, [b, right @ ..]) => (b.0, self.binding(b.0), b.1, left, right),
                _ => break,
            };
            joined.push((name, ours.join(theirs, name)));
        }
        (self.locals, self.rest) = (joined, self.rest.max(other.rest));
        if self.locals.len() > MOST_LOCALS {
            self.make_room();
        }
    }
}
