//! Rust values that are moved into Tcl, as an object must be.

use crate::{Object, ToValue, Value};

/// What a command can return and a variable can be set to: any [`ToValue`] type, an
/// [`object`](crate::object), or an `Option` or a `Vec` of objects.
///
/// `Kind` only tells these apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be given to Tcl",
    note = "implement `ToValue` for it, convert it with `tcl_runtime::serde::to_value`, or put \
            `#[tcl_runtime::object]` on its `impl` block"
)]
pub trait IntoValue<Kind> {
    /// The Tcl value.
    #[doc(hidden)]
    fn into_value(self) -> Value;
}

/// The kind of what crosses as a copy.
pub struct AsData;

/// The kind of what crosses as a handle.
pub struct AsObject;

#[diagnostic::do_not_recommend]
impl<T: ToValue> IntoValue<AsData> for T {
    #[inline]
    fn into_value(self) -> Value {
        self.to_value()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Object> IntoValue<AsObject> for T {
    fn into_value(self) -> Value {
        self.into()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Object> IntoValue<AsObject> for Option<T> {
    fn into_value(self) -> Value {
        self.map_or(Value::EMPTY, Value::from)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Object> IntoValue<AsObject> for Vec<T> {
    fn into_value(self) -> Value {
        self.into_iter().map(Value::from).collect()
    }
}
