//! Putting the words of a call together without allocating.

use arrayvec::ArrayVec;

use crate::value::Value;

/// Gives `work` the words of all the `parts`, in order.
#[inline(always)]
pub(crate) fn with_words<T>(parts: &[&[Value]], work: impl FnOnce(&[Value]) -> T) -> T {
    let mut few = ArrayVec::<Value, 8>::new();
    let many;
    work(if parts.iter().map(|part| part.len()).sum::<usize>() > few.capacity() {
        many = parts.concat();
        &many
    } else {
        for part in parts {
            part.iter().for_each(|word| few.push(word.clone()));
        }
        &few
    })
}
