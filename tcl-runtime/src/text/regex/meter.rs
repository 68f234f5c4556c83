//! Counting the work of a match, so that it can be stopped.

use super::fault::Fault;
use crate::value::Outcome;

/// The characters read for each step of the budget.
const BATCH: usize = 1024;
/// The batches that a bounded search may take, plus one for each byte of its text.
const ALLOWANCE: usize = 1 << 15;

/// Takes a step of the budget, and fails if the script must stop.
pub(crate) type Tick<'a> = &'a dyn Fn() -> Outcome<()>;

pub(super) struct Meter<'a> {
    tick: Option<Tick<'a>>,
    left_in_batch: usize,
    batches_left: usize,
}

impl<'a> Meter<'a> {
    pub(super) fn new(tick: Option<Tick<'a>>) -> Meter<'a> {
        Meter { tick, left_in_batch: BATCH, batches_left: usize::MAX }
    }

    /// Bounds the coming search of `length` bytes if it might take exponential time, or if no
    /// budget could stop it.
    #[inline]
    pub(super) fn begin(&mut self, length: usize, may_explode: bool) {
        if may_explode || self.tick.is_none() {
            self.batches_left = ALLOWANCE + length;
        }
    }

    /// Accounts for as much work as reading `characters`.
    #[inline]
    pub(super) fn spend(&mut self, characters: usize) -> Outcome<()> {
        match self.left_in_batch.checked_sub(characters) {
            Some(left) => {
                self.left_in_batch = left;
                Ok(())
            }
            None => self.next_batch(characters),
        }
    }

    #[cold]
    fn next_batch(&mut self, characters: usize) -> Outcome<()> {
        self.left_in_batch = BATCH;
        let left = self.batches_left.checked_sub(characters.div_ceil(BATCH));
        self.batches_left = left.ok_or_else(|| Fault::TooManySteps.in_match())?;
        self.tick.map_or(Ok(()), |tick| tick())
    }
}
