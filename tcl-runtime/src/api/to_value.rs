//! Rust values as Tcl values.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use num_bigint::BigInt;

use crate::value::Dict;
use crate::{Level, Value};

/// A type that can be given to Tcl.
///
/// | Rust | Tcl |
/// | --- | --- |
/// | integers, floats | a number |
/// | `bool` | `1` or `0` |
/// | `str`, `String`, `char` | the same text |
/// | `[u8]`, `Vec<u8>` | a byte string, as `binary` takes |
/// | other slices, arrays, `Vec`s, sets and tuples | a list |
/// | `HashMap`, `BTreeMap` | a dict |
/// | `None`, `()` | the empty string |
///
/// ```
/// use tcl_runtime::{ToValue, Value};
///
/// struct Point(f64, f64);
///
/// impl ToValue for Point {
///     fn to_value(&self) -> Value {
///         (self.0, self.1).to_value()
///     }
/// }
///
/// assert_eq!(Value::from(vec![Point(0.0, 1.5), Point(2.0, 3.0)]), "{0.0 1.5} {2.0 3.0}");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be given to Tcl",
    note = "implement `ToValue` for it, or convert it with `tcl_runtime::serde::to_value`",
    note = "an `#[object]` type is given as `Handle::new(object)`"
)]
pub trait ToValue {
    /// The Tcl value.
    fn to_value(&self) -> Value;

    /// Whether it can stand for an array.
    #[doc(hidden)]
    fn is_map(&self) -> bool {
        false
    }

    /// Lets bytes make a byte string where any other type makes a list.
    #[doc(hidden)]
    fn slice_to_value(items: &[Self]) -> Value
    where
        Self: Sized,
    {
        items.iter().map(Self::to_value).collect()
    }

    /// Lets a vector give up its buffer.
    #[doc(hidden)]
    fn vec_into_value(items: Vec<Self>) -> Value
    where
        Self: Sized,
    {
        Self::slice_to_value(&items)
    }
}

impl ToValue for Value {
    #[inline]
    fn to_value(&self) -> Value {
        self.clone()
    }

    #[inline]
    fn vec_into_value(items: Vec<Value>) -> Value {
        Value::from_list(items)
    }
}

impl ToValue for u8 {
    fn to_value(&self) -> Value {
        i64::from(*self).into()
    }

    fn slice_to_value(bytes: &[u8]) -> Value {
        Value::from_bytes(bytes.to_vec())
    }

    fn vec_into_value(bytes: Vec<u8>) -> Value {
        Value::from_bytes(bytes)
    }
}

/// Implements `ToValue` for each type as its expression says.
macro_rules! to_value {
    ($($([$($generics:tt)*])? $this:ident: $type:ty => $value:expr;)*) => {$(
        impl$(<$($generics)*>)? ToValue for $type {
            #[inline]
            fn to_value(&self) -> Value {
                let $this = self;
                $value
            }
        }
    )*};
}

to_value! {
    truth: bool => (*truth).into();
    character: char => (*character).into();
    double: f64 => (*double).into();
    // The shortest digits that name the `f32`, so that 0.1 is not 0.10000000149011612.
    float: f32 => float.to_string().parse().unwrap_or(f64::from(*float)).into();
    text: str => text.into();
    text: String => text.as_str().into();
    text: Cow<'_, str> => text.as_ref().into();
    _nothing: () => Value::EMPTY;
    level: Level => match level {
        Level::Relative(count) => count.to_value(),
        _ => level.to_string().into(),
    };
    [T: ToValue + ?Sized] inner: &T => T::to_value(inner);
    [T: ToValue + ?Sized] inner: &mut T => T::to_value(inner);
    [T: ToValue + ?Sized] inner: Box<T> => T::to_value(inner);
    [T: ToValue] option: Option<T> => option.as_ref().map_or(Value::EMPTY, T::to_value);
    [T: ToValue] items: [T] => T::slice_to_value(items);
    [T: ToValue] items: Vec<T> => T::slice_to_value(items);
    [T: ToValue, const N: usize] items: [T; N] => T::slice_to_value(items);
    [T: ToValue, S] items: HashSet<T, S> => items.iter().map(T::to_value).collect();
    [T: ToValue] items: BTreeSet<T> => items.iter().map(T::to_value).collect();
}

macro_rules! integers {
    ($($type:ty)*) => {
        to_value! {$(
            int: $type => i64::try_from(*int).map_or_else(|_| BigInt::from(*int).into(), Value::from);
        )*}
    };
}

integers!(i8 i16 i32 i64 i128 isize u16 u32 u64 u128 usize);

impl<K: ToValue, V: ToValue, S> ToValue for HashMap<K, V, S> {
    fn is_map(&self) -> bool {
        true
    }

    fn to_value(&self) -> Value {
        dict(self)
    }
}

impl<K: ToValue, V: ToValue> ToValue for BTreeMap<K, V> {
    fn is_map(&self) -> bool {
        true
    }

    fn to_value(&self) -> Value {
        dict(self)
    }
}

fn dict(entries: impl IntoIterator<Item = (impl ToValue, impl ToValue)>) -> Value {
    let mut dict = Dict::new();
    for (key, value) in entries {
        dict.insert(key.to_value(), value.to_value());
    }
    dict.into()
}

/// Implements `From` by way of `ToValue`. The types that the runtime itself uses have their own.
macro_rules! from {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<$($generics)*> From<$type> for Value {
            fn from(value: $type) -> Value {
                value.to_value()
            }
        }
    )*};
}

from! {
    [] i8; [] i16; [] i128; [] isize; [] u8; [] u16; [] u32; [] u64; [] u128; [] f32;
    [] (); [] &String; [] Level;
    [T: ToValue] Option<T>;
    [T: ToValue] &[T];
    [T: ToValue] &Vec<T>;
    [T: ToValue, const N: usize] &[T; N];
    [T: ToValue, const N: usize] [T; N];
    [T: ToValue, S] HashSet<T, S>;
    [T: ToValue] BTreeSet<T>;
    [K: ToValue, V: ToValue, S] HashMap<K, V, S>;
    [K: ToValue, V: ToValue] BTreeMap<K, V>;
}

impl<T: ToValue> From<Vec<T>> for Value {
    #[inline]
    fn from(items: Vec<T>) -> Value {
        T::vec_into_value(items)
    }
}

macro_rules! tuple {
    ($($type:ident $item:ident)*) => {
        to_value! {
            [$($type: ToValue),*] tuple: ($($type,)*) => {
                let ($($item,)*) = tuple;
                vec![$($item.to_value()),*].into()
            };
        }

        from! { [$($type: ToValue),*] ($($type,)*); }
    };
}

super::for_each_tuple!(tuple);
