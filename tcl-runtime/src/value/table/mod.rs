//! A map from strings that remembers the order of insertion: the body of dictionaries and arrays.
//!
//! Entries lie in a vector, in order. Removing one leaves a gap, and the gaps are closed when they
//! outnumber the entries. A small table is searched from end to end; a larger one has a hash index.

mod buckets;

use std::hash::{BuildHasher, Hasher};
use std::slice;

use foldhash::SharedSeed;
use foldhash::fast::SeedableRandomState;
use hashbrown::HashTable;

use super::{Object, Repr, Value, is_same_text};

/// The most places, used or not, in a table without an index.
const SMALL: usize = 8;

/// An insertion-ordered map keyed by the strings of values.
#[derive(Clone)]
pub(crate) struct Table<V> {
    /// A key that spells an integer or one character is stored inline, and compares without text.
    places: Vec<Option<(Value, V)>>,
    index: HashTable<Slot>,
    len: usize,
    /// No entry lies before this place, which keeps a table that is used as a queue fast.
    first: usize,
    /// The number of places at each moment when tclsh's table would have grown.
    growths: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    place: u32,
}

impl Slot {
    fn enter(self, index: &mut HashTable<Slot>) {
        index.insert_unique(spread(self.hash), self, |slot| spread(slot.hash));
    }
}

/// A key that is being looked for.
#[derive(Clone, Copy)]
enum Key<'a> {
    Int(i64),
    Char(u64),
    Text(&'a str),
}

impl<'a> Key<'a> {
    #[inline(always)]
    fn new(text: &'a str) -> Key<'a> {
        // Two bytes are enough to tell of most text that it is no integer and no one character.
        if let [first @ ..128, second, ..] = text.as_bytes()
            && !(second.is_ascii_digit() && (first.is_ascii_digit() || *first == b'-'))
        {
            return Key::Text(text);
        }
        match Value::inline(text) {
            Some(Value(Repr::Int(int))) => Key::Int(int),
            Some(Value(Repr::Char(code))) => Key::Char(code),
            _ => Key::Text(text),
        }
    }

    #[inline(always)]
    fn of<T>(value: &Value, then: impl FnOnce(Key<'_>) -> T) -> T {
        let text;
        then(match value.0 {
            Repr::Int(int) => Key::Int(int),
            Repr::Char(code) => Key::Char(code),
            Repr::Object(ref object) => Key::new(object.text()),
            _ => {
                text = value.text();
                Key::new(&text)
            }
        })
    }

    #[inline(always)]
    fn hash(self) -> u32 {
        let mut hasher =
            SeedableRandomState::with_seed(0, SharedSeed::global_random()).build_hasher();
        match self {
            Key::Int(int) => hasher.write_i64(int),
            Key::Char(code) => hasher.write_u64(!code),
            Key::Text(text) => hasher.write(text.as_bytes()),
        }
        let hash = hasher.finish();
        (hash ^ hash >> 32) as u32
    }

    #[inline(always)]
    fn matches(self, stored: &Value) -> bool {
        match (self, &stored.0) {
            (Key::Int(int), Repr::Int(other)) => int == *other,
            (Key::Char(code), Repr::Char(other)) => code == *other,
            (Key::Text(text), Repr::Object(object)) => is_same_text(object.text(), text),
            (Key::Text(text), Repr::Empty) => text.is_empty(),
            _ => false,
        }
    }

    /// `value`, which this key was made from, as it is stored.
    fn stored(self, value: &Value) -> Value {
        match (self, &value.0) {
            (Key::Int(int), _) => int.into(),
            (Key::Char(code), _) => Value(Repr::Char(code)),
            // The text of a double would follow `tcl_precision`.
            (Key::Text(text), Repr::Double(_)) => {
                Value::from_object(Object::with_text(text.into()))
            }
            _ => value.clone(),
        }
    }
}

/// The index takes its bucket from the low bits of a hash and its tag from the high ones.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<V> Default for Table<V> {
    fn default() -> Table<V> {
        Table::new()
    }
}

impl<V> Table<V> {
    /// An empty table, which has allocated nothing.
    pub(crate) const fn new() -> Table<V> {
        Table { places: Vec::new(), index: HashTable::new(), len: 0, first: 0, growths: Vec::new() }
    }

