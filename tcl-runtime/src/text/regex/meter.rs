//! Counting the work of a match, so that it can be stopped.

use super::fault::Fault;
use crate::limit::work;
use crate::value::{Outcome, size};

/// The characters read for each step of the budget.
const BATCH: usize = 1024;
/// The work of reading one.
const CHARACTER_WORK: usize = work::STEP / BATCH;
/// The batches that a bounded search may take, plus one for each byte of its text.
const ALLOWANCE: usize = 1 << 15;

/// Takes a step that the limits of a child interpreter see too, and fails if the script must stop.
pub(crate) type Tick<'a> = &'a dyn Fn() -> Outcome<()>;

pub(super) struct Meter<'a> {
    tick: Option<Tick<'a>>,
    /// The characters that may be read before the next look at the budget.
    left: usize,
    /// How many are granted at each look.
    stride: usize,
    /// The characters that have been read since the last whole batch.
    unpaid: usize,
    batches_left: usize,
}

impl<'a> Meter<'a> {
    /// A meter for a pattern of this many atoms. One character may cost a look at each of them.
    #[inline]
    pub(super) fn new(tick: Option<Tick<'a>>, atoms: usize) -> Meter<'a> {
        let stride = if atoms <= 64 { BATCH } else { (64 * BATCH / atoms).max(1) };
        Meter { tick, left: stride, stride, unpaid: 0, batches_left: usize::MAX }
    }

    /// Bounds the coming search of `length` bytes if it might take exponential time.
    #[inline]
    pub(super) fn begin(&mut self, length: usize, may_explode: bool) {
        if may_explode {
            self.batches_left = ALLOWANCE + length;
        }
    }

    /// How many characters may be read before the budget must be asked again.
    #[inline]
    pub(super) fn left(&self) -> usize {
        self.left
    }

    /// Accounts for as much work as reading `characters`.
    #[inline]
    pub(super) fn spend(&mut self, characters: usize) -> Outcome<()> {
        self.spend_then(characters, || Ok(()))
    }

    /// As [`Meter::spend`]. Now and then it also has the caller `report` other work.
    #[inline]
    pub(super) fn spend_then(
        &mut self,
        characters: usize,
        report: impl FnOnce() -> Outcome<()>,
    ) -> Outcome<()> {
        match self.left.checked_sub(characters) {
            Some(left) => {
                self.left = left;
                Ok(())
            }
            None => self.look(characters).and_then(|()| report()),
        }
    }

    #[cold]
    fn look(&mut self, characters: usize) -> Outcome<()> {
        let read = self.unpaid + self.stride - self.left + characters;
        (self.left, self.unpaid) = (self.stride, read % BATCH);
        let left = self.batches_left.checked_sub(read / BATCH);
        self.batches_left = left.ok_or_else(|| Fault::TooManySteps.in_match())?;
        match self.tick {
            Some(tick) => (0..read / BATCH).try_for_each(|_| tick()),
            None => size::spend(read / BATCH * work::STEP),
        }?;
        size::pace(work::STEP)
    }
}

impl Drop for Meter<'_> {
    /// Pays for the rest, since one command may make thousands of short searches.
    #[inline]
    fn drop(&mut self) {
        work::charge((self.unpaid + self.stride - self.left) * CHARACTER_WORK);
    }
}
