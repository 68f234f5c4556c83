//! The first words of a call, as an ensemble, an alias or a trace keeps them.

use std::cell::Cell;
use std::rc::Rc;

use super::{CallSite, Command};
use crate::engine::Frame;
use crate::engine::frame::Tailcall;
use crate::engine::namespace::Namespace;
use crate::value::{Outcome, Value};

/// Room for a call of more words than this is not kept.
const MOST_KEPT: usize = 32;

/// A command's name and its first arguments.
pub(crate) struct Stem {
    words: Box<[Value]>,
    pub(super) site: CallSite,
    /// A copy of the words with room for more, unless a call is using it.
    spare: Cell<Vec<Value>>,
}

impl Stem {
    /// There must be at least one word.
    pub(crate) fn new(words: impl Into<Box<[Value]>>) -> Stem {
        Stem { words: words.into(), site: CallSite::default(), spare: Cell::default() }
    }

    #[inline]
    pub(crate) fn words(&self) -> &[Value] {
        &self.words
    }

    /// The command that its name means from a namespace.
    #[inline(always)]
    pub(crate) fn target(&self, frame: &Frame, from: &Rc<Namespace>) -> Option<Rc<Command>> {
        self.site.resolve_for_call(frame.vm(), from, &self.words[0])
    }

    /// Makes the call, if it is of a proc that is ready and nothing is in the way.
    #[inline(always)]
    pub(crate) fn call_ready(
        &self,
        frame: &Frame,
        from: &Namespace,
        more: &[Value],
    ) -> Option<Outcome> {
        let ready = self.site.ready(frame.vm(), from)?;
        Some(self.with_words(
            more,
            #[inline(always)]
            |call| frame.vm().outcome(ready.call(frame, call)),
        ))
    }

    /// Gives `work` its words with `more` after them.
    #[inline(always)]
    pub(crate) fn with_words<T>(&self, more: &[Value], work: impl FnOnce(&[Value]) -> T) -> T {
        let mut call = self.spare.take();
        if call.is_empty() {
            call = self.copy(more.len());
        }
        more.iter().for_each(|word| call.push(word.clone()));
        let result = work(&call);
        call.truncate(self.words.len());
        if call.capacity() <= MOST_KEPT {
            self.spare.set(call);
        }
        result
    }

    #[inline(never)]
    fn copy(&self, room: usize) -> Vec<Value> {
        let mut call = Vec::with_capacity(self.words.len() + room);
        call.extend_from_slice(&self.words);
        call
    }

    /// Calls `target`, which is what it means `from` a namespace, as [`Command::relay`] does.
    #[inline(always)]
    pub(crate) fn relay(
        &self,
        frame: &Frame,
        (from, target): (&Rc<Namespace>, Option<&Rc<Command>>),
        more: &[Value],
        next: Option<&mut Option<Tailcall>>,
    ) -> Outcome {
        self.with_words(more, |call| match target {
            Some(target) => target.relay(frame, call, next),
            None => frame.invoke_unknown(from, call),
        })
    }
}
