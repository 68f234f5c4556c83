//! The script of a trace, which is called with more words after it.

use std::cell::RefCell;

use crate::engine::Frame;
use crate::engine::command::Stem;
use crate::engine::frame::Running;
use crate::value::{Outcome, Value};

/// A script whose last command is still open.
pub(crate) struct Prefix {
    pub(crate) script: Value,
    /// The words of a script that is just a list, which then need not be parsed at each call.
    stem: Option<Stem>,
    /// Otherwise the whole script that it last became, which keeps its code.
    latest: RefCell<Value>,
}

impl Prefix {
    pub(crate) fn new(script: Value) -> Prefix {
        let is_canonical =
            |words: &&[Value]| !words.is_empty() && Value::from_slice(words) == script;
        let stem = script.list().ok().filter(is_canonical).map(Stem::new);
        Prefix { script, stem, latest: RefCell::default() }
    }

    /// Runs the script with `more` as further words, as one step and one level of nesting deeper.
    #[inline]
    pub(crate) fn call(&self, frame: &Frame, more: &[Value]) -> Outcome {
        let Some(stem) = &self.stem else {
            return frame.vm().nested(|| frame.eval(&self.complete(more)?));
        };
        let inner = frame.view(frame, Running::Words(&self.script));
        stem.with_words(more, |call| {
            let outcome = frame.vm().outcome(stem.site.call(&inner, frame.namespace(), call));
            outcome.map_err(|error| frame.log_words(error, call))
        })
    }

    fn complete(&self, more: &[Value]) -> Outcome {
        let mut whole = self.script.clone();
        whole.append_str(" ")?;
        whole.append(&Value::from_slice(more))?;
        let mut latest = self.latest.borrow_mut();
        if *latest != whole {
            *latest = whole;
        }
        Ok(latest.clone())
    }
}
