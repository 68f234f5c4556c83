//! The script of a trace, which is called with more words after it.

use std::cell::RefCell;

use crate::engine::Frame;
use crate::engine::command::with_words;
use crate::engine::frame::Running;
use crate::value::{Outcome, Value};

/// A script whose last command is still open.
pub(crate) struct Prefix {
    pub(crate) script: Value,
    /// The words of a script that is just a list, which then need not be parsed at each call.
    words: Option<Box<[Value]>>,
    /// Otherwise the whole script that it last became, which keeps its code.
    latest: RefCell<Value>,
}

impl Prefix {
    pub(crate) fn new(script: Value) -> Prefix {
        let is_canonical = |words: &&[Value]| Value::from(words.to_vec()) == script;
        let words = script.list().ok().filter(is_canonical).map(Box::from);
        Prefix { script, words, latest: RefCell::default() }
    }

    /// Runs the script with `more` as further words, as one step and one level of nesting deeper.
    #[inline]
    pub(crate) fn call(&self, frame: &Frame, more: &[Value]) -> Outcome {
        match &self.words {
            Some(words) => with_words(&[words, more], |call| {
                frame.view(frame, Running::Words(&self.script)).eval_words(call)
            }),
            None => frame.vm().nested(|| frame.eval(&self.complete(more)?)),
        }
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
