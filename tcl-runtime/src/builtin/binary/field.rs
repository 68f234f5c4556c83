//! The fields that `binary format` and `binary scan` share: a letter, perhaps `u`, and a count.

use crate::text::cursor::Cursor;
use crate::value::{Exception, Outcome, error};

pub(super) struct Field {
    pub(super) kind: Kind,
    pub(super) unsigned: bool,
    pub(super) count: Count,
}

#[derive(Clone, Copy)]
pub(super) enum Count {
    Absent,
    Exactly(usize),
    /// `*`.
    All,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// `a` and `A`: bytes, with what pads them.
    Bytes(u8),
    /// `b`, `B`, `h` and `H`.
    Digits(Digits),
    Number(Number),
    /// `x`.
    Forward,
    /// `X`.
    Back,
    /// `@`.
    Seek,
    /// A letter that means nothing, which is an error only when it is reached.
    Bad(char),
}

/// Whether the least or the most significant part comes first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Endian {
    Little,
    Big,
}

const NATIVE: Endian = if cfg!(target_endian = "big") { Endian::Big } else { Endian::Little };

/// Binary or hexadecimal digits, packed into bytes.
#[derive(Clone, Copy)]
pub(super) struct Digits {
    pub(super) bits: usize,
    pub(super) order: Endian,
}

#[derive(Clone, Copy)]
pub(super) struct Number {
    pub(super) bytes: usize,
    pub(super) is_float: bool,
    pub(super) order: Endian,
}

pub(super) struct Fields<'t>(pub(super) Cursor<'t>);

impl Iterator for Fields<'_> {
    type Item = Field;

    #[inline]
    fn next(&mut self) -> Option<Field> {
        Field::parse(&mut self.0)
    }
}

impl Field {
    #[inline(always)]
    fn parse(format: &mut Cursor) -> Option<Field> {
        // For a bad letter after a space, Tcl blames the space.
        let blamed = format.peek()?;
        while format.eat(" ") {}
        Some(Field {
            kind: Kind::of(format.advance()?).unwrap_or(Kind::Bad(blamed)),
            unsigned: format.eat("u"),
            count: match format.number() {
                Some(count) => Count::Exactly(count as usize),
                None if format.eat("*") => Count::All,
                None => Count::Absent,
            },
        })
    }
}

impl Kind {
    fn of(letter: char) -> Option<Kind> {
        let order = match letter {
            'b' | 'h' | 's' | 'i' | 'w' | 'r' | 'q' => Endian::Little,
            'B' | 'H' | 'S' | 'I' | 'W' | 'R' | 'Q' => Endian::Big,
            _ => NATIVE,
        };
        let integer = |bytes| Kind::Number(Number { bytes, is_float: false, order });
        let float = |bytes| Kind::Number(Number { bytes, is_float: true, order });
        Some(match letter {
            'a' => Kind::Bytes(0),
            'A' => Kind::Bytes(b' '),
            'b' | 'B' => Kind::Digits(Digits { bits: 1, order }),
            'h' | 'H' => Kind::Digits(Digits { bits: 4, order }),
            'c' => integer(1),
            's' | 'S' | 't' => integer(2),
            'i' | 'I' | 'n' => integer(4),
            'w' | 'W' | 'm' => integer(8),
            'r' | 'R' | 'f' => float(4),
            'q' | 'Q' | 'd' => float(8),
            'x' => Kind::Forward,
            'X' => Kind::Back,
            '@' => Kind::Seek,
            _ => return None,
        })
    }
}

impl Count {
    /// The count, where `*` stands for `all`.
    pub(super) fn or_all(self, all: usize) -> usize {
        match self {
            Count::Absent => 1,
            Count::Exactly(count) => count,
            Count::All => all,
        }
    }

    /// Where `@` moves to in data that ends at `end`.
    pub(super) fn position(self, end: usize) -> Outcome<usize> {
        match self {
            Count::Absent => Err(Exception::error("missing count for \"@\" field specifier")),
            count => Ok(count.or_all(end)),
        }
    }
}

impl Digits {
    /// All the digits of `bytes`.
    pub(super) fn spell(self, bytes: &[u8]) -> Vec<u8> {
        if self.bits == 1 { self.spell_each::<8>(bytes) } else { self.spell_each::<2>(bytes) }
    }

    fn spell_each<const PER_BYTE: usize>(self, bytes: &[u8]) -> Vec<u8> {
        let shifts: [usize; PER_BYTE] = std::array::from_fn(|index| self.place(index).1);
        let mask = (1 << (8 / PER_BYTE)) - 1;
        let digits =
            |&byte: &u8| shifts.map(|shift| b"0123456789abcdef"[usize::from(byte) >> shift & mask]);
        bytes.iter().map(digits).collect::<Vec<_>>().into_flattened()
    }

    pub(super) fn per_byte(self) -> usize {
        8 / self.bits
    }

    /// The byte that holds digit `index`, and how far the digit is shifted in it.
    pub(super) fn place(self, index: usize) -> (usize, usize) {
        let (byte, shift) = (index * self.bits / 8, index * self.bits % 8);
        let shift = if self.order == Endian::Little { shift } else { 8 - self.bits - shift };
        (byte, shift)
    }
}

pub(super) fn bad_specifier(letter: char) -> Exception {
    error!("bad field specifier \"{letter}\"")
}

pub(super) fn missing_argument() -> Exception {
    Exception::error("not enough arguments for all format specifiers")
}
