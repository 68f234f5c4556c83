//! What other modules derive from a value's string, such as a script's code or a compiled pattern.
//!
//! The value's object keeps it, and finds it again by its type. An inline value has no object and
//! keeps nothing: its few bytes are simply read again.

use std::any::Any;
use std::rc::Rc;

use super::{Form, Value};
use crate::value::Outcome;

impl Value {
    /// What an earlier [`Value::cached`] left.
    #[inline]
    pub(crate) fn peek_cached<T: 'static>(&self) -> Option<&T> {
        self.object()?.find(|form| match form {
            Form::Cached(any) => any.downcast_ref(),
            _ => None,
        })
    }

    /// The `T` that `make` derives from this value's string. It is made once, if there is an object
    /// to keep it.
    pub(crate) fn cached<T: 'static>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        self.recall(|_| true).unwrap_or_else(|| self.remember(Rc::new(make())))
    }

    /// Like [`Value::cached`], for a `T` that the string may not describe.
    pub(crate) fn try_cached<T: 'static>(
        &self,
        make: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<Rc<T>> {
        self.recall(|_| true).map_or_else(|| Ok(self.remember(Rc::new(make()?))), Ok)
    }

    /// The first `T` that has been remembered and `fits`.
    #[inline]
    pub(crate) fn recall<T: 'static>(&self, fits: impl Fn(&T) -> bool) -> Option<Rc<T>> {
        self.object()?.find(|form| match form {
            Form::Cached(any) if any.downcast_ref().is_some_and(&fits) => {
                Rc::clone(any).downcast().ok()
            }
            _ => None,
        })
    }

    /// Keeps `made` for [`Value::recall`], if there is an object to keep it.
    pub(crate) fn remember<T: 'static>(&self, made: Rc<T>) -> Rc<T> {
        self.object().map(|object| object.add(Form::Cached(Rc::clone(&made) as Rc<dyn Any>)));
        made
    }
}
