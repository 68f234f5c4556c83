//! The script of a trace, which is called with more words after it.

use smallvec::SmallVec;

use crate::exception::Outcome;
use crate::frame::Frame;
use crate::value::Value;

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
    pub(crate) fn call(&self, frame: &Frame, more: impl IntoIterator<Item = Value>) -> Outcome {
        let Some(words) = &self.words else {
            return frame.eval(&format!("{} {}", self.script, Value::from_iter(more)).into());
        };
        let mut call = SmallVec::<[Value; 8]>::new();
        words.iter().cloned().chain(more).for_each(|word| call.push(word));
        frame.eval_words(&call)
    }
}
