//! The Rust error behind a Tcl error.
//!
//! `catch` takes an exception apart, so the message and the code each carry the cause as well. It
//! survives a rethrow that passes on either.

use std::rc::Rc;
use std::sync::Arc;

use super::Exception;
use crate::value::Value;

/// A Rust error.
#[derive(Clone, Debug)]
pub(crate) struct Cause(pub(crate) Arc<dyn std::error::Error + Send + Sync>);

impl Cause {
    /// A value with the same text that also holds the cause.
    pub(crate) fn carried_by(&self, text: Value) -> Value {
        if text.peek_cached::<Cause>().is_some_and(|held| Arc::ptr_eq(&held.0, &self.0)) {
            return text;
        }
        let value = Value::lazy(Rc::new(text));
        value.cached(|| self.clone());
        value
    }
}

impl Exception {
    pub(crate) fn with_cause(mut self, cause: Cause) -> Exception {
        self.0.value = cause.carried_by(std::mem::take(&mut self.0.value));
        self.0.cause = Some(cause);
        self
    }

    /// The Rust error that it was made from, or that its code or message came from.
    pub(crate) fn cause(&self) -> Option<Cause> {
        let mut carriers = self.0.code.iter().chain([&self.0.value]);
        self.0.cause.as_ref().or_else(|| carriers.find_map(Value::peek_cached)).cloned()
    }
}
