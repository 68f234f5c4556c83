//! Bracket expressions.

use super::escape::Escape;
use super::{Feature, Flavour, Parse, Parser, names};
use crate::text::regex::fault::Fault;
use crate::text::regex::set::{Run, Set};
use crate::text::unicode::Class;

/// The most that a pattern's bracket expressions may list, counting each letter whose other cases
/// must be looked up.
const MOST_LISTED: usize = 1 << 19;

/// White space that is printable to a pattern, though not to `string is`.
const UNSEEN_SPACES: &[(char, char)] = &[
    ('\u{85}', '\u{85}'),
    ('\u{180e}', '\u{180e}'),
    ('\u{200b}', '\u{200b}'),
    ('\u{2060}', '\u{2060}'),
    ('\u{feff}', '\u{feff}'),
];

enum Item {
    Character(u32),
    /// `[=c=]`, which is just `c` but cannot be the end of a range.
    Equivalent(u32),
    /// A class, and the members that it has besides.
    Class(Class, &'static [(char, char)]),
    /// A `-` between two items.
    Dash,
    End,
}

impl Parser<'_> {
    /// Reads on from a `[`.
    pub(super) fn bracket(&mut self) -> Parse {
        let mut set = Set { negated: self.rest.eat("^"), ..Set::default() };
        let mut item = match self.rest.peek() {
            Some(c @ (']' | '-')) => {
                self.rest.advance();
                Item::Character(c.into())
            }
            _ => self.item()?,
        };
        while !matches!(item, Item::End) {
            let mut next = self.item()?;
            match (item, &next) {
                (Item::Character(first), Item::Dash) => {
                    let run = self.range_from(first)?;
                    self.add_run(&mut set, run)?;
                    next = self.item()?;
                }
                (Item::Character(c) | Item::Equivalent(c), _) => self.add_run(&mut set, (c, c))?,
                (Item::Class(class, runs), _) => {
                    set.class = set.class.or(class);
                    set.runs.extend(runs.iter().map(|&(first, last)| (first.into(), last.into())));
                }
                (Item::Dash | Item::End, _) => return Err(Fault::Range),
            }
            item = next;
        }
        self.set(set)
    }

    fn range_from(&mut self, first: u32) -> Parse<Run> {
        let last = match self.item()? {
            Item::Character(last) => last,
            Item::Dash => '-'.into(),
            _ => return Err(Fault::Range),
        };
        self.features.note_if(first != last, Feature::Unportable);
        if first <= last { Ok((first, last)) } else { Err(Fault::Range) }
    }

    fn add_run(&mut self, set: &mut Set, run: Run) -> Parse<()> {
        set.runs.push(run);
        self.listed += if self.options.nocase { set.add_cases(run) } else { 1 };
        if self.listed > MOST_LISTED { Err(Fault::TooComplex) } else { Ok(()) }
    }

    fn item(&mut self) -> Parse<Item> {
        let c = self.rest.advance().ok_or(Fault::Brackets)?;
        self.features.note_if(c == '\\', Feature::BackslashInBrackets);
        Ok(match c {
            ']' => Item::End,
            '-' if self.rest.peek() != Some(']') => Item::Dash,
            '[' if self.rest.eat(".") => Item::Character(self.collating_element(".]")?),
            '[' if self.rest.eat("=") => {
                self.features.note(Feature::Locale);
                Item::Equivalent(self.collating_element("=]")?)
            }
            '[' if self.rest.eat(":") => self.class()?,
            '\\' if self.flavour == Flavour::Advanced => {
                self.features.note(Feature::NonPosix);
                match self.escape()? {
                    Escape::Character(code) => Item::Character(code),
                    Escape::Class { class, negated: false } => Item::Class(class, &[]),
                    _ => return Err(Fault::Escape),
                }
            }
            _ => Item::Character(c.into()),
        })
    }

    /// Reads up to `closer`, which the end of the bracket expression must still follow.
    fn name(&mut self, closer: &str) -> Parse<&str> {
        let split = self.rest.0.split_once(closer).filter(|(_, rest)| !rest.is_empty());
        let (name, rest) = split.ok_or(Fault::Brackets)?;
        self.rest.0 = rest;
        Ok(name)
    }

    fn collating_element(&mut self, closer: &str) -> Parse<u32> {
        let name = self.name(closer)?;
        if let Ok(only) = name.parse::<char>() {
            return Ok(only.into());
        }
        let code = names::character(name).ok_or(Fault::CollatingElement)?;
        self.features.note(Feature::Locale);
        Ok(code.into())
    }

    fn class(&mut self) -> Parse<Item> {
        self.features.note(Feature::Locale);
        let nocase = self.options.nocase;
        Ok(match self.name(":]")? {
            // Tcl lets digits in too.
            "lower" | "upper" if nocase => Item::Class(Class::ALNUM, &[]),
            "alnum" => Item::Class(Class::ALNUM, &[]),
            "alpha" => Item::Class(Class::ALPHA, &[]),
            "ascii" => Item::Class(Class::default(), &[('\0', '\x7f')]),
            "blank" => Item::Class(Class::default(), &[('\t', '\t'), (' ', ' ')]),
            "cntrl" => Item::Class(Class::CONTROL, &[]),
            "digit" => Item::Class(Class::DIGIT, &[]),
            "graph" => Item::Class(Class::GRAPH, &[]),
            "lower" => Item::Class(Class::LOWER, &[]),
            "print" => Item::Class(Class::PRINT, UNSEEN_SPACES),
            "punct" => Item::Class(Class::PUNCT, &[]),
            "space" => Item::Class(Class::SPACE, &[]),
            "upper" => Item::Class(Class::UPPER, &[]),
            "xdigit" => Item::Class(Class::default(), &[('0', '9'), ('A', 'F'), ('a', 'f')]),
            _ => return Err(Fault::Class),
        })
    }
}
