//! Sets of characters: what a bracket expression matches, and what a match can start with.

use std::sync::LazyLock;

use crate::text::unicode::{self, Class};

/// The first and last of a run of code points.
pub(super) type Run = (u32, u32);

pub(super) const FIRST_BEYOND_ASCII: u32 = 0x80;

/// The characters that are in one of the runs or in the class, or those that are not.
#[derive(Default)]
pub(super) struct Set {
    /// Sorted and apart, once the set is in a tree.
    pub(super) runs: Vec<Run>,
    pub(super) class: Class,
    pub(super) negated: bool,
}

impl Set {
    pub(super) fn of(class: Class) -> Set {
        Set { class, ..Set::default() }
    }

    /// Every character.
    pub(super) fn any() -> Set {
        Set { negated: true, ..Set::default() }
    }

    /// Adds the other cases of the characters in a run, and says how many it looked at.
    pub(super) fn add_cases(&mut self, (first, last): Run) -> usize {
        static CASED: LazyLock<Vec<char>> = LazyLock::new(|| {
            let has_cases = |&c: &char| unicode::lower(c) != c || unicode::upper(c) != c;
            ('\0'..'\u{20000}').filter(has_cases).collect()
        });
        let mut add = |c: char| {
            let cases = [unicode::lower(c), unicode::upper(c), unicode::title(c)].map(u32::from);
            let others = cases.into_iter().filter(|case| !(first..=last).contains(case));
            self.runs.extend(others.map(|case| (case, case)));
        };
        if last - first < 2048 {
            (first..=last).filter_map(char::from_u32).for_each(add);
            (last - first) as usize + 1
        } else {
            CASED.iter().filter(|&&c| (first..=last).contains(&c.into())).for_each(|&c| add(c));
            CASED.len()
        }
    }

    /// Sorts the runs, and joins those that touch.
    pub(super) fn tidy(&mut self) {
        self.runs.sort_unstable();
        self.runs.dedup_by(|later, earlier| {
            let touch = later.0 <= earlier.1 + 1;
            if touch {
                earlier.1 = earlier.1.max(later.1);
            }
            touch
        });
    }

    /// The members that are ASCII, as bits.
    pub(super) fn ascii(&self) -> u128 {
        let low = self.runs.iter().filter(|run| run.0 < FIRST_BEYOND_ASCII);
        let bits = low.fold(self.class.ascii(), |bits, &(first, last)| {
            bits | u128::MAX << first & u128::MAX >> (127 - last.min(127))
        });
        if self.negated { !bits } else { bits }
    }

    /// The runs, without their ASCII part.
    pub(super) fn beyond_ascii(&self) -> impl Iterator<Item = Run> {
        let high = self.runs.iter().filter(|run| run.1 >= FIRST_BEYOND_ASCII);
        high.map(|&(first, last)| (first.max(FIRST_BEYOND_ASCII), last))
    }
}

/// The bytes of UTF-8 that a match might start with, if it is not empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Starts([u64; 4]);

impl Starts {
    pub(super) fn of_char(c: char) -> Starts {
        let byte = c.encode_utf8(&mut [0; 4]).as_bytes()[0];
        let mut starts = Starts::default();
        starts.0[usize::from(byte / 64)] = 1 << (byte % 64);
        starts
    }

    pub(super) fn of_set(set: &Set) -> Starts {
        let is_ascii =
            !set.negated && set.class == Class::default() && set.beyond_ascii().next().is_none();
        let ascii = set.ascii();
        // The third quarter of the bytes only ever continue a character.
        Starts([ascii as u64, (ascii >> 64) as u64, 0, if is_ascii { 0 } else { u64::MAX }])
    }

    pub(super) fn or(self, other: Starts) -> Starts {
        Starts(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline]
    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    /// Where the first of these bytes is.
    #[inline]
    pub(super) fn find(&self, bytes: &[u8]) -> Option<usize> {
        let (near, far) = bytes.split_at(bytes.len().min(16));
        let search = |bytes: &[u8]| bytes.iter().position(|&byte| self.contains(byte));
        search(near).or_else(|| {
            let found = self.only().map_or_else(|| search(far), |byte| memchr::memchr(byte, far));
            Some(near.len() + found?)
        })
    }

    fn only(&self) -> Option<u8> {
        let mut used = (0..4u8).zip(self.0).filter(|&(_, bits)| bits != 0);
        let (word, bits) = used.next().filter(|(_, bits)| bits.is_power_of_two())?;
        used.next().is_none().then(|| word * 64 + bits.trailing_zeros() as u8)
    }
}
