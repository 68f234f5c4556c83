//! The parsed form of a `format` string.

use compact_str::CompactString;

use crate::limit::memory::Charge;
use crate::text::cursor::Cursor;

pub(super) struct Template {
    pub(super) pieces: Vec<Piece>,
    /// The bytes of the format, which hint at those of the result.
    pub(super) text_length: usize,
    _memory: Charge,
}

pub(super) enum Piece {
    Text(CompactString),
    /// `%s` with nothing in between.
    String,
    Specifier(Specifier),
}

/// `%position$ flags width .precision size conversion`.
pub(super) struct Specifier {
    pub(super) position: Option<usize>,
    pub(super) flags: Flags,
    pub(super) width: Amount,
    /// Whether there was a dot. Tcl reads a precision without one, and ignores it.
    pub(super) has_precision: bool,
    pub(super) precision: Amount,
    pub(super) size: Size,
    /// NUL if the format ended first.
    pub(super) conversion: char,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub(super) left: bool,
    pub(super) plus: bool,
    pub(super) space: bool,
    pub(super) zeros: bool,
    pub(super) alternate: bool,
}

/// A width or a precision.
#[derive(Clone, Copy)]
pub(super) enum Amount {
    Written(u32),
    /// `*`.
    Argument,
}

/// How many bits of an integer are shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Size {
    Bits16,
    Bits64,
    All,
}

impl Template {
    pub(super) fn parse(format: &str) -> Template {
        let (text_length, mut format, mut pieces) = (format.len(), Cursor(format), Vec::new());
        while !format.0.is_empty() {
            pieces.push(if format.eat("%%") {
                Piece::Text("%".into())
            } else if format.eat("%s") {
                Piece::String
            } else if format.eat("%") {
                Piece::Specifier(Specifier::parse(&mut format))
            } else {
                Piece::Text(format.take_while(|c| c != '%').into())
            });
        }
        let _memory = Charge::new(pieces.capacity() * size_of::<Piece>() + text_length);
        Template { pieces, text_length, _memory }
    }
}

impl Specifier {
    fn parse(format: &mut Cursor) -> Specifier {
        Specifier {
            position: format.position(),
            flags: Flags::parse(format),
            width: Amount::parse(format),
            has_precision: format.eat("."),
            precision: Amount::parse(format),
            size: Size::parse(format),
            conversion: format.advance().unwrap_or('\0'),
        }
    }
}

impl Flags {
    fn parse(format: &mut Cursor) -> Flags {
        let written = format.take_while(|c| "-+ 0#".contains(c));
        let [left, plus, space, zeros, alternate] =
            ['-', '+', ' ', '0', '#'].map(|flag| written.contains(flag));
        Flags { left, plus, space, zeros, alternate }
    }
}

impl Amount {
    fn parse(format: &mut Cursor) -> Amount {
        if format.eat("*") {
            Amount::Argument
        } else {
            Amount::Written(format.number().unwrap_or(0))
        }
    }
}

impl Size {
    fn parse(format: &mut Cursor) -> Size {
        let modifiers = [("h", Size::Bits16), ("ll", Size::All), ("l", Size::Bits64)];
        let written = modifiers.into_iter().find(|(modifier, _)| format.eat(modifier));
        written.map_or(Size::Bits64, |(_, size)| size)
    }
}
