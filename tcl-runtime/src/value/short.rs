//! Short texts, which sit inline in a value.
//!
//! Most keys, names and pieces of a split line have at most eight characters. Inline they need no
//! allocation, and are compared and hashed as one integer. Having no object, they cannot keep what
//! they are read as. So only text that is quick to read qualifies: it is its own only list element,
//! is a simple name, and does not start as a number does unless a comma shows that it is none.

use std::ops::RangeInclusive;

use super::{Repr, Value};

const ONES: u64 = u64::MAX / 255;
const HIGH_BITS: u64 = ONES << 7;

/// Two to eight letters, digits or marks among `,-./<=>?@_` and the backquote.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Short(
    /// In memory these are the bytes of the text, and then zeros.
    u64,
);

/// Any text of up to eight bytes, of which the first is the lowest.
#[derive(Clone, Copy, Default)]
pub(super) struct Packed {
    bits: u64,
    len: usize,
}

impl Short {
    /// The most characters that one has.
    pub(crate) const CAPACITY: usize = 8;

    #[inline(always)]
    pub(super) fn bits(self) -> u64 {
        u64::from_le(self.0)
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        Short::CAPACITY - self.bits().leading_zeros() as usize / 8
    }

    #[inline(always)]
    pub(super) fn as_bytes(&self) -> &[u8] {
        &bytemuck::bytes_of(&self.0)[..self.len()]
    }

    /// Slower than [`Short::as_bytes`], because safe code must check for UTF-8.
    #[inline]
    pub(super) fn as_str(&self) -> &str {
        str::from_utf8(self.as_bytes()).unwrap_or_default()
    }

    /// Adds the text to `out`, without the call that a copy of unknown length takes.
    #[inline(always)]
    pub(super) fn write_to(self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.bits().to_le_bytes());
        out.truncate(out.len() - Short::CAPACITY + self.len());
    }

    /// The characters from `from` up to but not including `to`, as far as they exist.
    #[inline]
    pub(super) fn part(self, from: usize, to: usize) -> Packed {
        let len = to.min(self.len()).saturating_sub(from);
        let bits = self.bits() >> (8 * (from % Short::CAPACITY));
        Packed { bits: bits & !u64::MAX.unbounded_shl(8 * len as u32), len }
    }

    /// Whether it might be a spelling of infinity or NaN, which are the only numbers it can be.
    #[inline]
    pub(super) fn may_be_number(self) -> bool {
        let [first, second, ..] = unsigned(self.bits()).to_le_bytes();
        matches!([first | 0x20, second | 0x20], [b'i', b'n'] | [b'n', b'a'])
    }

    /// It with other letters for those in `letters`, which are all small or all capitals.
    #[inline]
    pub(super) fn with_other_case(self, letters: RangeInclusive<u8>) -> Short {
        Short((self.bits() ^ within(self.bits(), letters) >> 2).to_le())
    }
}

impl Packed {
    #[inline(always)]
    pub(super) fn new(text: &str) -> Option<Packed> {
        let (bytes, len) = (text.as_bytes(), text.len());
        let quad = |quad: &[u8; 4]| u64::from(u32::from_le_bytes(*quad));
        let byte = |at: usize| u64::from(bytes[at]) << (8 * at);
        // The pieces may overlap, which takes less time than a loop.
        let bits = match (len, bytes.first_chunk(), bytes.last_chunk()) {
            (0, ..) => 0,
            (..4, ..) => byte(0) | byte(len / 2) | byte(len - 1),
            (..=8, Some(first), Some(last)) => quad(first) | quad(last) << (8 * (len - 4)),
            _ => return None,
        };
        Some(Packed { bits, len })
    }

    /// The text of a value, if that is inline and fits.
    #[inline(always)]
    pub(super) fn of(value: &Value) -> Option<Packed> {
        match value.0 {
            Repr::Short(short) => Some(Packed { bits: short.bits(), len: short.len() }),
            Repr::Char(code @ ..128) => Some(Packed { bits: code, len: 1 }),
            Repr::Int(int @ -9_999_999..=99_999_999) => Some(Packed::digits(int)),
            Repr::Empty => Some(Packed::default()),
            _ => None,
        }
    }

    #[inline(always)]
    fn digits(int: i64) -> Packed {
        let (mut text, mut rest) = (Packed::default(), int.unsigned_abs() as u32);
        let mut prepend =
            |byte: u8| text = Packed { bits: text.bits << 8 | u64::from(byte), len: text.len + 1 };
        while rest >= 10 {
            prepend(b'0' + (rest % 10) as u8);
            rest /= 10;
        }
        prepend(b'0' + rest as u8);
        if int < 0 {
            prepend(b'-');
        }
        text
    }

    /// The characters, if it is ASCII.
    #[inline(always)]
    pub(super) fn chars(self) -> impl Iterator<Item = char> {
        (0..self.len).map(move |at| char::from((self.bits >> (8 * at % 64)) as u8 & 0x7f))
    }

    /// The bytes, moved up so that the last is the highest.
    #[inline(always)]
    pub(super) fn aligned_to_end(self) -> u64 {
        self.bits.unbounded_shl(64 - 8 * self.len as u32)
    }

    /// The texts of `parts`, one after another.
    #[inline(always)]
    pub(super) fn join<'v>(parts: impl IntoIterator<Item = &'v Value>) -> Option<Packed> {
        parts.into_iter().try_fold(Packed::default(), |Packed { bits, len }, part| {
            let next = Packed::of(part).filter(|next| len + next.len <= Short::CAPACITY)?;
            Some(Packed { bits: bits | next.bits << (8 * len % 64), len: len + next.len })
        })
    }

    /// The same text, if it qualifies.
    #[inline(always)]
    pub(super) fn short(self) -> Option<Short> {
        let Packed { bits, len: len @ 2.. } = self else { return None };
        let plain =
            within(bits, b','..=b'9') | within(bits, b'<'..=b'Z') | within(bits, b'_'..=b'z');
        let starts_as_number = matches!(unsigned(bits) as u8, b'.' | b'0'..=b'9');
        let qualifies = plain == HIGH_BITS >> (64 - 8 * len)
            && (!starts_as_number || within(bits, b','..=b',') != 0);
        qualifies.then_some(Short(bits.to_le()))
    }
}

/// The high bit of each byte that lies in an ASCII range.
#[inline(always)]
fn within(bits: u64, range: RangeInclusive<u8>) -> u64 {
    let from = |byte: u8| (bits & !HIGH_BITS) + ONES * u64::from(128 - byte);
    from(*range.start()) & !from(range.end() + 1) & !bits & HIGH_BITS
}

/// The text after its minus sign, if it has one.
#[inline(always)]
fn unsigned(bits: u64) -> u64 {
    if bits as u8 == b'-' { bits >> 8 } else { bits }
}

impl From<Short> for Value {
    #[inline(always)]
    fn from(short: Short) -> Value {
        Value(Repr::Short(short))
    }
}
