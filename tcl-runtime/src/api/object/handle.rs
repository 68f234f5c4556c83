//! The host's share of an object.

use std::cell::{Ref, RefMut};
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use super::{Instance, Object};
use crate::{FromValue, Result, ToValue, Value};

/// An [`object`](crate::object) that Rust and scripts share. A clone is the same object.
///
/// It goes wherever a value does: in a call's arguments, a list or a `#![with]`.
///
/// ```
/// use tcl_runtime::{Handle, Interp};
///
/// struct Log(Vec<String>);
///
/// #[tcl_runtime::object]
/// impl Log {
///     pub fn add(&mut self, line: String) {
///         self.0.push(line);
///     }
/// }
///
/// let log = Handle::new(Log(Vec::new()));
/// Interp::new().call("apply", ("log { $log add started }", &log))?;
/// assert_eq!(log.borrow()?.0, ["started"]);
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
pub struct Handle<T> {
    value: Value,
    object: PhantomData<T>,
}

impl<T: Object> Handle<T> {
    /// Makes an object one that can be shared.
    pub fn new(object: T) -> Handle<T> {
        Handle { value: object.into(), object: PhantomData }
    }

    /// The object. It fails if that is being changed, or a method has consumed it.
    pub fn borrow(&self) -> Result<Ref<'_, T>> {
        Instance::expect::<T>(&self.value)?.borrow()
    }

    /// The object, to change. It fails if that is borrowed, or a method has consumed it.
    pub fn borrow_mut(&self) -> Result<RefMut<'_, T>> {
        Instance::expect::<T>(&self.value)?.borrow_mut()
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Handle<T> {
        Handle { value: self.value.clone(), object: PhantomData }
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Handle").field(&self.value).finish()
    }
}

impl<T> ToValue for Handle<T> {
    fn to_value(&self) -> Value {
        self.value.clone()
    }
}

impl<T: Object> FromValue for Handle<T> {
    const NAME: &'static str = T::NAME;
    const IS_HANDLE: bool = true;

    fn from_value(value: &Value) -> Result<Handle<T>> {
        Instance::expect::<T>(value).map(|_| Handle { value: value.clone(), object: PhantomData })
    }
}

impl<T> From<Handle<T>> for Value {
    fn from(handle: Handle<T>) -> Value {
        handle.value
    }
}

impl<T: Object> From<T> for Value {
    fn from(object: T) -> Value {
        Value::holding(Rc::new(Instance::new(object)))
    }
}
