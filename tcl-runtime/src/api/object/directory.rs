//! Finding an object from the text of its handle.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use foldhash::HashMap;

use super::instance::{self, Instance};
use crate::value::{Held, Value};

/// The objects that the host has given to an interpreter, by their ids. It keeps none alive.
#[derive(Default)]
pub(crate) struct Directory(RefCell<HashMap<u64, Weak<dyn Held>>>);

impl Directory {
    /// Notes the objects in a value that the interpreter is about to be given.
    #[inline]
    pub(in crate::api) fn admit(&self, value: &Value) {
        value.find_held(&mut |held| self.add(held));
    }

    /// Whether the interpreter has never been given an object.
    pub(super) fn is_unused(&self) -> bool {
        self.0.borrow().capacity() == 0
    }

    fn add(&self, held: &Rc<dyn Held>) {
        let Some(instance) = Instance::within(&**held) else { return };
        let mut objects = self.0.borrow_mut();
        if objects.len() == objects.capacity() {
            objects.retain(|_, object| object.strong_count() > 0);
            // As much room again, so that sweeping takes constant time for each object.
            let alive = objects.len();
            objects.reserve(alive.max(16));
        }
        objects.entry(instance.id).or_insert_with(|| Rc::downgrade(held));
    }

    /// The value that holds the object which `word` names. That is `word` itself, unless it is only
    /// the text of a handle; then it is put in `found`.
    #[inline]
    pub(in crate::api) fn resolve<'w>(
        &self,
        word: &'w Value,
        found: &'w mut Option<Value>,
    ) -> &'w Value {
        if word.held().is_some() {
            return word;
        }
        *found = self.find(word);
        found.as_ref().unwrap_or(word)
    }

    #[cold]
    fn find(&self, word: &Value) -> Option<Value> {
        let text = word.try_text().ok()?;
        let (type_name, id) = instance::parse(&text)?;
        let held = self.0.borrow().get(&id)?.upgrade()?;
        (Instance::within(&*held)?.type_name == type_name).then(|| Value::holding(held))
    }
}
