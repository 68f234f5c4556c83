//! What a table is searched for: the string of a value, in the form that is quickest to compare.

use std::hash::{BuildHasher, Hasher, RandomState};
use std::sync::LazyLock;

use foldhash::SharedSeed;
use foldhash::fast::FoldHasher;

use crate::value::{Repr, Short, Value, is_same_text, join};

/// A key. One that spells an integer, one character or a short text is always that variant.
#[derive(Clone, Copy)]
pub(crate) enum Key<'a> {
    Int(i64),
    Char(u64),
    Short(Short),
    Text(&'a str),
}

/// An odd number with no pattern, so that the top of a product depends on every byte.
const SCRAMBLE: u64 = 0x9e37_79b9_7f4a_7c15;

/// The secrets that keep a script from choosing keys with the same hash. Both are needed: whoever
/// knows either can make one factor of a product zero.
static SEEDS: LazyLock<(u64, SharedSeed)> = LazyLock::new(|| {
    let random = RandomState::new();
    (random.hash_one(0), SharedSeed::from_u64(random.hash_one(1)))
});

/// The [tag](Key::tag) of the key that a value spells.
pub(super) fn tag_of(key: &Value) -> u8 {
    Key::of(key, |key| key.tag())
}

/// The [hash](Key::hash) of the key that a value spells.
pub(super) fn hash_of(key: &Value) -> u32 {
    Key::of(key, |key| key.hash())
}

impl<'a> Key<'a> {
    #[inline(always)]
    pub(crate) fn new(text: &'a str) -> Key<'a> {
        // Longer text can be inline only as an integer.
        if text.len() > Short::CAPACITY && !matches!(text.as_bytes()[0], b'-' | b'0'..=b'9') {
            return Key::Text(text);
        }
        Value::inline(text).as_ref().and_then(Key::inline).unwrap_or(Key::Text(text))
    }

    /// The key of a value that needs no text to spell it.
    #[inline(always)]
    pub(crate) fn inline(value: &Value) -> Option<Key<'a>> {
        match value.0 {
            Repr::Short(short) => Some(Key::Short(short)),
            Repr::Int(int) => Some(Key::Int(int)),
            Repr::Char(code) => Some(Key::Char(code)),
            _ => None,
        }
    }

    /// Gives `then` the key that a value spells.
    #[inline(always)]
    pub(crate) fn of<T>(value: &Value, then: impl FnOnce(Key<'_>) -> T) -> T {
        let text;
        then(match Key::inline(value) {
            Some(key) => key,
            None => {
                text = value.text();
                Key::new(&text)
            }
        })
    }

    /// Gives `then` the key that `parts` spell together, if that needs no allocation.
    #[inline(always)]
    pub(crate) fn of_parts<T>(parts: &[Value], then: impl FnOnce(Key<'_>) -> T) -> Option<T> {
        let mut joined;
        Some(then(match parts {
            [Value(Repr::Object(object))] => Key::new(object.try_text().ok()?),
            _ if let Some(short) = join::short(parts) => Key::Short(short),
            _ => {
                joined = Default::default();
                join::fill(&mut joined, parts)?;
                Key::new(&joined)
            }
        }))
    }

    /// Whether `stored`, which [`Key::stored`] gave, is this key.
    #[inline(always)]
    pub(crate) fn is(self, stored: &Value) -> bool {
        match (self, &stored.0) {
            (Key::Short(short), Repr::Short(other)) => short == *other,
            (Key::Int(int), Repr::Int(other)) => int == *other,
            (Key::Char(code), Repr::Char(other)) => code == *other,
            (Key::Text(text), Repr::Empty) => text.is_empty(),
            (Key::Text(text), _) => stored.existing_text().is_some_and(|it| is_same_text(it, text)),
            _ => false,
        }
    }

    /// What the index of a table keeps of it.
    ///
    /// Scripts count through keys such as `17`, `18` or `row17`, `row18`. So the last four bits are
    /// added to the hash of the rest, and such keys share a cache line of a large index.
    #[inline(always)]
    pub(super) fn hash(self) -> u32 {
        let (seed, shared_seed) = &*SEEDS;
        let mut hasher = FoldHasher::with_seed(*seed, shared_seed);
        let mut split = |bits: u64, at: usize| {
            hasher.write_u64(bits & !(15 << at));
            bits >> at
        };
        let last = match self {
            Key::Int(int) => split(int.cast_unsigned(), 0),
            Key::Char(code) => split(code, 0),
            Key::Short(short) => split(short.bits(), 8 * (short.len() - 1)),
            Key::Text(text) => {
                let (&last, rest) = text.as_bytes().split_last().unwrap_or((&0, &[]));
                hasher.write(rest);
                hasher.write_u8(last >> 4);
                last.into()
            }
        };
        let hash = hasher.finish();
        ((hash ^ hash >> 32) as u32).wrapping_add(last as u32 & 15)
    }

    /// One byte, which tells most of a handful of keys apart.
    #[inline(always)]
    pub(crate) fn tag(self) -> u8 {
        match self {
            Key::Int(int) => int as u8,
            Key::Char(code) => code as u8,
            Key::Short(short) => (short.bits().wrapping_mul(SCRAMBLE) >> 56) as u8,
            Key::Text(text) => match text.as_bytes() {
                [first, .., last] => (first << 3 ^ last).wrapping_add((text.len() * 37) as u8),
                _ => 0,
            },
        }
    }

    /// `value`, which this key was made from, as it is stored.
    #[inline]
    pub(crate) fn stored(self, value: &Value) -> Value {
        match (self, &value.0) {
            (Key::Text(_), Repr::Object(_)) => value.clone(),
            // The text of a double would follow `tcl_precision`.
            _ => self.to_value(),
        }
    }

    #[inline]
    pub(crate) fn to_value(self) -> Value {
        match self {
            Key::Int(int) => int.into(),
            Key::Char(code) => Value(Repr::Char(code)),
            Key::Short(short) => short.into(),
            Key::Text("") => Value::EMPTY,
            Key::Text(text) => Value::from_text(text.into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    /// A word of zeros would wipe out the other factor of a product, but for the seeds.
    #[test]
    fn keys_with_a_pattern_do_not_share_hashes() {
        let patterns: [fn(i64) -> Value; 4] = [
            |number| format!("\0\0\0\0\0\0\0\0{number:08}.").into(),
            |number| format!("{number:08}\0\0\0\0\0\0\0\0.").into(),
            |number| format!("{}{number:08}{0}", "\0".repeat(24)).into(),
            |number| (number << 40).into(),
        ];
        for key in patterns {
            let hashes: HashSet<u32> = (0..10_000).map(|number| hash_of(&key(number))).collect();
            assert!(hashes.len() > 9_900, "{:?}: {}", key(1), hashes.len());
        }
    }
}
