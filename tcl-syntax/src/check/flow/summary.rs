//! What a call needs from its caller and does to it.
//!
//! *Effects* are what it may do on any path. *Demands* are what it needs on every path: a call that
//! does not meet one is certain to fail. *Facts* are what is true whenever it returns.

use super::super::program::{Events, Form, Use, Value};
use super::address::{Address, Frame, Name};
use super::state::{Kinds, Reach, State};
use crate::tree::Span;

/// How many effects and demands a summary keeps, so that they cannot pile up along a call chain.
const MOST: usize = 48;

/// The default is the summary of a proc that never returns, from which recursion starts.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Summary {
    pub returns: Reach,
    /// Whether it may do anything at all to the frames above it.
    pub is_opaque: bool,
    /// Whether it may make its caller break, continue or return.
    pub diverts: bool,
    /// Whether it looks at its own depth, so that its result may tell the caller its own.
    pub asks_level: bool,
    /// Whether it runs unknown code, and whether that may get its words and run in a frame above.
    pub has_guessed: bool,
    pub passes_words: bool,
    /// Whether some path needs more than one level.
    pub reaches_far: bool,
    /// As bits, the arguments that decide which variable or level it uses, and those that it tests.
    pub decisive: u32,
    pub tested: u32,
    /// Sorted.
    pub effects: Vec<(Address, Effect)>,
    /// The arguments that it may run in its caller's frame.
    pub runs: Vec<(u32, Form)>,
    pub demands: Vec<Demand>,
    pub facts: Vec<(Address, Kinds)>,
}

/// Something that may be done to a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// It is written, and becomes one of these kinds if it was unset.
    Write(Kinds),
    /// It is unset, and perhaps made anew.
    Unset,
    /// It loses elements.
    Shrink,
    /// A link is made to it.
    Link,
    /// Its being one of these kinds is given away.
    Ask(Kinds),
    Watch(Events),
    /// It is used through a link, which matters if its name turns out to be an element's.
    Linked(Events),
    /// An element of it is used through a link.
    Bypass(Events),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Need {
    /// The unit's frame is at this level or deeper.
    Depth(u32),
    /// The argument is a level that exists, seen from that many frames below the unit's own.
    Level { argument: u32, below: u32 },
    /// The variable is not of this kind.
    Not(Address, Kinds),
    /// The name is one that a link can be made to.
    Linkable(Address),
    /// The variable is not the local of a proc.
    Lasting(Address),
}

/// The command that fails if a need is not met.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Witness {
    pub at: Span,
    /// The name or the level that tclsh's message quotes.
    pub subject: Value,
    pub usage: Use,
    /// Whether the name is `array(key)`.
    pub indexed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Demand {
    pub need: Need,
    /// There is none on a path that a test has already closed to callers that fail the need.
    pub witness: Option<Witness>,
}

/// The demands made on every path so far, in order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Demands {
    list: Vec<Demand>,
    /// The kinds that a shared variable is sure to keep from the unit's entry until here.
    kept: Kinds,
}

impl Default for Demands {
    fn default() -> Self {
        Demands { list: Vec::new(), kept: Kinds::ANY }
    }
}

impl Demands {
    /// From here on, a shared variable of one of `kinds` at entry may be something else.
    pub fn disturb(&mut self, kinds: Kinds) {
        self.kept = self.kept & !kinds;
    }

    pub fn add(&mut self, demand: Demand) {
        let is_stale = matches!(demand.need, Need::Not(_, kind) if !kind.within(self.kept));
        if !is_stale && !self.implies(demand.need) && self.list.len() < MOST {
            self.list.push(demand);
        }
    }

    fn implies(&self, need: Need) -> bool {
        self.list.iter().any(|demand| match (demand.need, need) {
            (Need::Depth(ours), Need::Depth(wanted)) => ours >= wanted,
            (Need::Level { argument, below }, Need::Level { argument: same, below: wanted }) => {
                argument == same && below <= wanted
            }
            (ours, wanted) => ours == wanted,
        })
    }

    /// Takes the demands of `path`, where every other way here has already failed.
    pub fn adopt(&mut self, path: &Demands) {
        self.list.clone_from(&path.list);
    }

    /// Keeps what `other` demands too.
    pub fn absorb(&mut self, other: &Demands) {
        let common: Vec<_> = other.list.iter().filter(|theirs| self.implies(theirs.need)).collect();
        self.list.retain(|ours| other.implies(ours.need));
        for theirs in common {
            match self.list.iter_mut().find(|ours| ours.need == theirs.need) {
                Some(ours) => ours.witness = ours.witness.or(theirs.witness),
                None => self.add(*theirs),
            }
        }
        self.kept = self.kept & other.kept;
    }
}

impl Summary {
    pub fn opaque() -> Summary {
        Summary { returns: Reach::Live, is_opaque: true, diverts: true, ..Summary::default() }
    }

    /// Notes an effect on a variable that is not the unit's own.
    pub fn record(&mut self, place: Address, effect: Effect) {
        let is_named = place.is_public() && self.effects.len() < MOST;
        let (place, effect) = match effect {
            _ if is_named => (place, effect),
            _ if self.effects.binary_search(&(place, effect)).is_ok() => return,
            Effect::Ask(_) if place.is_public() => {
                (Address { name: Name::Unknown, ..place }, Effect::Write(Kinds::ANY))
            }
            Effect::Ask(_) | Effect::Linked(_) | Effect::Bypass(_) => return,
            _ => (Address { name: Name::Unknown, ..place }, effect),
        };
        if self.effects.len() >= 2 * MOST {
            self.is_opaque = true;
        } else if let Err(at) = self.effects.binary_search(&(place, effect)) {
            self.effects.insert(at, (place, effect));
        }
    }

    /// Completes the summary with what is known when the unit returns.
    pub fn finish(mut self, exit: State) -> Summary {
        (self.returns, self.demands) = (exit.reach, exit.demands.list);
        if self.is_opaque {
            (self.effects, self.runs) = (Vec::new(), Vec::new());
        } else {
            let facts = exit.shared.iter().map(|(place, cell)| (*place, cell.kinds));
            self.facts = facts.filter(|fact| fact.0.is_public() && fact.1 != Kinds::ANY).collect();
        }
        self
    }

    /// Whether a trace's callback unsets nothing, and writes only globals and the traced variable.
    pub fn only_watches(&self) -> bool {
        let is_traced = |place: &Address| {
            place.frame == Frame::Caller(1)
                && matches!(place.name, Name::Parameter(0) | Name::ArrayOf(0))
        };
        let is_harmless = |(place, effect): &(Address, Effect)| match effect {
            Effect::Unset => false,
            Effect::Write(_) => place.frame == Frame::Global || is_traced(place),
            _ => true,
        };
        !self.is_opaque && self.runs.is_empty() && self.effects.iter().all(is_harmless)
    }
}
