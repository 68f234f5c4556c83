//! The names of a frame's slots.

use tcl_syntax::name;

use crate::engine::identity;
use crate::value::{Key, Table, Value};

/// How many buckets names are sorted into.
const BUCKETS: usize = 128;

/// A bucket that no local falls into.
const VACANT: u8 = u8::MAX;

/// A bucket whose locals are in [`Layout::crowded`].
const CROWDED: u8 = u8::MAX - 1;

/// The variables that a piece of code names, in the order of their numbers.
pub(crate) struct Layout {
    id: u64,
    names: Box<[Value]>,
    own: usize,
    /// The numbers of names with `::`, which are never locals.
    qualified: Box<[usize]>,
    /// The number of the one local in each bucket. `upvar` looks a name up on every call, and this
    /// takes far fewer instructions than hashing it.
    buckets: [u8; BUCKETS],
    crowded: Table<usize>,
}

impl Layout {
    /// The first `own` names are the code's. It passes the rest to other commands.
    pub(crate) fn new(names: Box<[Value]>, own: usize) -> Layout {
        let (mut buckets, mut crowded, mut qualified) =
            ([VACANT; BUCKETS], Table::new(), Vec::new());
        // Of two parameters with one name, the first counts.
        let mut crowd = |number: usize| _ = crowded.get_or_insert_with(&names[number], || number);
        for (number, name) in names.iter().enumerate() {
            let bucket = &mut buckets[Key::of(name, bucket)];
            match (*bucket, u8::try_from(number)) {
                _ if name.existing_text().is_some_and(name::is_qualified) => qualified.push(number),
                (VACANT, Ok(number @ ..CROWDED)) => *bucket = number,
                (earlier, _) => {
                    (earlier < CROWDED).then(|| crowd(earlier.into()));
                    crowd(number);
                    *bucket = CROWDED;
                }
            }
        }
        Layout { id: identity::fresh(), names, own, qualified: qualified.into(), buckets, crowded }
    }

    #[inline]
    pub(crate) fn id(&self) -> u64 {
        self.id
    }

    #[inline]
    pub(crate) fn names(&self) -> &[Value] {
        &self.names
    }

    pub(crate) fn own(&self) -> usize {
        self.own
    }

    #[inline]
    pub(crate) fn qualified(&self) -> &[usize] {
        &self.qualified
    }

    /// The number of the local with this name.
    #[inline]
    pub(crate) fn position(&self, name: &Value) -> Option<usize> {
        match Key::inline(name) {
            Some(key) => self.position_at(key),
            None => self.position_of_any(name),
        }
    }

    #[inline(never)]
    fn position_of_any(&self, name: &Value) -> Option<usize> {
        match name.existing_text() {
            Some(text) if text.starts_with("::") => None,
            Some(text) => self.position_at(Key::new(text)),
            None => Key::of(name, |key| self.position_at(key)),
        }
    }

    /// The number of the local whose name is this key.
    #[inline(always)]
    pub(crate) fn position_at(&self, name: Key) -> Option<usize> {
        match self.buckets[bucket(name)] {
            VACANT => None,
            CROWDED => self.crowded.at(name).copied(),
            number => name.is(&self.names[usize::from(number)]).then_some(number.into()),
        }
    }
}

#[inline(always)]
fn bucket(name: Key) -> usize {
    usize::from(name.tag()) % BUCKETS
}
