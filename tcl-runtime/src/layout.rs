//! The names of a frame's slots.

use tcl_syntax::name;

use crate::identity;
use crate::value::{Repr, Table, Value, is_same_text};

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
        for (number, name) in names.iter().map(Value::text).enumerate() {
            let bucket = &mut buckets[bucket(name.as_bytes())];
            match (*bucket, u8::try_from(number)) {
                _ if name::is_qualified(&name) => qualified.push(number),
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
        let (bucket, text) = match (&name.0, name.existing_text()) {
            (_, Some(text)) => (bucket(text.as_bytes()), text),
            // Only identity can match here: a local that has an object is never called "".
            (&Repr::Char(code @ 0..128), _) => (bucket(&[code as u8]), ""),
            _ => return self.position_of_any(name),
        };
        let number = usize::from(self.buckets[bucket]);
        match self.names.get(number) {
            _ if number == usize::from(VACANT) => None,
            Some(local) if local.is_identical(name) => Some(number),
            Some(local)
                if number != usize::from(CROWDED)
                    && local.existing_text().is_some_and(|it| is_same_text(it, text)) =>
            {
                Some(number)
            }
            _ => self.position_of_any(name),
        }
    }

    #[inline(never)]
    fn position_of_any(&self, name: &Value) -> Option<usize> {
        self.position_of(&name.text())
    }

    /// The number of the local whose name is this text.
    #[inline]
    pub(crate) fn position_of(&self, name: &str) -> Option<usize> {
        let number = match self.buckets[bucket(name.as_bytes())] {
            VACANT => return None,
            CROWDED => return self.crowded.get_str(name).copied(),
            number => usize::from(number),
        };
        let local = &self.names[number];
        let is_it =
            local.existing_text().map_or_else(|| *local == *name, |it| is_same_text(it, name));
        is_it.then_some(number)
    }

    /// The value that a literal should have: that of the name that it spells, if any. A name that
    /// is passed to `upvar` is then found without comparing text.
    pub(crate) fn share(&self, literal: Value) -> Value {
        self.position(&literal).map_or(literal, |number| self.names[number].clone())
    }
}

/// The bucket of a name, from its length and its ends.
#[inline(always)]
fn bucket(name: &[u8]) -> usize {
    let ([first, .., last] | [first @ last]) = name else { return 0 };
    (usize::from(*first) * 4 + usize::from(*last) * 9 + name.len() * 17) % BUCKETS
}
