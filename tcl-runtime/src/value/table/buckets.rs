//! Where a table's keys would lie in tclsh.
//!
//! The order of `array names` is unspecified, but scripts and their expected output come to depend
//! on it, so it is reproduced. tclsh lists its buckets in turn, each from the newest key. It starts
//! with four, and at three keys a bucket it quadruples them, which reverses each.

use std::cell::RefCell;
use std::fmt::Write;
use std::mem;

use super::Table;
use crate::limit::work;
use crate::value::{Packed, Value};

/// Buckets with this many keys or more are counted together in the statistics.
const CROWDED: usize = 10;
/// Fewer entries than this are sorted without allocating.
const FEW: usize = 12;
/// Up to this many new entries are put in the order that is known. With more, all are sorted again.
const FEW_NEW: usize = 8;
/// The work of listing one entry.
const ENTRY_WORK: usize = 8;

/// tclsh's hash of a key: the number whose digits in base nine are its bytes.
#[inline]
fn hash(key: &Value) -> usize {
    let inline = Packed::of(key).filter(|_| key.as_char().is_none());
    inline.map_or_else(|| key.with_utf8(hash_of_bytes), |text| weigh(text.aligned_to_end()))
        as usize
}

#[inline]
fn hash_of_bytes(bytes: &[u8]) -> u32 {
    const POWERS: [u32; 9] = [1, 9, 81, 729, 6561, 59_049, 531_441, 4_782_969, 43_046_721];
    let join = |hash: u32, word: u64, count: usize| {
        hash.wrapping_mul(POWERS[count]).wrapping_add(weigh(word))
    };
    let has_nul = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        word.wrapping_sub(u64::MAX / 255) & !word & (u64::MAX / 255) << 7 != 0
    };
    let (words, rest) = bytes.as_chunks();
    match bytes.last_chunk() {
        Some(last) if !has_nul(last) && !words.iter().any(has_nul) => {
            let hash = words.iter().fold(0, |hash, word| join(hash, u64::from_le_bytes(*word), 8));
            join(hash, u64::from_le_bytes(*last) & !(u64::MAX >> (8 * rest.len())), rest.len())
        }
        _ => {
            let step = |hash: u32, byte: u8| hash.wrapping_mul(9).wrapping_add(byte.into());
            // tclsh stores NUL as two bytes.
            let add =
                |sum, &byte| if byte == 0 { step(step(sum, 0xc0), 0x80) } else { step(sum, byte) };
            bytes.iter().fold(0, add)
        }
    }
}

/// The hash of eight bytes, of which the first is the lowest. Neighbours are joined in three rounds.
#[inline(always)]
fn weigh(word: u64) -> u32 {
    const BYTES: u64 = 0x00ff_00ff_00ff_00ff;
    const PAIRS: u64 = 0x0000_ffff_0000_ffff;
    let pairs = (word & BYTES) * 9 + (word >> 8 & BYTES);
    let quads = (pairs & PAIRS) * 81 + (pairs >> 16 & PAIRS);
    (quads as u32).wrapping_mul(6561).wrapping_add((quads >> 32) as u32)
}

/// Where an entry is listed, and where it lies.
#[derive(Clone, Copy, Default)]
struct Rank {
    bucket: u32,
    place: u32,
}

/// A stable sort. It counts, unless few of the buckets are in use.
fn sort_by_bucket(ranks: &mut Vec<Rank>, buckets: usize) {
    if ranks.len() < (buckets / 8).max(FEW) {
        return ranks.sort_by_key(|rank| rank.bucket);
    }
    let mut ends = vec![0u32; buckets];
    ranks.iter().for_each(|rank| ends[rank.bucket as usize] += 1);
    ends.iter_mut().fold(0, |start, end| start + mem::replace(end, start));
    let mut sorted = vec![Rank::default(); ranks.len()];
    for rank in ranks.iter() {
        let end = &mut ends[rank.bucket as usize];
        sorted[*end as usize] = *rank;
        *end += 1;
    }
    *ranks = sorted;
}

/// What a table keeps of its order in tclsh. A dictionary is never listed so, and keeps `()`.
pub(crate) trait Order {
    const UNKNOWN: Self;

    fn forget(&mut self) {}
}

/// The order from a full listing, until entries move or the buckets grow.
#[derive(Clone)]
pub(crate) struct KeptOrder(RefCell<Option<Box<Listed>>>);

/// The places in order, and how many the table had then.
type Listed = (Vec<u32>, usize);

impl Order for () {
    const UNKNOWN: () = ();
}

impl Order for KeptOrder {
    const UNKNOWN: KeptOrder = KeptOrder(RefCell::new(None));

