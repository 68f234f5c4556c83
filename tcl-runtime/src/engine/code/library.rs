//! What code knows of the sealed procs that it calls directly.

use std::cell::{Cell, OnceCell};

use super::Code;
use super::native::Native;
use crate::engine::Frame;

/// The constants and names of those procs, each linked when it first needs them. They are copies,
/// so that procs which call each other do not keep each other alive.
#[derive(Default)]
pub(crate) struct Library {
    codes: Box<[OnceCell<Box<Code>>]>,
    /// The epoch and the namespace's view when their names were last found to mean them.
    pub(crate) checked: Cell<(u64, u64)>,
    /// The same when they were last found not to.
    pub(crate) refused: Cell<(u64, u64)>,
}

impl Library {
    pub(super) fn new(size: usize) -> Library {
        Library { codes: (0..size).map(|_| OnceCell::new()).collect(), ..Library::default() }
    }

    #[inline(always)]
    pub(crate) fn has_callees(&self) -> bool {
        !self.codes.is_empty()
    }

    #[inline]
    pub(crate) fn code(&self, number: usize, native: &'static Native, frame: &Frame) -> &Code {
        match self.codes.get(number).and_then(OnceCell::get) {
            Some(code) => code,
            None => self.link(number, native, frame),
        }
    }

    #[cold]
    fn link(&self, number: usize, native: &'static Native, frame: &Frame) -> &Code {
        self.codes[number].get_or_init(|| Box::new(native.link(frame.vm().hooks)))
    }
}
