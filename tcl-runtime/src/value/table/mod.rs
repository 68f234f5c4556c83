//! A map from strings that remembers the order of insertion: the body of dictionaries and arrays.
//!
//! Entries lie in a vector, in order. Removing one leaves a gap, and the gaps are closed when they
//! outnumber the entries. A small table is searched by one byte of each key; a larger one has a hash
//! index.

mod buckets;
mod index;
mod key;

use std::slice;

use buckets::{KeptOrder, Order};
use index::Index;
pub(crate) use key::Key;

use super::{Repr, Short, Value};
use crate::limit::memory::Charge;

/// The most places, used or not, in a table without an index.
const SMALL: usize = 8;

/// An insertion-ordered map keyed by the strings of values.
#[derive(Clone)]
pub(crate) struct Table<V, O = KeptOrder> {
    /// A key is stored inline if it can be, and then compares without text.
    places: Vec<Option<(Value, V)>>,
    index: Option<Index>,
    /// The tag of each place's key, while there is no index.
    tags: [u8; SMALL],
    len: usize,
    /// No entry lies before this place, which keeps a table that is used as a queue fast.
    first: usize,
    /// The number of places at each moment when tclsh's table would have grown.
    growths: Vec<usize>,
    order: O,
    memory: Charge,
}

impl<V, O: Order> Default for Table<V, O> {
    fn default() -> Self {
        Table::new()
    }
}

impl<V, O: Order> Table<V, O> {
    /// An empty table, which has allocated nothing.
    pub(crate) const fn new() -> Self {
        Table {
            places: Vec::new(),
            index: None,
            tags: [0; SMALL],
            len: 0,
            first: 0,
            growths: Vec::new(),
            order: O::UNKNOWN,
            memory: Charge::NONE,
        }
    }

