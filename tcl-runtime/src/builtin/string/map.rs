//! `string map`.
//!
//! The string is read once. At each place the first key that fits is replaced, and reading goes on
//! after it. Keys are chained by their first byte, so that most places cost one look in a table.

use arrayvec::ArrayVec;
use compact_str::CompactString;
use tcl_syntax::glob::Case;

use super::case_and_operands;
use crate::builtin::splice::Splice;
use crate::limit::memory::Charge;
use crate::value::{Exception, Outcome, Text, Value, is_same_text, size};

/// A map with up to this many keys is not worth preparing for a text of up to [`SHORT_TEXT`] bytes.
const FEW_KEYS: usize = 8;
const SHORT_TEXT: usize = 128;

pub(super) fn map(args: &[Value]) -> Outcome {
    let (case, pairs, string) = case_and_operands(args)?;
    let (entries, []) = pairs.list()?.as_chunks() else {
        let code = ["TCL", "OPERATION", "MAP", "UNBALANCED"];
        return Err(Exception::error("char map list unbalanced").with_code(code));
    };
    let text = string.try_text()?;
    let mut result = Splice::new(&text);
    match (entries, case) {
        ([], _) => {}
        (_, Case::Sensitive) if let Some(keys) = pairs.peek_cached::<Keys>() => {
            keys.replace(&text, entries, &mut result)?;
        }
        (_, Case::Sensitive) if entries.len() <= FEW_KEYS && text.len() <= SHORT_TEXT => {
            replace_few(&text, entries, &mut result)?;
        }
        ([[key, value]], Case::Sensitive) => {
            result.replace_all(0, key.try_text()?.as_bytes(), &value.try_text()?)?;
        }
        (_, Case::Sensitive) => {
            pairs.try_cached(|| Keys::new(entries, case))?.replace(&text, entries, &mut result)?;
        }
        (_, Case::Ignore) => {
            let keys = pairs.try_cached(|| Keys::new(entries, case).map(Folded))?;
            keys.replace(&text, entries, &mut result)?;
        }
    }
    result.finish(string)
}

/// Tries each key wherever one might start. It allocates nothing, which suits a map that is used once.
fn replace_few(text: &str, entries: &[[Value; 2]], result: &mut Splice) -> Outcome<()> {
    let (mut keys, mut may_start) = (ArrayVec::<Text, FEW_KEYS>::new(), [false; 256]);
    for [key, _] in entries {
        let key = key.try_text()?;
        key.bytes().take(1).for_each(|byte| may_start[usize::from(byte)] = true);
        keys.push(key);
    }
    let (bytes, mut at) = (text.as_bytes(), 0);
    while let Some(skipped) = bytes[at..].iter().position(|&byte| may_start[usize::from(byte)]) {
        at += skipped;
        let found = keys.iter().position(|key| !key.is_empty() && starts_with(&bytes[at..], key));
        let length = found.map_or(1, |index| keys[index].len());
        if let Some(index) = found {
            result.replace(at..at + length, &entries[index][1].try_text()?)?;
        }
        at += length;
    }
    Ok(())
}

#[inline(always)]
fn starts_with(bytes: &[u8], key: &str) -> bool {
    bytes.get(..key.len()).is_some_and(|start| is_same_text(start, key))
}

/// The keys of a map, in its order.
struct Keys {
    /// For each byte, the first key that starts with it.
    first: [u32; 256],
    keys: Vec<Key>,
    _memory: Charge,
}

struct Key {
    text: CompactString,
    /// Its first eight bytes, and the bits that they take.
    head: (u64, u64),
    /// The next key that starts with the same byte.
    next: u32,
}

/// The first eight of `bytes` as a number, of which the first is the lowest.
#[inline(always)]
fn head(bytes: &[u8]) -> u64 {
    let fewer = || bytes.iter().rfold(0, |head, &byte| head << 8 | u64::from(byte));
    bytes.first_chunk().map_or_else(fewer, |first| u64::from_le_bytes(*first))
}

/// The keys of a map, in lower case.
struct Folded(Keys);

/// The end of a chain of keys.
const NO_KEY: u32 = u32::MAX;

impl Keys {
    fn new(entries: &[[Value; 2]], case: Case) -> Outcome<Keys> {
        // The entries may all share one long key, which would be copied for each.
        let mut length = 0;
        for [key, _] in entries {
            length += key.least_text_length()?;
            size::check_size(length)?;
        }
        let spell = |key: &Value| match case {
            Case::Sensitive => CompactString::from(&*key.text()),
            Case::Ignore => key.text().chars().map(|c| case.apply(c)).collect(),
        };
        let key = |text: CompactString| {
            let mask = !u64::MAX.unbounded_shl(8 * text.len().min(8) as u32);
            Key { head: (head(text.as_bytes()), mask), text, next: NO_KEY }
        };
        let mut keys: Vec<Key> = entries.iter().map(|[text, _]| key(spell(text))).collect();
        let mut first = [NO_KEY; 256];
        for (index, Key { text, next, .. }) in keys.iter_mut().enumerate().rev() {
            if let Some(byte) = text.bytes().next() {
                *next = std::mem::replace(&mut first[usize::from(byte)], index as u32);
            }
        }
        let _memory = Charge::new(size_of::<Keys>() + size_of_val(&keys[..]) + length);
        Ok(Keys { first, keys, _memory })
    }

    /// The first key that starts with `byte` and that `fits`, with the length that it covers.
    #[inline]
    fn find(
        &self,
        byte: u8,
        fits: impl Fn(&Key) -> Option<usize>,
    ) -> Outcome<Option<(usize, usize)>> {
        let (mut index, mut work) = (self.first[usize::from(byte)] as usize, 0);
        let found = loop {
            let Some(key) = self.keys.get(index) else { break None };
            if let Some(length) = fits(key) {
                break Some((index, length));
            }
            (index, work) = (key.next as usize, work + key.text.len());
        };
        // A few short keys take no longer than reading the text does.
        if work > FEW_KEYS {
            size::spend(work)?;
        }
        Ok(found)
    }

    fn replace(&self, text: &str, entries: &[[Value; 2]], result: &mut Splice) -> Outcome<()> {
        let (bytes, mut at) = (text.as_bytes(), 0);
        let may_start = |&byte: &u8| self.first[usize::from(byte)] != NO_KEY;
        while let Some(skipped) = bytes[at..].iter().position(may_start) {
            at += skipped;
            let (rest, ahead) = (&bytes[at..], head(&bytes[at..]));
            let fits = |Key { text, head: (head, mask), .. }: &Key| {
                (ahead & mask == *head && starts_with(rest, text)).then_some(text.len())
            };
            let found = self.find(bytes[at], fits)?;
            if let Some((index, length)) = found {
                result.replace(at..at + length, &entries[index][1].try_text()?)?;
            }
            at += found.map_or(1, |(_, length)| length);
        }
        Ok(())
    }
}

impl Folded {
    fn replace(&self, text: &str, entries: &[[Value; 2]], result: &mut Splice) -> Outcome<()> {
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            let byte = Case::Ignore.apply(c).encode_utf8(&mut [0; 4]).as_bytes()[0];
            let found =
                self.0.find(byte, |key| Case::Ignore.prefix_length(&key.text, &text[at..]))?;
            if let Some((index, length)) = found {
                result.replace(at..at + length, &entries[index][1].try_text()?)?;
            }
            at += found.map_or(c.len_utf8(), |(_, length)| length);
        }
        Ok(())
    }
}
