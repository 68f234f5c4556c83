//! What follows a backslash in an advanced expression.

use super::{Feature, Parse, Parser};
use crate::text::regex::fault::Fault;
use crate::text::regex::tree::Constraint;
use crate::text::unicode::Class;

pub(super) enum Escape {
    /// A code point, which may be a surrogate and so match nothing.
    Character(u32),
    Class {
        class: Class,
        negated: bool,
    },
    Constraint(Constraint),
    Reference(usize),
}

impl Parser<'_> {
    pub(super) fn escape(&mut self) -> Parse<Escape> {
        let letter = self.rest.peek().ok_or(Fault::Escape)?;
        self.note_escape(letter);
        if letter.is_ascii_digit() {
            return self.numbered_escape();
        }
        self.rest.advance();
        let class = |class| Escape::Class { class, negated: letter.is_ascii_uppercase() };
        Ok(match letter {
            'a' => Escape::Character(0x07),
            'b' => Escape::Character(0x08),
            't' => Escape::Character(0x09),
            'n' => Escape::Character(0x0a),
            'v' => Escape::Character(0x0b),
            'f' => Escape::Character(0x0c),
            'r' => Escape::Character(0x0d),
            'e' => Escape::Character(0x1b),
            'B' => Escape::Character('\\'.into()),
            'c' => Escape::Character(u32::from(self.rest.advance().ok_or(Fault::Escape)?) & 0x1f),
            'x' => self.code_point(16, 2, 0xff)?,
            'u' => self.code_point(16, 4, 0xffff)?,
            'U' => self.code_point(16, 8, char::MAX.into())?,
            'd' | 'D' => class(Class::DIGIT),
            's' | 'S' => class(Class::SPACE),
            'w' | 'W' => class(Class::WORD),
            'A' => Escape::Constraint(Constraint::TextStart),
            'Z' => Escape::Constraint(Constraint::TextEnd),
            'm' => Escape::Constraint(Constraint::WordStart),
            'M' => Escape::Constraint(Constraint::WordEnd),
            'y' => Escape::Constraint(Constraint::WordEdge),
            'Y' => Escape::Constraint(Constraint::NoWordEdge),
            _ if Class::ALNUM.contains(letter) => return Err(Fault::Escape),
            _ => Escape::Character(letter.into()),
        })
    }

    fn note_escape(&mut self, letter: char) {
        self.features.note_if(letter.is_ascii_alphanumeric(), Feature::NonPosix);
        self.features.note_if("cex".contains(letter), Feature::Unportable);
        self.features.note_if("aedDsSwWmMyY".contains(letter), Feature::Locale);
    }

    /// One digit is a back reference, and so are more if there is such a group. Anything else,
    /// and whatever starts with a zero, is octal.
    fn numbered_escape(&mut self) -> Parse<Escape> {
        let digits = self.rest;
        if digits.peek() != Some('0')
            && let Some(group) = self.rest.number().map(|number| number as usize)
            && group <= self.groups.len().max(9)
        {
            return Ok(Escape::Reference(group));
        }
        self.rest = digits;
        self.features.note(Feature::Unportable);
        self.code_point(8, 3, 0xff)
    }

    /// Reads from one to `most` digits, as long as their value does not pass `highest`.
    fn code_point(&mut self, radix: u32, most: usize, highest: u32) -> Parse<Escape> {
        let mut code = None;
        for _ in 0..most {
            let digit = self.rest.peek().and_then(|c| c.to_digit(radix));
            let longer = digit.map(|digit| code.unwrap_or(0) * radix + digit);
            if longer.is_none_or(|longer| longer > highest) {
                break;
            }
            self.rest.advance();
            code = longer;
        }
        code.map(Escape::Character).ok_or(Fault::Escape)
    }
}
