//! `string map`.
//!
//! The string is read once. At each place the first key that fits is replaced, and reading goes on
//! after it. Keys are chained by their first byte, so that most places cost one look in a table.

use compact_str::CompactString;
use memchr::memmem;
use tcl_syntax::glob::Case;

use super::case_and_operands;
use crate::builtin::splice::Splice;
use crate::limit::work;
use crate::value::{Exception, Outcome, Value, size};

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
        ([[key, value]], Case::Sensitive) => {
            replace_all(&text, &key.try_text()?, &value.try_text()?, &mut result)?;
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

fn replace_all(text: &str, key: &str, value: &str, result: &mut Splice) -> Outcome<()> {
    let replace = |at| result.replace(at..at + key.len(), value);
    match key.as_bytes() {
        [] => Ok(()),
        &[byte] => memchr::memchr_iter(byte, text.as_bytes()).try_for_each(replace),
        key => memmem::find_iter(text.as_bytes(), key).try_for_each(replace),
    }
}

/// The keys of a map, in its order.
struct Keys {
    /// For each byte, the first key that starts with it.
    first: [u32; 256],
    /// Each key, and the next one that starts with the same byte.
    keys: Vec<(CompactString, u32)>,
    /// The bytes of all the keys, which is the most that trying one place can read.
    length: usize,
}

/// The keys of a map, in lower case.
struct Folded(Keys);

/// The end of a chain of keys.
const NO_KEY: u32 = u32::MAX;

impl Keys {
    fn new(entries: &[[Value; 2]], case: Case) -> Outcome<Keys> {
        // The entries may all share one long key, which would be copied for each.
        let length =
            entries.iter().fold(0usize, |sum, [key, _]| sum.saturating_add(key.text().len()));
        size::check_size(length)?;
        let spell = |key: &Value| match case {
            Case::Sensitive => CompactString::from(&*key.text()),
            Case::Ignore => key.text().chars().map(|c| case.apply(c)).collect(),
        };
        let mut keys: Vec<(CompactString, u32)> =
            entries.iter().map(|[key, _]| (spell(key), NO_KEY)).collect();
        let mut first = [NO_KEY; 256];
        for (index, (key, next)) in keys.iter_mut().enumerate().rev() {
            if let Some(byte) = key.bytes().next() {
                *next = std::mem::replace(&mut first[usize::from(byte)], index as u32);
            }
        }
        Ok(Keys { first, keys, length })
    }

    /// The first key that starts with `byte` and that `fits`, with the length that it covers.
    #[inline]
    fn find(&self, byte: u8, fits: impl Fn(&str) -> Option<usize>) -> Option<(usize, usize)> {
        let mut index = self.first[usize::from(byte)] as usize;
        loop {
            let (key, next) = self.keys.get(index)?;
            if let Some(length) = fits(key) {
                return Some((index, length));
            }
            index = *next as usize;
        }
    }

    fn replace(&self, text: &str, entries: &[[Value; 2]], result: &mut Splice) -> Outcome<()> {
        let (bytes, mut at) = (text.as_bytes(), 0);
        let may_start = |&byte: &u8| self.first[usize::from(byte)] != NO_KEY;
        while let Some(skipped) = bytes[at..].iter().position(may_start) {
            at += skipped;
            let fits = |key: &str| {
                (key.len() == 1 || bytes[at..].starts_with(key.as_bytes())).then_some(key.len())
            };
            work::spend(self.length)?;
            let found = self.find(bytes[at], fits);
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
            work::spend(self.0.length)?;
            let found = self.0.find(byte, |key| Case::Ignore.prefix_length(key, &text[at..]));
            if let Some((index, length)) = found {
                result.replace(at..at + length, &entries[index][1].try_text()?)?;
            }
            at += found.map_or(c.len_utf8(), |(_, length)| length);
        }
        Ok(())
    }
}
