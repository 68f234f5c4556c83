//! The script of a trace, which is called with more words after it.

use crate::engine::Frame;
use crate::engine::command::with_words;
use crate::value::{Outcome, Value};

/// A script whose last command is still open.
pub(crate) struct Prefix {
    pub(crate) script: Value,
    /// The words of a script that is just a list, which then need not be parsed at each call.
    words: Option<Box<[Value]>>,
}

impl Prefix {
    pub(crate) fn new(script: Value) -> Prefix {
        let is_canonical = |words: &&[Value]| Value::from(words.to_vec()) == script;
        let words = script.list().ok().filter(is_canonical).map(Box::from);
        Prefix { script, words }
    }

    /// Runs the script with `more` as further words.
    #[inline]
    pub(crate) fn call(&self, frame: &Frame, more: &[Value]) -> Outcome {
        let Some(words) = &self.words else {
            return frame
                .eval(&format!("{} {}", self.script, Value::from_list(more.to_vec())).into());
        };
        with_words(&[words, more], |call| frame.eval_words(call))
    }
}