    fn forget(&mut self) {
        self.0.take();
    }
}

impl<V, O: Order> Table<V, O> {
    fn bucket_count(&self) -> usize {
        4 << (2 * self.growths.len())
    }

    pub(super) fn note_growth(&mut self) {
        if self.len >= 3 * self.bucket_count() {
            self.order.forget();
            self.growths.push(self.places.len());
        }
    }

    /// The report of `array statistics` and `dict info`.
    pub(crate) fn statistics(&self) -> String {
        let buckets = self.bucket_count();
        work::charge(self.len * ENTRY_WORK + buckets);
        let mut sizes = vec![0usize; buckets];
        self.keys().for_each(|key| sizes[hash(key) % buckets] += 1);
        let mut report = format!("{} entries in table, {buckets} buckets\n", self.len);
        for size in 0..=CROWDED {
            let count = sizes.iter().filter(|&&found| found.min(CROWDED) == size).count();
            let more = if size == CROWDED { " or more" } else { "" };
            let _ = writeln!(report, "number of buckets with {size}{more} entries: {count}");
        }
        let share = |size: f64| (size + 1.0) * (size / self.len.max(1) as f64) / 2.0;
        let distance: f64 = sizes.iter().map(|&size| share(size as f64)).sum();
        report + &format!("average search distance for entry: {distance:.1}")
    }
}

impl<V> Table<V> {
    /// The entries, in the order in which tclsh lists an array's.
    pub(crate) fn hash_order(&self) -> impl ExactSizeIterator<Item = (&Value, &V)> {
        self.hash_order_where(|_, _| true)
    }

    /// The entries that are `wanted`, in that same order.
    pub(crate) fn hash_order_where(
        &self,
        wanted: impl Fn(&Value, &V) -> bool,
    ) -> impl ExactSizeIterator<Item = (&Value, &V)> {
        work::charge(self.places.len() * ENTRY_WORK);
        let is_wanted = |place: &u32| {
            self.places[*place as usize].as_ref().is_some_and(|(key, value)| wanted(key, value))
        };
        let places = match self.kept_order() {
            Some(mut places) => {
                places.retain(is_wanted);
                places
            }
            None => self.ranked(is_wanted),
        };
        places.into_iter().map(|place| match &self.places[place as usize] {
            Some((key, value)) => (key, value),
            None => unreachable!("only entries were ranked"),
        })
    }

    /// The order that was kept, with any new entries each at the head of its bucket.
    fn kept_order(&self) -> Option<Vec<u32>> {
        let mut kept = self.order.0.borrow_mut();
        let (order, known) =
            kept.as_deref_mut().filter(|it| self.places.len() <= it.1 + FEW_NEW)?;
        let bucket =
            |place: usize| Some(hash(&self.places[place].as_ref()?.0) & (self.bucket_count() - 1));
        if *known < self.places.len() {
            order.retain(|place| self.places[*place as usize].is_some());
        }
        for place in mem::replace(known, self.places.len())..self.places.len() {
            if let own @ Some(_) = bucket(place) {
                order.insert(order.partition_point(|it| bucket(*it as usize) < own), place as u32);
            }
        }
        Some(order.clone())
    }

    /// Works out the order of some places, and keeps it if they are all.
    fn ranked(&self, is_wanted: impl Fn(&u32) -> bool) -> Vec<u32> {
        // Keys that share a bucket now have always shared one. First come those that have been
        // reversed an even number of times, from the newest, and then the others, from the oldest.
        let mask = self.bucket_count() - 1;
        let (mut ranks, mut work) = (Vec::with_capacity(self.len), 0);
        let mut rank = |place: usize| {
            if let Some((key, _)) =
                self.places[place].as_ref().filter(|_| is_wanted(&(place as u32)))
            {
                work += key.existing_text().map_or(0, str::len);
                ranks.push(Rank { bucket: (hash(key) & mask) as u32, place: place as u32 });
            }
        };
        let added_in = |age: usize| {
            let start = age.checked_sub(1).map_or(0, |before| self.growths[before]);
            start..self.growths.get(age).copied().unwrap_or(self.places.len())
        };
        let now = self.growths.len();
        (0..=now).rev().step_by(2).for_each(|age| added_in(age).rev().for_each(&mut rank));
        (1 - now % 2..now).step_by(2).for_each(|age| added_in(age).for_each(&mut rank));
        work::charge(work);
        sort_by_bucket(&mut ranks, mask + 1);
        let places: Vec<u32> = ranks.into_iter().map(|rank| rank.place).collect();
        if places.len() == self.len && self.len >= FEW {
            self.order.0.replace(Some(Box::new((places.clone(), self.places.len()))));
        }
        places
    }
}
