//! The hash index of a table that is not small.
//!
//! It only points at places, and the table says what each holds. So nothing is ever taken out: an
//! entry whose place has been vacated is passed over, and is used again. A general map would test
//! its entries through a call, which showed in the profiles of real packages.

/// Open addressing, with a number of entries that is a power of two.
#[derive(Clone)]
pub(super) struct Index(Box<[Entry]>);

/// It is small so that a large index stays in the processor's cache.
#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    place: u32,
}

const FREE: u32 = u32::MAX;

/// How far apart the entries lie that a hash tries. Keys that are counted through share these bits,
/// and so stay together.
#[inline(always)]
fn stride(hash: u32) -> usize {
    (hash >> 12 & 0xffff | 1) as usize
}

impl Index {
    /// An index with room for this many places.
    pub(super) fn with_room(places: usize) -> Index {
        Index(
            vec![Entry { hash: 0, place: FREE }; (places + places / 2).next_power_of_two()].into(),
        )
    }

    /// Whether it can point at this many places and still be a quarter free.
    #[inline(always)]
    pub(super) fn has_room(&self, places: usize) -> bool {
        places <= self.0.len() - self.0.len() / 4
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    /// The first place with this hash that `holds` the key.
    #[inline(always)]
    pub(super) fn find(&self, hash: u32, holds: impl Fn(usize) -> bool) -> Option<usize> {
        let (mask, mut at) = (self.0.len().checked_sub(1)?, hash as usize);
        loop {
            let entry = self.0[at & mask];
            if entry.hash == hash && holds(entry.place as usize) {
                return Some(entry.place as usize);
            } else if entry.place == FREE {
                return None;
            }
            at = at.wrapping_add(stride(hash));
        }
    }

    /// Points at a place, for which there must be room.
    #[inline(always)]
    pub(super) fn enter(&mut self, hash: u32, place: usize, is_vacated: impl Fn(usize) -> bool) {
        let (mask, mut at) = (self.0.len() - 1, hash as usize);
        // Asking about other hashes would touch places all over the table.
        let is_usable =
            |it: Entry| it.place == FREE || it.hash == hash && is_vacated(it.place as usize);
        while !is_usable(self.0[at & mask]) {
            at = at.wrapping_add(stride(hash));
        }
        self.0[at & mask] = Entry { hash, place: place as u32 };
    }

    /// The same entries, with room for this many places.
    pub(super) fn grown(&self, places: usize) -> Index {
        let mut grown = Index::with_room(places);
        for entry in self.0.iter().filter(|entry| entry.place != FREE) {
            grown.enter(entry.hash, entry.place as usize, |_| false);
        }
        grown
    }
}
