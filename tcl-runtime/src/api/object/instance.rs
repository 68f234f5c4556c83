//! An object, as its handles share it.

use std::any::{Any, TypeId};
use std::cell::{Ref, RefCell, RefMut};
use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::panic::{self, AssertUnwindSafe};

use super::{Method, Object};
use crate::limit::memory::Charge;
use crate::value::Held;
use crate::value::exception::abridge;
use crate::{Error, Result, Value};

/// A Rust value of any [`Object`] type. `Display` is the text of its handles.
pub(in crate::api) struct Instance {
    /// Random, so that a script cannot name an object that it was not shown.
    pub(super) id: u64,
    pub(super) type_id: TypeId,
    pub(super) type_name: &'static str,
    pub(super) methods: &'static [Method],
    /// `None` once a method has consumed it.
    object: RefCell<Option<Box<dyn Any>>>,
    _memory: Charge,
}

const ID_DIGITS: usize = 16;

impl Held for Instance {}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}#{:0ID_DIGITS$x}", self.type_name, self.id)
    }
}

/// The name of the type and the id, if the text is written as a handle is.
pub(super) fn parse(text: &str) -> Option<(&str, u64)> {
    let (type_name, digits) = text.split_once('#')?;
    let is_digit = |byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f');
    let is_id = digits.len() == ID_DIGITS && digits.bytes().all(is_digit);
    Some((type_name, u64::from_str_radix(digits, 16).ok().filter(|_| is_id)?))
}

impl Instance {
    pub(super) fn new<T: Object>(object: T) -> Instance {
        Instance {
            id: RandomState::new().hash_one(()),
            type_id: TypeId::of::<T>(),
            type_name: T::NAME,
            methods: T::METHODS,
            object: RefCell::new(Some(Box::new(object))),
            _memory: Charge::new(size_of::<Instance>() + size_of::<T>()),
        }
    }

    #[inline]
    pub(super) fn within(held: &dyn Held) -> Option<&Instance> {
        (held as &dyn Any).downcast_ref()
    }

    /// The instance that a value holds.
    #[inline]
    pub(super) fn of(value: &Value) -> Option<&Instance> {
        Instance::within(&**value.held()?)
    }

    /// The instance that a value holds, which must have been made from a `T`.
    #[inline]
    pub(in crate::api) fn expect<T: Object>(value: &Value) -> Result<&Instance> {
        let instance = Instance::of(value).filter(|it| it.type_id == TypeId::of::<T>());
        instance.ok_or_else(|| unexpected(T::NAME, value))
    }

    #[inline]
    pub(in crate::api) fn borrow<T: Object>(&self) -> Result<Ref<'_, T>> {
        let object = self.object.try_borrow().map_err(|_| self.busy())?;
        Ref::filter_map(object, |object| object.as_ref()?.downcast_ref()).map_err(|_| stale(self))
    }

    #[inline]
    pub(in crate::api) fn borrow_mut<T: Object>(&self) -> Result<RefMut<'_, T>> {
        let object = self.object.try_borrow_mut().map_err(|_| self.busy())?;
        RefMut::filter_map(object, |object| object.as_mut()?.downcast_mut())
            .map_err(|_| stale(self))
    }

    /// Takes the object away from all its handles.
    pub(super) fn take<T: Object>(&self) -> Result<T> {
        let mut object = self.object.try_borrow_mut().map_err(|_| self.busy())?;
        let taken = object.take().and_then(|it| it.downcast().ok());
        taken.map(|it| *it).ok_or_else(|| stale(self))
    }

    #[cold]
    fn busy(&self) -> Error {
        failure("BUSY", format_args!("object \"{self}\" is already in use"))
    }
}

impl Drop for Instance {
    /// A value can be dropped anywhere in the interpreter, and none of those places can fail.
    fn drop(&mut self) {
        let object = self.object.take();
        drop(panic::catch_unwind(AssertUnwindSafe(|| drop(object))));
    }
}

#[cold]
fn unexpected(wanted: &str, value: &Value) -> Error {
    let text = value.text();
    if value.held().is_none() && parse(&text).is_some() {
        return stale(&text);
    }
    failure("TYPE", format_args!("expected {wanted} object but got \"{}\"", abridge(&text, 80)))
}

#[cold]
pub(super) fn stale(name: &dyn fmt::Display) -> Error {
    failure("STALE", format_args!("object \"{name}\" does not exist"))
}

fn failure(kind: &str, message: fmt::Arguments<'_>) -> Error {
    Error::new(message).with_code(["RUST", "OBJECT", kind])
}
