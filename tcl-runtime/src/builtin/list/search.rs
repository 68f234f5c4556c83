//! `lsearch`.

use std::cmp::Ordering;

use super::order::{self, Collation, Direction, Path};
use crate::limit::work;
use crate::text::glob::{self, Case, Pattern};
use crate::text::{option, regex};
use crate::value::list::{boundary, last};
use crate::value::{Exception, Outcome, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Exact,
    Glob,
    Regexp,
    Sorted,
}

#[derive(Clone, Copy)]
enum Switch {
    All,
    Bisect,
    Collation(Collation),
    Direction(Direction),
    Index,
    Inline,
    Mode(Mode),
    NoCase,
    Not,
    Start,
    Subindices,
}

const SWITCHES: &[(&str, Switch)] = &[
    ("-all", Switch::All),
    ("-ascii", Switch::Collation(Collation::Ascii)),
    ("-bisect", Switch::Bisect),
    ("-decreasing", Switch::Direction(Direction::Decreasing)),
    ("-dictionary", Switch::Collation(Collation::Dictionary)),
    ("-exact", Switch::Mode(Mode::Exact)),
    ("-glob", Switch::Mode(Mode::Glob)),
    ("-increasing", Switch::Direction(Direction::Increasing)),
    ("-index", Switch::Index),
    ("-inline", Switch::Inline),
    ("-integer", Switch::Collation(Collation::Integer)),
    ("-nocase", Switch::NoCase),
    ("-not", Switch::Not),
    ("-real", Switch::Collation(Collation::Real)),
    ("-regexp", Switch::Mode(Mode::Regexp)),
    ("-sorted", Switch::Mode(Mode::Sorted)),
    ("-start", Switch::Start),
    ("-subindices", Switch::Subindices),
];

struct Search<'a> {
    pattern: &'a Value,
    mode: Mode,
    collation: Collation,
    direction: Direction,
    case: Case,
    path: Path,
    start: Option<&'a Value>,
    all: bool,
    bisect: bool,
    inline: bool,
    negated: bool,
    subindices: bool,
}

pub(super) fn lsearch(args: &[Value]) -> Outcome {
    let [options @ .., list, pattern] = args else { return Err(Exception::wrong_args("lsearch")) };
    let search = Search::parse(options, pattern)?;
    let elements = list.list()?;
    let start = search.start.map_or(Ok(0), |start| start.index(last(elements)))?;
    let start = boundary(elements, start);
    if search.start.is_some() && start == elements.len() {
        return Ok(if search.all || search.inline { Value::EMPTY } else { (-1).into() });
    }
    search.run(elements, start)
}

