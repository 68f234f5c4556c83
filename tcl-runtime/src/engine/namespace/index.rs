//! Finding a namespace again without walking its path.
//!
//! Namespaces are never renamed. So a path that has led to one goes on doing so for as long as that
//! namespace can be reached at all, and nothing here is ever invalidated.

use std::cell::{Cell, OnceCell, RefCell};
use std::hash::BuildHasher;
use std::rc::{Rc, Weak};

use foldhash::fast::FixedState;

use super::Namespace;
use crate::engine::Vm;
use crate::value::Value;

const PLACES: usize = 512;

/// The namespaces that paths from the top have lately led to, each at the hash of its path.
#[derive(Default)]
pub(crate) struct Index(OnceCell<Box<[RefCell<Weak<Namespace>>]>>);

/// The namespace that a value last named, and the one that its path started from.
#[derive(Default)]
struct Remembered {
    from: Cell<u64>,
    found: RefCell<Weak<Namespace>>,
}

/// What stands for the start of a path that begins with `::`.
const ANYWHERE: u64 = 0;

impl Vm {
    /// Whether a path from this interpreter's global namespace leads to it.
    #[inline]
    pub(crate) fn reaches(&self, namespace: &Namespace) -> bool {
        namespace.root.get() == self.global().id
    }

    /// As [`Vm::namespace_from`]. The value remembers the answer.
    #[inline]
    pub(crate) fn namespace_named(
        &self,
        from: &Rc<Namespace>,
        path: &Value,
    ) -> Option<Rc<Namespace>> {
        if let Some(known) = path.peek_cached::<Remembered>()
            && [ANYWHERE, from.id].contains(&known.from.get())
            && let Some(found) = known.found.borrow().upgrade()
            && self.reaches(&found)
        {
            return Some(found);
        }
        self.find_and_remember(from, path)
    }

    #[inline(never)]
    fn find_and_remember(&self, from: &Rc<Namespace>, path: &Value) -> Option<Rc<Namespace>> {
        let text = path.text();
        let found = self.namespace_from(from, &text)?;
        // A short text has nowhere to keep it.
        if path.existing_text().is_some() {
            let known = path.cached(Remembered::default);
            known.from.set(if text.starts_with("::") { ANYWHERE } else { from.id });
            known.found.replace(Rc::downgrade(&found));
        }
        Some(found)
    }

    /// The namespace at a path from the top, which has no colon at either end.
    #[inline]
    pub(super) fn indexed(&self, path: &str) -> Option<Rc<Namespace>> {
        let places = &self.commands.namespaces.0;
        let places = places.get_or_init(|| (0..PLACES).map(|_| RefCell::default()).collect());
        let place = &places[FixedState::default().hash_one(path) as usize % PLACES];
        let is_there = |known: &Rc<Namespace>| {
            let name = known.name.get().and_then(Value::existing_text);
            self.reaches(known) && name.and_then(|name| name.get(2..)) == Some(path)
        };
        let known = place.borrow().upgrade().filter(is_there);
        known.or_else(|| {
            let found = self.walk(self.global(), path)?;
            found.name();
            place.replace(Rc::downgrade(&found));
            Some(found)
        })
    }
}
