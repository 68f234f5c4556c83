//! Tcl values as Rust values.
//!
//! Tcl's own commands let a number wrap and cut a character to a byte. Nothing here does.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt::Display;
use std::hash::{BuildHasher, Hash};

use num_bigint::BigInt;

use crate::engine::frame::bad_level;
use crate::value::{Exception, Numeric, Text, error};
use crate::{Error, Level, Result, Value};

/// A type that can be taken from Tcl: the reverse of [`ToValue`](crate::ToValue).
///
/// A value that is out of the type's range is an error. A `bool` is any of Tcl's booleans, a tuple
/// or an array needs a list of just its length, and an `Option` is `None` for the empty string.
///
/// ```
/// use tcl_runtime::{FromValue, Result, Value};
///
/// #[derive(Debug, PartialEq)]
/// struct Point(f64, f64);
///
/// impl FromValue for Point {
///     const NAME: &'static str = "point";
///
///     fn from_value(value: &Value) -> Result<Point> {
///         value.get().map(|(x, y)| Point(x, y))
///     }
/// }
///
/// assert_eq!(Value::from("1 2.5").get::<Point>()?, Point(1.0, 2.5));
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be taken from Tcl",
    note = "implement `FromValue` for it, or use `tcl_runtime::serde::from_value`"
)]
pub trait FromValue: Sized {
    /// What a `wrong # args` message calls a parameter of this type.
    const NAME: &'static str = "value";

    /// Converts a value.
    fn from_value(value: &Value) -> Result<Self>;

    /// Whether a parameter of this type may be left out.
    #[doc(hidden)]
    const IS_OPTIONAL: bool = false;

    /// Whether it is taken from the handle of an object.
    #[doc(hidden)]
    const IS_HANDLE: bool = false;

    /// Converts the argument of a command, which may have been left out.
    #[doc(hidden)]
    fn from_argument(argument: Option<&Value>) -> Result<Self> {
        Self::from_value(argument.unwrap_or(&Value::EMPTY))
    }

    /// Lets bytes come from a byte string where any other type comes from a list.
    #[doc(hidden)]
    fn vec_from_value(value: &Value) -> Result<Vec<Self>> {
        list(measure(value)?)?.iter().map(Self::from_value).collect()
    }
}

impl Value {
    /// Converts to a Rust type.
    ///
    /// ```
    /// use tcl_runtime::Value;
    ///
    /// let value = Value::from("{Ann 31} {Bo 0x100}");
    /// assert_eq!(value.get::<Vec<(String, u32)>>()?[1], ("Bo".to_owned(), 256));
    ///
    /// let error = value.get::<Vec<(String, u8)>>().unwrap_err();
    /// assert_eq!(error.to_string(), "expected integer from 0 to 255 but got \"0x100\"");
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    #[inline]
    pub fn get<T: FromValue>(&self) -> Result<T> {
        T::from_value(self)
    }
}

impl FromValue for Value {
    fn from_value(value: &Value) -> Result<Value> {
        Ok(value.clone())
    }
}

/// Accepts any value, for a result that is not wanted.
impl FromValue for () {
    fn from_value(_: &Value) -> Result<()> {
        Ok(())
    }
}

impl FromValue for String {
    const NAME: &'static str = "string";

    fn from_value(value: &Value) -> Result<String> {
        Ok(String::from(&*text(value)?))
    }
}

impl FromValue for char {
    const NAME: &'static str = "character";

    fn from_value(value: &Value) -> Result<char> {
        text(value)?.parse().map_err(|_| unexpected("one character", value, "CHARACTER"))
    }
}

impl FromValue for bool {
    const NAME: &'static str = "boolean";

    fn from_value(value: &Value) -> Result<bool> {
        value.boolean().map_err(Error::from_exception)
    }
}

impl FromValue for f64 {
    const NAME: &'static str = "number";

    fn from_value(value: &Value) -> Result<f64> {
        let double = value.double().map_err(Error::from_exception)?;
        if double.is_infinite() && matches!(value.number(), Some(Numeric::Big(_))) {
            return Err(float_overflow());
        }
        Ok(double)
    }
}

impl FromValue for f32 {
    const NAME: &'static str = f64::NAME;

    fn from_value(value: &Value) -> Result<f32> {
        let double: f64 = value.get()?;
        let float = double as f32;
        if float.is_finite() == double.is_finite() { Ok(float) } else { Err(float_overflow()) }
    }
}

#[inline(never)]
fn integer<T>(value: &Value, least: T, most: T) -> Result<T>
where
    T: TryFrom<i64> + for<'b> TryFrom<&'b BigInt> + Display,
{
    let fitted = match value.number() {
        Some(Numeric::Int(int)) => T::try_from(int).ok(),
        Some(Numeric::Big(big)) => T::try_from(big).ok(),
        _ => return Err(unexpected("integer", value, "NUMBER")),
    };
    fitted.ok_or_else(|| out_of_range(least, most, value))
}