    /// An empty table with room for `capacity` entries.
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        let index = (capacity > SMALL).then(|| Index::with_room(capacity));
        Table { places: Vec::with_capacity(capacity), index, ..Table::new() }
    }

    /// The number of entries.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The place of `key`.
    #[inline(always)]
    pub(crate) fn search(&self, key: Key<'_>) -> Option<usize> {
        // Each kind of key gets a search of its own, in which the kind is not tested again.
        match key {
            Key::Short(short) => self.search_short(short),
            Key::Text(text) => self.search_text(text),
            Key::Int(int) => self.guess(int).or_else(|| self.search_int(int)),
            Key::Char(code) => self.search_char(code),
        }
    }

    /// The place of the key that a value spells.
    #[inline(always)]
    fn place_of(&self, key: &Value) -> Option<usize> {
        match key.0 {
            Repr::Short(short) => self.search_short(short),
            _ => self.place_of_any(key),
        }
    }

    #[inline(never)]
    fn place_of_any(&self, key: &Value) -> Option<usize> {
        match key.existing_text() {
            Some(text) => self.search(Key::new(text)),
            None => Key::of(key, |key| self.search(key)),
        }
    }

    /// The place of an integer, if the keys were added in counting order.
    #[inline(always)]
    fn guess(&self, int: i64) -> Option<usize> {
        let Some((Value(Repr::Int(there)), _)) = self.places.get(self.places.len() / 2)? else {
            return None;
        };
        let place = (self.places.len() / 2).wrapping_add(int.wrapping_sub(*there) as usize);
        let (key, _) = self.places.get(place)?.as_ref()?;
        (key.small_int() == Some(int)).then_some(place)
    }

    #[inline(never)]
    fn search_short(&self, short: Short) -> Option<usize> {
        self.search_for(Key::Short(short))
    }

    #[inline(never)]
    fn search_text(&self, text: &str) -> Option<usize> {
        self.search_for(Key::Text(text))
    }

    #[inline(never)]
    fn search_int(&self, int: i64) -> Option<usize> {
        self.search_for(Key::Int(int))
    }

    #[inline(never)]
    fn search_char(&self, code: u64) -> Option<usize> {
        self.search_for(Key::Char(code))
    }

    #[inline(always)]
    fn search_for(&self, key: Key<'_>) -> Option<usize> {
        const ONES: u64 = u64::MAX / 255;
        if self.places.len() > SMALL {
            return self.index.as_ref()?.find(
                key.hash(),
                #[inline(always)]
                |place| self.holds(place, key),
            );
        }
        // The high bit is set in each byte that has the key's tag, and in few others.
        let difference = u64::from_le_bytes(self.tags) ^ (ONES * u64::from(key.tag()));
        let mut candidates = difference.wrapping_sub(ONES) & !difference & (ONES << 7);
        while candidates != 0 {
            let place = candidates.trailing_zeros() as usize / 8;
            if self.holds(place, key) {
                return Some(place);
            }
            candidates &= candidates - 1;
        }
        None
    }

    #[inline(always)]
    fn holds(&self, place: usize, key: Key<'_>) -> bool {
        matches!(self.places.get(place), Some(Some((it, _))) if key.is(it))
    }

    /// The value of an integer, if it lies where counting would have put it.
    #[inline(always)]
    pub(crate) fn counted(&mut self, int: i64) -> Option<&mut V> {
        self.in_place(self.guess(int)?)
    }

    /// The value of `key`.
    #[inline(always)]
    pub(crate) fn at(&self, key: Key<'_>) -> Option<&V> {
        self.places.get(self.search(key)?)?.as_ref().map(|(_, value)| value)
    }

    /// The value of `key`, to change.
    #[inline(always)]
    pub(crate) fn at_mut(&mut self, key: Key<'_>) -> Option<&mut V> {
        self.in_place(self.search(key)?)
    }

    /// The value at a place that [`Table::search`] has given since an entry was last removed.
    #[inline(always)]
    pub(crate) fn in_place(&mut self, place: usize) -> Option<&mut V> {
        self.places.get_mut(place)?.as_mut().map(|(_, value)| value)
    }

    /// The value of the key that `key` spells.
    #[inline]
    pub(crate) fn get(&self, key: &Value) -> Option<&V> {
        self.places.get(self.place_of(key)?)?.as_ref().map(|(_, value)| value)
    }

    /// The value of the key with this text.
    pub(crate) fn get_str(&self, key: &str) -> Option<&V> {
        self.at(Key::new(key))
    }

    /// As [`Table::get`], to change it.
    #[inline]
    pub(crate) fn get_mut(&mut self, key: &Value) -> Option<&mut V> {
        self.in_place(self.place_of(key)?)
    }

    /// Sets the value of `key`, which keeps its place if it has one, and gives the old value.
    pub(crate) fn insert(&mut self, key: Value, value: V) -> Option<V> {
        if let Some(old) = self.get_mut(&key) {
            return Some(std::mem::replace(old, value));
        }
        self.add_spelt(&key, value);
        None
    }

    /// The value of `key`, which `make` supplies if there is none.
    #[inline]
    pub(crate) fn get_or_insert_with(&mut self, key: &Value, make: impl FnOnce() -> V) -> &mut V {
        let place = self.place_of(key).unwrap_or_else(|| self.add_spelt(key, make()));
        match &mut self.places[place] {
            Some((_, value)) => value,
            None => unreachable!("the entry has just been found or made"),
        }
    }

    #[inline(never)]
    fn add_spelt(&mut self, key: &Value, value: V) -> usize {
        Key::of(key, |normal| self.add(normal, normal.stored(key), value))
    }

    /// Adds an entry for a key that has none, and gives its place. `stored` spells the key.
    #[inline(always)]
    pub(crate) fn add(&mut self, key: Key<'_>, stored: Value, value: V) -> usize {
        let place = self.places.len();
        self.places.push(Some((stored, value)));
        self.len += 1;
        match place {
            ..SMALL => self.tags[place] = key.tag(),
            SMALL => self.make_index(),
            _ => self.enter(key.hash(), place),
        }
        self.note_growth();
        self.recount();
        place
    }

    /// Tells the memory limit of its size. Room for growth is counted ahead, so that this never leaps.
    #[inline(always)]
    pub(crate) fn recount(&mut self) {
        // An entry that is only a pointer stands for a cell of its own.
        let cell = if size_of::<V>() == size_of::<usize>() { 64 } else { 0 };
        let entry = 2 * (size_of::<Option<(Value, V)>>() + size_of::<u64>()) + cell;
        // A table that was made for many pairs keeps its room, even if their keys were all the same.
        let room = self.places.capacity() * size_of::<Option<(Value, V)>>()
            + self.index.as_ref().map_or(0, Index::bytes);
        self.memory.set(size_of::<Self>() + room.max(self.places.len() * entry));
    }

    #[inline(never)]
    fn make_index(&mut self) {
        let index =
            self.index.get_or_insert_with(|| Index::with_room(self.places.len().max(2 * SMALL)));
        for (place, entry) in self.places.iter().enumerate() {
            if let Some((key, _)) = entry {
                index.enter(key::hash_of(key), place, |_| false);
            }
        }
    }

    #[inline(never)]
    fn enter(&mut self, hash: u32, place: usize) {
        let Some(index) = &mut self.index else { return };
        if !index.has_room(place + 1) {
            *index = index.grown(place + 1);
        }
        index.enter(hash, place, |place| self.places[place].is_none());
    }

    /// Takes out the entry of `key`, and gives its value.
    pub(crate) fn remove(&mut self, key: &Value) -> Option<V> {
        self.remove_if(key, |_| true)
    }

    /// As [`Table::remove`], if the value is `unwanted`.
    pub(crate) fn remove_if(&mut self, key: &Value, unwanted: fn(&V) -> bool) -> Option<V> {
        let place = self.place_of(key)?;
        let (_, value) = self.places[place].take_if(|(_, value)| unwanted(value))?;
        self.len -= 1;
        self.first += self.places[self.first..].iter().take_while(|place| place.is_none()).count();
        if self.places.len() > 2 * self.len {
            self.close_gaps();
        }
        Some(value)
    }

    /// Takes out the entries that `keep` refuses.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&Value, &mut V) -> bool) {
        let before = self.len;
        for place in &mut self.places {
            if place.take_if(|(key, value)| !keep(key, value)).is_some() {
                self.len -= 1;
            }
        }
        if self.len < before {
            self.close_gaps();
        }
    }

    #[inline(never)]
    fn close_gaps(&mut self) {
        for growth in &mut self.growths {
            *growth = self.places[..*growth].iter().flatten().count();
        }
        self.order.forget();
        self.places.retain(Option::is_some);
        self.places.shrink_to(SMALL.max(4 * self.len));
        self.first = 0;
        self.index = None;
        if self.len > SMALL {
            self.make_index();
        }
        self.recount();
        for (tag, (key, _)) in self.tags.iter_mut().zip(self.places.iter().flatten()) {
            *tag = key::tag_of(key);
        }
    }

    /// The entries, oldest first.
    #[inline]
    pub(crate) fn iter(&self) -> Entries<'_, V> {
        Entries { places: self.places[self.first..].iter(), left: self.len }
    }

    /// The keys, oldest first.
    pub(crate) fn keys(&self) -> impl ExactSizeIterator<Item = &Value> {
        self.iter().map(|(key, _)| key)
    }

    /// The values, oldest first.
    pub(crate) fn values(&self) -> impl ExactSizeIterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }

    /// Gives up the entries, oldest first.
    pub(crate) fn into_entries(self) -> impl Iterator<Item = (Value, V)> {
        self.places.into_iter().flatten()
    }
}

/// The entries of a [`Table`], oldest first.
pub(crate) struct Entries<'a, V> {
    places: slice::Iter<'a, Option<(Value, V)>>,
    left: usize,
}

impl<V> Clone for Entries<'_, V> {
    fn clone(&self) -> Self {
        Entries { places: self.places.clone(), left: self.left }
    }
}

impl<'a, V> Iterator for Entries<'a, V> {
    type Item = (&'a Value, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = self.places.find_map(Option::as_ref)?;
        self.left -= 1;
        Some((key, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<V> ExactSizeIterator for Entries<'_, V> {}
