//! Copying a string while replacing parts of it, as `string map` and `regsub` do.

use std::ops::Range;

use crate::value::{Outcome, Value, size};

/// A copy in progress. Nothing is allocated until a part is replaced.
pub(super) struct Splice<'t> {
    text: &'t str,
    result: String,
    /// The bytes of `text` that `result` accounts for.
    done: usize,
}

impl<'t> Splice<'t> {
    pub(super) fn new(text: &'t str) -> Splice<'t> {
        Splice { text, result: String::new(), done: 0 }
    }

    /// Puts `replacement` in place of `part`, which lies after all earlier parts.
    #[inline]
    pub(super) fn replace(&mut self, part: Range<usize>, replacement: &str) -> Outcome<()> {
        if self.done == 0 {
            self.result.reserve(self.text.len() + 16);
        }
        if part.start > self.done {
            self.result.push_str(&self.text[self.done..part.start]);
        }
        self.done = part.end;
        self.push(replacement)
    }

    /// Replaces each `key` from byte `start` on, and says how many there were.
    pub(super) fn replace_all(&mut self, start: usize, key: &[u8], value: &str) -> Outcome<usize> {
        let rest = &self.text.as_bytes()[start..];
        let replace = |count: usize, at: usize| {
            self.replace(start + at..start + at + key.len(), value).map(|()| count + 1)
        };
        match key {
            [] => Ok(0),
            &[byte] => memchr::memchr_iter(byte, rest).try_fold(0, replace),
            key => memchr::memmem::find_iter(rest, key).try_fold(0, replace),
        }
    }

    /// Adds to the latest replacement.
    #[inline]
    pub(super) fn push(&mut self, more: &str) -> Outcome<()> {
        size::check_size(self.result.len() + more.len())?;
        match *more.as_bytes() {
            [] => {}
            // This takes less time than the call that copies.
            [byte @ ..128] => self.result.push(byte.into()),
            _ => self.result.push_str(more),
        }
        Ok(())
    }

    /// The copy, or `original` if nothing was replaced.
    pub(super) fn finish(mut self, original: &Value) -> Outcome {
        if self.done == 0 && self.result.is_empty() {
            return Ok(original.clone());
        }
        self.push(&self.text[self.done..])?;
        Ok(self.result.into())
    }
}
