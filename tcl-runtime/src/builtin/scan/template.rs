//! The parsed form of a `scan` format.

use std::ops::RangeInclusive;

use super::number::Notation;
use crate::builtin::format::{fault, index_out_of_range, mixed_specifiers};
use crate::limit::memory::Charge;
use crate::text::cursor::Cursor;
use crate::text::unicode::Class;
use crate::value::{Outcome, size};

pub(super) struct Template {
    pub(super) steps: Vec<Directive>,
    /// How many values the format yields.
    pub(super) results: usize,
    /// The number of variables that the format was checked against.
    pub(super) variables: usize,
    _memory: Charge,
}

pub(super) enum Directive {
    /// Any amount of white space.
    Space,
    Literal(char),
    Field(Field),
}

pub(super) struct Field {
    /// Which result the value is, unless `*` discards it.
    pub(super) result: Option<usize>,
    /// The most characters to read.
    pub(super) width: Option<usize>,
    pub(super) conversion: Conversion,
}

pub(super) enum Conversion {
    /// `%n`.
    Offset,
    Character,
    Word,
    Set(CharSet),
    Integer(Notation, Bounds),
    Double,
}

/// The range that an integer is brought into.
#[derive(Clone, Copy)]
pub(super) enum Bounds {
    Signed,
    Unsigned,
    None,
}

pub(super) struct CharSet {
    ranges: Vec<RangeInclusive<char>>,
    negated: bool,
}

impl Template {
    pub(super) fn parse(format: &str, variables: usize) -> Outcome<Template> {
        let _memory = Charge::new(format.len().saturating_mul(size_of::<Directive>()));
        let mut format = Cursor(format);
        let mut results = Results { variables, numbered: None, uses: vec![0; variables], next: 0 };
        let mut steps = Vec::new();
        while let Some(c) = format.advance() {
            steps.push(match c {
                _ if Class::SPACE.contains(c) => Directive::Space,
                '%' if !format.eat("%") => {
                    Directive::Field(Field::parse(&mut format, &mut results)?)
                }
                _ => Directive::Literal(c),
            });
        }
        Ok(Template { steps, results: results.count()?, variables, _memory })
    }
}

/// Gives each field its result, and checks that each variable gets exactly one.
struct Results {
    variables: usize,
    numbered: Option<bool>,
    uses: Vec<u8>,
    next: usize,
}

impl Results {
    fn assign(&mut self, position: Option<usize>) -> Outcome<usize> {
        if *self.numbered.get_or_insert(position.is_some()) != position.is_some() {
            return Err(mixed_specifiers());
        }
        let index = position.map_or(Some(self.next), |position| position.checked_sub(1));
        let index = index.filter(|&index| self.variables == 0 || index < self.variables);
        let index = index.ok_or_else(|| match position {
            Some(_) => index_out_of_range(),
            None => fault(
                "different numbers of variable names and field specifiers",
                "FIELDVARMISMATCH",
            ),
        })?;
        size::check_elements(index)?;
        self.next = index + 1;
        self.uses.resize(self.uses.len().max(self.next), 0);
        self.uses[index] = self.uses[index].saturating_add(1);
        Ok(index)
    }

    fn count(self) -> Outcome<usize> {
        match self.uses.iter().find(|&&uses| uses > 1 || uses == 0 && self.variables > 0) {
            None => Ok(self.uses.len()),
            Some(0) => {
                Err(fault("variable is not assigned by any conversion specifiers", "UNASSIGNED"))
            }
            Some(_) => {
                let message = "variable is assigned by multiple \"%n$\" conversion specifiers";
                Err(fault(message, "POLYASSIGNED"))
            }
        }
    }
}

impl Field {
    fn parse(format: &mut Cursor, results: &mut Results) -> Outcome<Field> {
        let result = if format.eat("*") { None } else { Some(results.assign(format.position())?) };
        let width = format.number();
        let size = ["ll", "l", "L", "h"].into_iter().find(|size| format.eat(size));
        let bounds = if size == Some("ll") { Bounds::None } else { Bounds::Signed };
        let letter = format.advance().unwrap_or('\0');
        let conversion = match letter {
            'c' if width.is_some() => {
                return Err(fault("field width may not be specified in %c conversion", "BADWIDTH"));
            }
            'c' | 'n' | 's' | '[' if size.is_some_and(|size| size != "h") => {
                let message =
                    format!("field size modifier may not be specified in %{letter} conversion");
                return Err(fault(&message, "BADSIZE"));
            }
            'u' if size == Some("ll") => {
                return Err(fault("unsigned bignum scans are invalid", "BADUNSIGNED"));
            }
            'c' => Conversion::Character,
            'n' => Conversion::Offset,
            's' => Conversion::Word,
            '[' => Conversion::Set(
                CharSet::parse(format)
                    .ok_or_else(|| fault("unmatched [ in format string", "BRACKET"))?,
            ),
            'd' => Conversion::Integer(Notation::Decimal, bounds),
            'u' => Conversion::Integer(Notation::Decimal, Bounds::Unsigned),
            'i' => Conversion::Integer(Notation::Prefixed, bounds),
            'o' => Conversion::Integer(Notation::Octal, bounds),
            'x' | 'X' => Conversion::Integer(Notation::Hexadecimal, bounds),
            'b' => Conversion::Integer(Notation::Binary, bounds),
            'e' | 'E' | 'f' | 'g' | 'G' => Conversion::Double,
            _ => {
                return Err(fault(
                    &format!("bad scan conversion character \"{letter}\""),
                    "BADTYPE",
                ));
            }
        };
        let width = width.filter(|&width| width > 0).map(|width| width as usize);
        Ok(Field { result, width, conversion })
    }
}

impl CharSet {
    /// Reads the set after its `[`. A `]` may come first in it, and a `-` first or last.
    fn parse(format: &mut Cursor) -> Option<CharSet> {
        let mut set = CharSet { ranges: Vec::new(), negated: format.eat("^") };
        let mut start = format.advance()?;
        set.ranges.push(start..=start);
        loop {
            match format.advance()? {
                ']' => return Some(set.sorted()),
                '-' if format.peek() != Some(']') => {
                    let end = format.advance()?;
                    set.ranges.push(start.min(end)..=start.max(end));
                }
                c => {
                    start = c;
                    set.ranges.push(c..=c);
                }
            }
        }
    }

    /// Puts the ranges in order and joins those that overlap, so that a long set is quick to search.
    fn sorted(mut self) -> CharSet {
        self.ranges.sort_unstable_by_key(|range| *range.start());
        self.ranges.dedup_by(|next, kept| {
            let overlaps = next.start() <= kept.end();
            if overlaps {
                *kept = *kept.start()..=*kept.end().max(next.end());
            }
            overlaps
        });
        self
    }

    pub(super) fn contains(&self, c: char) -> bool {
        let first = self.ranges.partition_point(|range| *range.end() < c);
        self.ranges.get(first).is_some_and(|range| range.contains(&c)) != self.negated
    }
}
