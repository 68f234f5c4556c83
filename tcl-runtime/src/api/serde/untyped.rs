//! Values that serde asks for without saying as what.
//!
//! For `tag` and `flatten`, serde first copies the data as it comes, and only then looks at the
//! copy's types. A Tcl value has none, so it is offered as a string. If serde then refuses that
//! string, it says what it expected. That is noted, and the whole value is read again.
//!
//! So that a long list is not read again for each item, a note holds for all values that are alike.
//! If that goes wrong the reading starts afresh, with a stricter idea of what is alike.

use std::cell::RefCell;
use std::fmt::{self, Display};
use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};
use serde::de::{self, Expected, Unexpected};

use crate::value::size;
use crate::{Error, Result, Value};

/// How many notes may be taken under one idea of what is alike.
const MOST_NOTES: usize = 256;

/// What an untyped value is offered as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reading {
    Text,
    Number,
    Boolean,
    Nothing,
    List,
    Dict,
    /// The only element of a list, as a unit variant is written.
    Word,
}

/// Where a value lies, as one hash for each idea of what is alike, from the loosest:
///
/// 1. all values;
/// 2. those under the same key;
/// 3. those whose dicts also start with the same value, which may be a tag;
/// 4. those that also have the same place in the lists under that key;
/// 5. none.
#[derive(Clone, Copy, Default)]
pub(super) struct Position([u64; IDEAS]);

const IDEAS: usize = 5;
const SAME_KEY: usize = 1;

impl Position {
    /// The position of an element of a list.
    pub(super) fn element(self, index: usize) -> Position {
        let [any, key, variant, place, exact] = self.0;
        Position([any, hash(key), hash(variant), hash((place, index)), hash((exact, index))])
    }

    /// The positions of a key and its value, in a dict whose first value is `tag`.
    pub(super) fn entry(self, index: usize, key: &Value, tag: &str) -> (Position, Position) {
        let (variant, exact) = (hash((key, tag)), hash((self.0[IDEAS - 1], index)));
        (
            Position(self.0.map(|it| hash((it, "key")))),
            Position([0, hash(key), variant, variant, exact]),
        )
    }
}

fn hash(parts: impl Hash) -> u64 {
    FixedState::default().hash_one(parts)
}

/// What has been learnt of the untyped values within one value.
#[derive(Default)]
pub(super) struct Notes {
    /// Which of a position's hashes is in use.
    strictness: usize,
    readings: HashMap<u64, Reading>,
    /// The keys under which an empty value is `None`.
    absent: HashSet<u64>,
    /// The strings that this attempt has offered, by their addresses, and what each stands for.
    offered: RefCell<HashMap<usize, (u64, Value)>>,
    /// The keys under which this attempt has met an empty value that might be `None`.
    empty: RefCell<Vec<u64>>,
}

impl Notes {
    /// Calls `read` until it works, or there is nothing more to learn.
    pub(super) fn solve<T>(read: impl Fn(&Notes) -> Result<T, ReadError>) -> Result<T> {
        let mut notes = Notes::default();
        loop {
            let fault = match read(&notes) {
                Ok(result) => return Ok(notes.find_absent(result, read)),
                Err(fault) => fault,
            };
            size::spend(notes.offered.get_mut().len() * 64).map_err(Error::from_exception)?;
            if notes.learn(&fault) {
                continue;
            }
            if notes.readings.is_empty() || notes.strictness + 1 == IDEAS {
                return Err(fault.error);
            }
            notes = Notes { strictness: notes.strictness + 1, ..Notes::default() };
        }
    }

    /// Notes what serde expected in place of a string, and says whether that is news.
    fn learn(&mut self, fault: &ReadError) -> bool {
        self.empty.take();
        let mut offered = self.offered.take();
        let Some((address, expected)) = &fault.refused else { return false };
        let Some((class, value)) = offered.remove(address) else { return false };
        let Some(reading) = Reading::to_suit(expected, &value) else { return false };
        self.readings.len() < MOST_NOTES && self.readings.insert(class, reading).is_none()
    }

    /// An `Option<String>` takes an empty string without complaint, so `None` has to be tried.
    fn find_absent<T>(mut self, mut result: T, read: impl Fn(&Notes) -> Result<T, ReadError>) -> T {
        let mut keys = self.empty.take();
        keys.sort_unstable();
        keys.dedup();
        for key in keys.into_iter().take(MOST_NOTES) {
            self.absent.insert(key);
            match read(&self) {
                Ok(better) => result = better,
                Err(_) => drop(self.absent.remove(&key)),
            }
            self.empty.take();
        }
        result
    }

    /// What a value has in common with those that are alike. `asker` tells serde's visitors apart.
    pub(super) fn class(&self, position: Position, asker: &'static str, value: &Value) -> u64 {
        let words = value.list().map_or(1, <[Value]>::len);
        let look = (words.min(2), value.number().is_some());
        hash((position.0[self.strictness], asker, look))
    }

    pub(super) fn reading(&self, class: u64) -> Reading {
        self.readings.get(&class).copied().unwrap_or(Reading::Text)
    }

    /// Whether an empty value is to be offered as `None`.
    pub(super) fn is_absent(&self, position: Position) -> bool {
        self.empty.borrow_mut().push(position.0[SAME_KEY]);
        self.absent.contains(&position.0[SAME_KEY])
    }

    /// A value's text, in a buffer whose address will identify it in serde's complaint.
    pub(super) fn offer(&self, class: u64, value: &Value) -> Result<String> {
        let mut text: String = value.get()?;
        text.reserve(1);
        self.offered.borrow_mut().insert(text.as_ptr().addr(), (class, value.clone()));
        Ok(text)
    }
}

impl Reading {
    /// The reading for something that serde describes as `expected`.
    fn to_suit(expected: &str, value: &Value) -> Option<Reading> {
        const LISTS: &[&str] = &["a sequence", "a tuple", "tuple ", "an array", "an empty array"];
        let names = |starts: &[&str]| starts.iter().any(|start| expected.starts_with(start));
        Some(match value.list().ok()?.len() {
            1 if expected == VARIANT => Reading::Word,
            _ if names(LISTS) => Reading::List,
            _ if names(&["a map", "struct variant"]) => Reading::Dict,
            0 => Reading::Nothing,
            _ if names(&["a boolean"]) => Reading::Boolean,
            1 => value.number().map(|_| Reading::Number)?,
            length if length % 2 == 0 => Reading::Dict,
            _ => Reading::List,
        })
    }
}

/// An error of the reader.
#[derive(Debug)]
pub(super) struct ReadError {
    pub(super) error: Error,
    /// The address of a string that serde has refused, and what it expected.
    refused: Option<(usize, String)>,
}

const VARIANT: &str = "a variant";

impl From<Error> for ReadError {
    fn from(error: Error) -> ReadError {
        ReadError { error, refused: None }
    }
}

impl de::Error for ReadError {
    fn custom<T: Display>(message: T) -> ReadError {
        let mut message = message.to_string();
        if message.contains("any variant of untagged enum") {
            message
                .push_str(": a Tcl value has no type, so only a variant that takes a string can");
        }
        Error::new(message).into()
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> ReadError {
        let refused = match found {
            Unexpected::Str(text) => Some((text.as_ptr().addr(), expected.to_string())),
            _ => None,
        };
        ReadError { error: Error::invalid_type(found, expected), refused }
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> ReadError {
        let refused = Some((name.as_ptr().addr(), VARIANT.into()));
        ReadError { error: Error::unknown_variant(name, known), refused }
    }
}

impl Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(out)
    }
}

impl std::error::Error for ReadError {}
