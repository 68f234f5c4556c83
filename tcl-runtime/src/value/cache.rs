//! What other modules derive from a value's string, such as a script's code or a compiled pattern.
//!
//! The value's object keeps it, and finds it again by its type. A short text or an ASCII character has
//! no object, so the thread keeps one for each of the latest that have needed it.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::{Form, Object, Repr, Value};
use crate::value::Outcome;

const MOST_KEEPERS: usize = 1024;

thread_local! {
    static KEEPERS: RefCell<HashMap<u64, Rc<Object>>> = RefCell::default();
}

impl Value {
    /// What an earlier [`Value::cached`] left in this value's own object.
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
        self.recall().unwrap_or_else(|| self.remember(make()))
    }

    /// Like [`Value::cached`], for a `T` that the string may not describe.
    pub(crate) fn try_cached<T: 'static>(
        &self,
        make: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<Rc<T>> {
        self.recall().map_or_else(|| Ok(self.remember(make()?)), Ok)
    }

    #[inline]
    fn recall<T: 'static>(&self) -> Option<Rc<T>> {
        let find = |object: &Object| {
            object.find(|form| match form {
                Form::Cached(any) => Rc::clone(any).downcast().ok(),
                _ => None,
            })
        };
        match &self.0 {
            Repr::Object(object) => find(object),
            _ => find(&*keeper(self)?),
        }
    }

    fn remember<T: 'static>(&self, made: T) -> Rc<T> {
        let made = Rc::new(made);
        self.keep(made.clone());
        made
    }

    fn keep(&self, made: Rc<dyn Any>) {
        if let Some(object) = keeper(self).as_deref().or(self.object()) {
            object.add(Form::Cached(made));
        }
    }
}

/// Drops the objects that stand in for inline texts'.
pub(super) fn clear() {
    drop(KEEPERS.try_with(RefCell::take));
}

/// The object that stands in for an inline text's. There is none while the thread is ending.
fn keeper(value: &Value) -> Option<Rc<Object>> {
    let text = match value.0 {
        Repr::Short(short) => short.bits(),
        Repr::Char(code @ ..128) => code,
        _ => return None,
    };
    let find = |keepers: &RefCell<HashMap<u64, Rc<Object>>>| {
        let mut keepers = keepers.borrow_mut();
        if keepers.len() > MOST_KEEPERS {
            keepers.clear();
        }
        Rc::clone(keepers.entry(text).or_default())
    };
    KEEPERS.try_with(find).ok()
}