impl<'a> Search<'a> {
    fn parse(options: &'a [Value], pattern: &'a Value) -> Outcome<Search<'a>> {
        let mut search = Search {
            pattern,
            mode: Mode::Glob,
            collation: Collation::Ascii,
            direction: Direction::Increasing,
            case: Case::Sensitive,
            path: Path::new(),
            start: None,
            all: false,
            bisect: false,
            inline: false,
            negated: false,
            subindices: false,
        };
        let mut words = options.iter();
        while let Some(word) = words.next() {
            match option::choose(word, "option", SWITCHES)? {
                Switch::All => search.all = true,
                Switch::Bisect => (search.mode, search.bisect) = (Mode::Sorted, true),
                Switch::Collation(collation) => search.collation = collation,
                Switch::Direction(direction) => search.direction = direction,
                Switch::Index => search.path = order::parse_path(words.next())?,
                Switch::Inline => search.inline = true,
                Switch::Mode(mode) => search.mode = mode,
                Switch::NoCase => search.case = Case::Ignore,
                Switch::Not => search.negated = true,
                Switch::Start => search.start = Some(words.next().ok_or_else(missing_start)?),
                Switch::Subindices => search.subindices = true,
            }
        }
        if search.subindices && search.path.is_empty() {
            return Err(bad_mix("-subindices cannot be used without -index option"));
        }
        if search.bisect && (search.all || search.negated) {
            return Err(bad_mix("-bisect is not compatible with -all or -not"));
        }
        if search.mode == Mode::Regexp {
            // A bad pattern is an error even if nothing is matched against it.
            regex::is_match(pattern, &Value::EMPTY, search.case)?;
        }
        Ok(search)
    }

    fn run(&self, elements: &[Value], start: usize) -> Outcome {
        let (pattern, case, collation) = (self.pattern, self.case, self.collation);
        let text = pattern.try_text()?;
        let is_plain = || case == Case::Sensitive && glob::is_literal(&text);
        let is_numeric = matches!(collation, Collation::Integer | Collation::Real);
        let rank = match self.mode {
            Mode::Exact | Mode::Sorted if is_numeric => collation.rank(pattern, case)?,
            _ => 0,
        };
        let compare = |key: &Value| match is_numeric {
            true => Ok(rank.cmp(&collation.rank(key, case)?)),
            false => Ok(collation.break_tie(pattern, key.as_key()?, case)),
        };
        match self.mode {
            Mode::Sorted if !self.all && !self.negated => {
                self.report(elements, self.halve(elements, start, compare)?)
            }
            Mode::Glob if !is_plain() => {
                let pattern = Pattern::new(&text, case);
                self.scan(elements, start, |key| pattern.matches(key))
            }
            Mode::Regexp => self.scan(elements, start, regex::tester(pattern, case)?),
            Mode::Exact | Mode::Sorted if case == Case::Ignore && collation == Collation::Ascii => {
                // tclsh compares the lengths in bytes first.
                let is_same =
                    |key: &str| key.len() == text.len() && case.compare(&text, key).is_eq();
                self.scan(elements, start, |key| Ok(is_same(&key.try_text()?)))
            }
            Mode::Exact | Mode::Sorted if collation == Collation::Integer => {
                let wanted = order::integer(pattern)?;
                self.scan(elements, start, |key| Ok(order::integer(key)? == wanted))
            }
            Mode::Exact | Mode::Sorted if collation != Collation::Ascii => {
                self.scan(elements, start, |key| Ok(compare(key)?.is_eq()))
            }
            _ if self.all || self.negated || !self.path.is_empty() => {
                self.scan(elements, start, |key| key.try_eq(pattern))
            }
            _ => {
                self.report(elements, pattern.position_in(&elements[start..])?.map(|at| start + at))
            }
        }
    }

    /// Tries each element in turn.
    fn scan(
        &self,
        elements: &[Value],
        start: usize,
        matches: impl Fn(&Value) -> Outcome<bool>,
    ) -> Outcome {
        let (mut found, work) = (Vec::new(), self.pattern.try_text()?.len());
        for (at, element) in elements.iter().enumerate().skip(start) {
            work::spend(work)?;
            let key = order::select(element, &self.path)?;
            match matches(key)? != self.negated {
                false => {}
                true if !self.all => return self.report(elements, Some(at)),
                true if self.inline && self.subindices => found.push(key.clone()),
                true => found.push(self.report(elements, Some(at))?),
            }
        }
        if self.all { Ok(found.into()) } else { self.report(elements, None) }
    }

    /// Finds the first match in a sorted list, or for `-bisect` the last element that is not past it.
    fn halve(
        &self,
        elements: &[Value],
        start: usize,
        compare: impl Fn(&Value) -> Outcome<Ordering>,
    ) -> Outcome<Option<usize>> {
        let (mut low, mut high, mut found) = (start, elements.len(), None);
        while low < high {
            let middle = (low + high - 1) / 2;
            let order =
                self.direction.apply(compare(order::select(&elements[middle], &self.path)?)?);
            if order.is_eq() {
                found = Some(middle);
            }
            if order.is_gt() || order.is_eq() && self.bisect {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        Ok(found.or(low.checked_sub(1).filter(|_| self.bisect)))
    }

    /// How one match, or the lack of any, is shown.
    fn report(&self, elements: &[Value], found: Option<usize>) -> Outcome {
        let position = found.map_or((-1).into(), Value::from);
        Ok(if self.inline {
            found.map_or(Value::EMPTY, |at| elements[at].clone())
        } else if self.subindices {
            // tclsh counts `end` from the length of the outer list here.
            let inner = self.path.iter().map(|index| index.resolve(last(elements) + 1).into());
            std::iter::once(position).chain(inner).collect()
        } else {
            position
        })
    }
}

fn missing_start() -> Exception {
    Exception::error("missing starting index").with_code(["TCL", "ARGUMENT", "MISSING"])
}

fn bad_mix(message: &str) -> Exception {
    Exception::error(message).with_code(["TCL", "OPERATION", "LSEARCH", "BAD_OPTION_MIX"])
}