macro_rules! integers {
    ($($type:ty $({ $($more:tt)* })?),*) => {$(
        impl FromValue for $type {
            const NAME: &'static str = "integer";

            #[inline]
            fn from_value(value: &Value) -> Result<$type> {
                let small = value.small_int().and_then(|int| int.try_into().ok());
                small.map_or_else(|| integer(value, <$type>::MIN, <$type>::MAX), Ok)
            }

            $($($more)*)?
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u16, u32, u64, u128, usize, u8 {
    fn vec_from_value(value: &Value) -> Result<Vec<u8>> {
        let bytes: Result<_, _> = text(value)?.chars().map(u8::try_from).collect();
        bytes.map_err(|_| unexpected("byte sequence", value, "BYTES"))
    }
});

impl FromValue for Level {
    const NAME: &'static str = "level";

    fn from_value(value: &Value) -> Result<Level> {
        Level::parse(&text(value)?).ok_or_else(|| Error::from_exception(bad_level(value)))
    }
}

impl<T: FromValue> FromValue for Option<T> {
    const NAME: &'static str = T::NAME;
    const IS_OPTIONAL: bool = true;
    const IS_HANDLE: bool = T::IS_HANDLE;

    fn from_value(value: &Value) -> Result<Option<T>> {
        if value.is_empty() { Ok(None) } else { value.get().map(Some) }
    }

    fn from_argument(argument: Option<&Value>) -> Result<Option<T>> {
        argument.map(T::from_value).transpose()
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    const NAME: &'static str = "list";

    fn from_value(value: &Value) -> Result<Vec<T>> {
        T::vec_from_value(value)
    }
}

impl<T: FromValue, const N: usize> FromValue for [T; N] {
    const NAME: &'static str = "list";

    fn from_value(value: &Value) -> Result<[T; N]> {
        T::vec_from_value(value)?.try_into().map_err(|_| wrong_length(N, value))
    }
}

impl<T: FromValue + Eq + Hash, S: BuildHasher + Default> FromValue for HashSet<T, S> {
    const NAME: &'static str = "list";

    fn from_value(value: &Value) -> Result<Self> {
        list(measure(value)?)?.iter().map(T::from_value).collect()
    }
}

impl<T: FromValue + Ord> FromValue for BTreeSet<T> {
    const NAME: &'static str = "list";

    fn from_value(value: &Value) -> Result<Self> {
        list(measure(value)?)?.iter().map(T::from_value).collect()
    }
}

impl<K, V, S> FromValue for HashMap<K, V, S>
where
    K: FromValue + Eq + Hash,
    V: FromValue,
    S: BuildHasher + Default,
{
    const NAME: &'static str = "dictionary";

    fn from_value(value: &Value) -> Result<Self> {
        entries(value)
    }
}

impl<K: FromValue + Ord, V: FromValue> FromValue for BTreeMap<K, V> {
    const NAME: &'static str = "dictionary";

    fn from_value(value: &Value) -> Result<Self> {
        entries(value)
    }
}

macro_rules! tuple {
    ($($type:ident $item:ident)*) => {
        impl<$($type: FromValue),*> FromValue for ($($type,)*) {
            const NAME: &'static str = "list";

            fn from_value(value: &Value) -> Result<Self> {
                match list(value)? {
                    [$($item),*] => Ok(($($item.get()?,)*)),
                    _ => Err(wrong_length([$(stringify!($item)),*].len(), value)),
                }
            }
        }
    };
}

super::for_each_tuple!(tuple);

pub(super) fn text(value: &Value) -> Result<Text<'_>> {
    value.try_text().map_err(Error::from_exception)
}

pub(super) fn list(value: &Value) -> Result<&[Value]> {
    value.list().map_err(Error::from_exception)
}

/// Fails if a list's elements, which may share one text, would pass the size limit once copied.
pub(super) fn measure(value: &Value) -> Result<&Value> {
    value.clone().leaving().map(|_| value).map_err(Error::from_exception)
}

fn entries<K: FromValue, V: FromValue, M: FromIterator<(K, V)>>(value: &Value) -> Result<M> {
    let dict = measure(value)?.dict().map_err(Error::from_exception)?;
    dict.iter().map(|(key, value)| Ok((key.get()?, value.get()?))).collect()
}

fn expected(what: impl Display, value: &Value) -> Exception {
    let text = value.text();
    error!("expected {what} but got \"{}\"", &text[..text.floor_char_boundary(50)])
}

pub(super) fn unexpected(what: impl Display, value: &Value, kind: &str) -> Error {
    Error::from_exception(expected(what, value).with_code(["TCL", "VALUE", kind]))
}

pub(super) fn wrong_length(length: usize, value: &Value) -> Error {
    unexpected(format_args!("list of length {length}"), value, "LENGTH")
}

fn out_of_range(least: impl Display, most: impl Display, value: &Value) -> Error {
    let error = expected(format_args!("integer from {least} to {most}"), value);
    let code = ["ARITH", "IOVERFLOW", "integer value too large to represent"];
    Error::from_exception(error.with_code(code))
}

fn float_overflow() -> Error {
    const MESSAGE: &str = "floating-point value too large to represent";
    Error::new(MESSAGE).with_code(["ARITH", "OVERFLOW", MESSAGE])
}
