//! The shared part of a value: its text, and the forms that it has been read in.
//!
//! Forms accumulate. None is replaced while the object is shared, so a reader gets a plain borrow,
//! and a value used as both a list and a dictionary is converted only once. An object without text
//! has a first form that can produce it.

use std::any::Any;
use std::cell::{Cell, OnceCell};
use std::fmt::Display;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use compact_str::CompactString;
use num_bigint::BigInt;
use tcl_syntax::index::Index;
use tcl_syntax::stack;

use super::chars::Positions;
use super::{Dict, Held, Repr, Value, spare};
use crate::limit::memory::Charge;

#[derive(Default)]
pub(crate) struct Object {
    pub(super) text: OnceCell<CompactString>,
    pub(super) form: OnceCell<Form>,
    pub(super) more: OnceCell<Box<Link>>,
}

pub(super) struct Link {
    form: Form,
    next: OnceCell<Box<Link>>,
}

/// One reading of a value. Large payloads are boxed so that a form is no bigger than a `Vec`.
pub(super) enum Form {
    /// The elements that the value was built from, so its text is the canonical one.
    List(Vec<Value>),
    /// The elements that the value's text or dictionary turned out to have.
    Elements(Box<[Value]>),
    /// If no form holds the elements, they are exactly these entries: no key was repeated.
    Dict(Box<Dict>),
    Int(i64),
    Double(f64),
    Big(Box<BigInt>),
    Index(Index),
    /// The characters, all of which are below 256.
    #[expect(clippy::box_collection, reason = "a second `Vec` would make every object bigger")]
    Bytes(Box<Vec<u8>>),
    /// The low byte of each character.
    #[expect(clippy::box_collection, reason = "a second `Vec` would make every object bigger")]
    LowBytes(Box<Vec<u8>>),
    /// Each character is one byte of the text.
    Ascii,
    Positions(Box<Positions>),
    /// What will write the text.
    Lazy(Rc<dyn Display>),
    /// A script, a regular expression or the like, found by its type.
    Cached(Rc<dyn Any>),
    /// Something of the host's, which the text names.
    Held(Rc<dyn Held>),
    /// What the object counts for under a memory limit. It is never the first form.
    Charge(Cell<Charge>),
}

impl Object {
    #[inline]
    pub(super) fn with_form(form: Form) -> Object {
        Object { text: OnceCell::new(), form: form.into(), more: OnceCell::new() }
    }

    /// Whether the first form is all there is, so that changing it leaves nothing stale.
    #[inline]
    pub(super) fn is_only_a_form(&self) -> bool {
        self.text.get().is_none() && self.more.get().is_none()
    }

    /// The first thing that `pick` finds among the forms.
    #[inline]
    pub(super) fn find<'a, T>(&'a self, pick: impl Fn(&'a Form) -> Option<T>) -> Option<T> {
        let (mut form, mut next) = (self.form.get()?, &self.more);
        loop {
            if let Some(found) = pick(form) {
                return Some(found);
            }
            let link = next.get()?;
            (form, next) = (&link.form, &link.next);
        }
    }

    /// Remembers another form.
    pub(super) fn add(&self, form: Form) -> &Form {
        let added = match self.form.get() {
            None => self.form.get_or_init(|| form),
            Some(_) => self.link(form),
        };
        self.weigh();
        added
    }

    /// The forms after the first.
    pub(super) fn later_forms(&self) -> impl Iterator<Item = &Form> {
        std::iter::successors(self.more.get(), |link| link.next.get()).map(|link| &link.form)
    }

    /// Puts a form after all the others.
    pub(super) fn link(&self, form: Form) -> &Form {
        let mut next = &self.more;
        while let Some(link) = next.get() {
            next = &link.next;
        }
        &next.get_or_init(|| Box::new(Link { form, next: OnceCell::new() })).form
    }

    /// Takes all the forms away.
    pub(super) fn take_forms(&mut self) -> impl Iterator<Item = Form> + use<> {
        let mut next = self.more.take();
        self.form.take().into_iter().chain(std::iter::from_fn(move || {
            let link = next.take()?;
            next = link.next.into_inner();
            Some(link.form)
        }))
    }

    /// Frees what this object holds without recursion, however deeply it is nested.
    #[cold]
    #[inline(never)]
    fn dismantle(&mut self) {
        let mut pending: Vec<Form> = self.take_forms().collect();
        while let Some(form) = pending.pop() {
            let mut release = |mut value: Value| {
                pending.extend(value.unshared().into_iter().flat_map(Object::take_forms));
            };
            match form {
                Form::List(elements) => elements.into_iter().for_each(release),
                Form::Elements(elements) => elements.into_iter().for_each(release),
                Form::Dict(dict) => dict.into_entries().for_each(|(key, value)| {
                    release(key);
                    release(value);
                }),
                Form::Lazy(_) | Form::Held(_) | Form::Cached(_) => stack::guard(|| drop(form)),
                _ => {}
            }
        }
    }
}

impl Drop for Object {
    #[inline]
    fn drop(&mut self) {
        if self.form.get().is_some() && stack::must_not_recurse() {
            self.dismantle();
        }
    }
}

impl Value {
    /// A value with an object, whatever its text.
    #[inline(always)]
    pub(super) fn from_text(text: CompactString) -> Value {
        Value(Repr::Object(ManuallyDrop::new(spare::object(|it| _ = it.text.set(text)))))
    }

    #[inline(always)]
    pub(super) fn from_form(form: Form) -> Value {
        Value(Repr::Object(ManuallyDrop::new(spare::object(|it| _ = it.form.set(form)))))
    }

    /// The first form, if it may be changed in place as it stands.
    #[inline]
    pub(super) fn sole_form(&mut self) -> Option<&mut Form> {
        self.unshared().filter(|object| object.is_only_a_form())?.form.get_mut()
    }

    /// As [`Value::sole_form`], also under a memory limit. Whoever makes it grow must weigh it.
    pub(super) fn counted_form(&mut self) -> Option<&mut Form> {
        self.unshared().filter(|object| object.is_only_a_counted_form())?.form.get_mut()
    }
}
