//! How characters are spelt for the automata, which read bytes.
//!
//! In UTF-8 a class such as `\w` would take hundreds of states, and as long to compile as a
//! thousand short matches take to run. So only ASCII stands for itself. Any other character is
//! spelt as its [`Kind`], and then the number of its *zone*: the stretch between two of the code
//! points that the pattern names. Most patterns have one zone, whose number needs no digits.

use super::set::FIRST_BEYOND_ASCII;
use super::tree::{Shape, Tree};
use crate::text::unicode::{Class, Kind};

/// The byte for the first kind, and for the digit zero.
pub(super) const HIGH: u8 = 0x80;
/// The base in which zones are numbered.
pub(super) const RADIX: usize = 128;

pub(super) struct Alphabet {
    /// Where each zone but the first starts.
    borders: Vec<u32>,
    /// How many digits a zone's number has.
    pub(super) digits: u32,
    /// Whether the pattern tells kinds apart.
    has_classes: bool,
}

impl Alphabet {
    pub(super) fn of(tree: &Tree) -> Alphabet {
        let (mut borders, mut has_classes) = (Vec::new(), false);
        for node in tree.nodes() {
            match &node.shape {
                &Shape::Char(c) if !c.is_ascii() => borders.extend([c as u32, c as u32 + 1]),
                Shape::Set(set) => {
                    borders.extend(set.beyond_ascii().flat_map(|(first, last)| [first, last + 1]));
                    has_classes |= set.class != Class::default();
                }
                _ => {}
            }
        }
        borders.retain(|&border| border > FIRST_BEYOND_ASCII);
        borders.sort_unstable();
        borders.dedup();
        let digits = borders.len().checked_ilog(RADIX).map_or(0, |log| log + 1);
        Alphabet { borders, digits, has_classes }
    }

    #[inline]
    pub(super) fn zone(&self, code_point: u32) -> usize {
        self.borders.partition_point(|&border| border <= code_point)
    }

    /// The highest number that the digits can spell.
    pub(super) fn last_zone(&self) -> usize {
        RADIX.pow(self.digits) - 1
    }

    /// The first byte of `c`.
    #[inline]
    pub(super) fn lead(&self, c: char) -> u8 {
        match c {
            _ if c.is_ascii() => c as u8,
            _ if self.has_classes => HIGH + Kind::of(c) as u8,
            _ => HIGH,
        }
    }

    /// The other bytes of `c`, which is not ASCII.
    #[inline]
    pub(super) fn tail(&self, c: char) -> impl Iterator<Item = u8> + use<> {
        let zone = self.zone(c.into());
        (0..self.digits).rev().map(move |place| HIGH + (zone / RADIX.pow(place) % RADIX) as u8)
    }
}
