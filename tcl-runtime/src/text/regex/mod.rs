//! Regular expressions.
//!
//! Tcl does not take the first way in which a pattern matches, as Perl does. It takes the longest
//! match, or the shortest if the pattern prefers that, and then shares the match out among the
//! pattern's parts by their own preferences. So all the work is one question, "where can this part
//! end if it starts here?", which a DFA answers in one pass:
//!
//! | Module | Job |
//! | --- | --- |
//! | [`parse`] | Reads a pattern into a [`tree`] of parts |
//! | [`nfa`] | Translates one part, forwards or backwards, for `regex-automata` |
//! | [`scan`] | Runs that crate's lazy DFA over the text, spelt in an [`alphabet`] |
//! | [`search`] | Finds the whole match |
//! | [`groups`] | Shares it out, and checks back references |

mod alphabet;
mod cache;
mod fault;
mod groups;
mod meter;
mod nfa;
mod parse;
mod positions;
mod scan;
mod search;
mod set;
#[cfg(test)]
mod tests;
mod tree;

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use memchr::memmem::Finder;
use tcl_syntax::glob::Case;

use crate::limit::memory::Charge;
use crate::value::{Outcome, Value, size};
use alphabet::Alphabet;
pub(crate) use cache::forget_recent;
use fault::Fault;
use nfa::Reading;
use parse::{Features, Parsed};
use scan::Automaton;
pub(crate) use search::{Matcher, Wanted};
use tree::{Id, Tree};

/// The most atoms that the automata which one pattern keeps may have together.
const ROOM: usize = 1_000_000;
/// What an automaton costs apart from its atoms, in atoms.
const OVERHEAD: usize = 1000;

/// The work of parsing one byte of a pattern.
const PARSING_WORK: usize = 32;
/// About what a node of the tree takes.
const NODE_BYTES: usize = 256;

/// The switches that change what a pattern means.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Options {
    pub(crate) nocase: bool,
    pub(crate) expanded: bool,
    pub(crate) line_stop: bool,
    pub(crate) line_anchor: bool,
}

/// A compiled pattern.
pub(crate) struct Regex {
    tree: Tree,
    root: Id,
    groups: usize,
    options: Options,
    /// How back references compare.
    case: Case,
    features: Features,
    alphabet: Alphabet,
    /// The only text that the pattern matches, if it is that simple.
    literal: Option<Box<Finder<'static>>>,
    /// For each part and each [`Reading`] of it, the automaton, once a match has needed it.
    automata: Vec<[OnceCell<Box<Automaton>>; 3]>,
    room: Cell<usize>,
    _memory: Charge,
}

impl Regex {
    fn compile(pattern: &str, options: Options) -> Outcome<Regex> {
        size::spend(pattern.len().saturating_mul(PARSING_WORK))?;
        let Parsed { tree, root, groups, case, features } =
            parse::pattern(pattern, options).map_err(Fault::in_pattern)?;
        Ok(Regex {
            alphabet: Alphabet::of(&tree),
            literal: tree.literal(root).map(|text| Box::new(Finder::new(&text).into_owned())),
            automata: tree.nodes().map(|_| Default::default()).collect(),
            room: Cell::new(ROOM),
            _memory: Charge::new(tree.nodes().count() * NODE_BYTES + pattern.len() * 8),
            tree,
            root,
            groups,
            options,
            case,
            features,
        })
    }

    /// How many capturing parentheses there are.
    pub(crate) fn groups(&self) -> usize {
        self.groups
    }

    /// What finds the only text that the pattern matches, if it is that simple.
    pub(crate) fn literal(&self) -> Option<&Finder<'static>> {
        self.literal.as_deref()
    }

    /// The names that `regexp -about` gives to what the pattern uses.
    pub(crate) fn features(&self) -> impl Iterator<Item = &'static str> {
        self.features.names()
    }

    fn is_in(&self, text: &Value) -> Outcome<bool> {
        Matcher::new(self, &text.try_text()?, None).find(0, Wanted::Verdict)
    }

    /// The automaton of a part, unless there is no room to keep it.
    #[inline]
    fn automaton(&self, part: Id, reading: Reading) -> Outcome<Option<&Automaton>> {
        let slot = &self.automata[part.index()][reading as usize];
        if let Some(automaton) = slot.get() {
            return Ok(Some(automaton));
        }
        let Some(room) = self.room.get().checked_sub(self.cost(part)) else { return Ok(None) };
        self.room.set(room);
        let automaton = self.build(part, reading)?;
        Ok(Some(slot.get_or_init(|| automaton)))
    }

    fn cost(&self, part: Id) -> usize {
        self.tree[part].size + OVERHEAD
    }

    #[cold]
    fn build(&self, part: Id, reading: Reading) -> Outcome<Box<Automaton>> {
        let automaton = Automaton::new(&self.tree, &self.alphabet, part, reading);
        size::checked(automaton.map(Box::new).map_err(Fault::in_match))
    }
}

impl From<Case> for Options {
    fn from(case: Case) -> Options {
        Options { nocase: case == Case::Ignore, ..Options::default() }
    }
}

/// Whether `pattern` matches anywhere in `text`.
pub(crate) fn is_match(pattern: &Value, text: &Value, case: Case) -> Outcome<bool> {
    match pattern.peek_cached::<Regex>().filter(|regex| regex.options == case.into()) {
        Some(regex) => regex.is_in(text),
        None => Regex::of(pattern, case.into())?.is_in(text),
    }
}

/// [`is_match`], for many texts.
pub(crate) fn tester(pattern: &Value, case: Case) -> Outcome<impl Fn(&Value) -> Outcome<bool>> {
    let regex = Regex::of(pattern, case.into())?;
    Ok(move |text: &Value| regex.is_in(text))
}

/// The characters of the first match and of each group that took part in it.
pub(crate) fn captures(
    pattern: &Value,
    text: &Value,
    case: Case,
) -> Outcome<Option<Vec<Option<Range<usize>>>>> {
    let (regex, string) = (Regex::of(pattern, case.into())?, text.try_text()?);
    let mut matcher = Matcher::new(&regex, &string, None);
    let characters =
        |bytes: Range<usize>| text.char_offset(bytes.start)..text.char_offset(bytes.end);
    let found = matcher.find(0, Wanted::Groups)?;
    Ok(found
        .then(|| (0..=regex.groups).map(|group| matcher.group(group).map(characters)).collect()))
}
