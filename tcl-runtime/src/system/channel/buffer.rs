//! Bytes that wait their turn.

use crate::limit::memory::Charge;

/// A queue of bytes in one piece. Taking from its front moves nothing.
#[derive(Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    /// How many have been taken.
    start: usize,
    charge: Charge,
}

impl Buffer {
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len() - self.start
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn extend(&mut self, bytes: &[u8]) {
        if self.start >= self.len() {
            self.bytes.drain(..std::mem::take(&mut self.start));
        }
        self.bytes.extend_from_slice(bytes);
        self.charge.set(self.bytes.capacity());
    }

    /// Moves all of `other` to the end.
    pub(crate) fn append(&mut self, other: &mut Buffer) {
        if self.is_empty() {
            std::mem::swap(self, other);
        } else {
            self.extend(other.bytes());
        }
        other.clear();
    }

    /// Drops bytes from the front.
    pub(crate) fn skip(&mut self, count: usize) {
        self.start += count;
    }

    /// Takes up to `most` bytes from the front.
    pub(crate) fn take(&mut self, most: usize) -> Vec<u8> {
        let taken = self.bytes()[..most.min(self.len())].to_vec();
        self.skip(taken.len());
        taken
    }

    pub(crate) fn clear(&mut self) {
        self.start = self.bytes.len();
    }
}
