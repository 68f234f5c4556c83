//! Sets of places in a text, at one bit for each byte.

use smallvec::SmallVec;

pub(super) struct Positions {
    /// No position is lower.
    origin: usize,
    words: SmallVec<[u64; 4]>,
}

impl Positions {
    pub(super) fn starting_at(origin: usize) -> Positions {
        Positions { origin, words: SmallVec::new() }
    }

    #[inline]
    pub(super) fn insert(&mut self, at: usize) {
        let bit = at - self.origin;
        if bit / 64 >= self.words.len() {
            self.words.resize(bit / 64 + 1, 0);
        }
        self.words[bit / 64] |= 1 << (bit % 64);
    }

    #[inline]
    pub(super) fn contains(&self, at: usize) -> bool {
        let bit = at - self.origin;
        self.words.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }
}