    /// An empty table with room for `capacity` entries.
    pub(crate) fn with_capacity(capacity: usize) -> Table<V> {
        let index = HashTable::with_capacity(if capacity > SMALL { capacity } else { 0 });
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

    #[inline]
    fn place_of(&self, key: Key<'_>) -> Option<usize> {
        self.search(key).ok()
    }

    /// The place of `key`, or else its hash, if the search had to work that out.
    #[inline(always)]
    fn search(&self, key: Key<'_>) -> Result<usize, Option<u32>> {
        // Each kind of key gets a search of its own, in which the kind is not tested again.
        match key {
            Key::Text(text) => self.search_text(text),
            Key::Int(int) => self.search_int(int),
            Key::Char(code) => self.search_char(code),
        }
    }

    #[inline(never)]
    fn search_text(&self, text: &str) -> Result<usize, Option<u32>> {
        self.search_for(Key::Text(text))
    }

    #[inline(never)]
    fn search_int(&self, int: i64) -> Result<usize, Option<u32>> {
        self.search_for(Key::Int(int))
    }

    #[inline(never)]
    fn search_char(&self, code: u64) -> Result<usize, Option<u32>> {
        self.search_for(Key::Char(code))
    }

    #[inline(always)]
    fn search_for(&self, key: Key<'_>) -> Result<usize, Option<u32>> {
        let holds =
            |place: &Option<(Value, V)>| place.as_ref().is_some_and(|(k, _)| key.matches(k));
        if self.places.len() <= SMALL {
            return self.places.iter().position(holds).ok_or(None);
        }
        let hash = key.hash();
        let is_it = |slot: &Slot| slot.hash == hash && holds(&self.places[slot.place as usize]);
        self.index.find(spread(hash), is_it).map(|slot| slot.place as usize).ok_or(Some(hash))
    }

    #[inline]
    fn find(&self, key: &Value) -> Option<usize> {
        Key::of(key, |key| self.place_of(key))
    }

    /// The value of `key`.
    #[inline]
    pub(crate) fn get(&self, key: &Value) -> Option<&V> {
        self.places[self.find(key)?].as_ref().map(|(_, value)| value)
    }

    /// The value of the key with this text.
    pub(crate) fn get_str(&self, key: &str) -> Option<&V> {
        self.places[self.place_of(Key::new(key))?].as_ref().map(|(_, value)| value)
    }

    /// The value of `key`, to change.
    #[inline]
    pub(crate) fn get_mut(&mut self, key: &Value) -> Option<&mut V> {
        let place = self.find(key)?;
        self.places[place].as_mut().map(|(_, value)| value)
    }

    /// Sets the value of `key`, which keeps its place if it has one, and gives the old value.
    pub(crate) fn insert(&mut self, key: Value, value: V) -> Option<V> {
        Key::of(&key, |normal| match self.search(normal) {
            Ok(place) => self.places[place].as_mut().map(|(_, old)| std::mem::replace(old, value)),
            Err(hash) => {
                self.push(normal.stored(&key), hash, value);
                None
            }
        })
    }

    /// The value of `key`, which `make` supplies if there is none.
    #[inline]
    pub(crate) fn get_or_insert_with(&mut self, key: &Value, make: impl FnOnce() -> V) -> &mut V {
        let place = Key::of(key, |normal| {
            self.search(normal).unwrap_or_else(|hash| self.push(normal.stored(key), hash, make()))
        });
        match &mut self.places[place] {
            Some((_, value)) => value,
            None => unreachable!("the entry has just been found or made"),
        }
    }

    /// Adds an entry for a new key, and gives its place.
    fn push(&mut self, key: Value, hash: Option<u32>, value: V) -> usize {
        let place = self.places.len();
        self.places.push(Some((key, value)));
        self.len += 1;
        match hash {
            Some(hash) => Slot { hash, place: place as u32 }.enter(&mut self.index),
            None if place == SMALL => self.make_index(),
            None => {}
        }
        self.note_growth();
        place
    }

    fn make_index(&mut self) {
        self.index.reserve(self.len, |slot| spread(slot.hash));
        for (place, entry) in self.places.iter().enumerate() {
            if let Some((key, _)) = entry {
                let hash = Key::of(key, |key| key.hash());
                Slot { hash, place: place as u32 }.enter(&mut self.index);
            }
        }
    }

    /// Takes out the entry of `key`, and gives its value.
    pub(crate) fn remove(&mut self, key: &Value) -> Option<V> {
        let place = self.find(key)?;
        if self.places.len() > SMALL {
            let hash = spread(Key::of(key, |key| key.hash()));
            self.index.find_entry(hash, |slot| slot.place as usize == place).ok()?.remove();
        }
        let (_, value) = self.places[place].take()?;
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

    fn close_gaps(&mut self) {
        for growth in &mut self.growths {
            *growth = self.places[..*growth].iter().flatten().count();
        }
        self.places.retain(Option::is_some);
        self.places.shrink_to(SMALL.max(4 * self.len));
        self.first = 0;
        self.index = HashTable::new();
        if self.len > SMALL {
            self.make_index();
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
