//! Rust values as the words of a call.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use crate::{ToValue, Value};

/// The arguments of a call: a tuple, or a slice, array or `Vec` of one type. `()` is none.
///
/// ```
/// let mut interp = tcl_runtime::Interp::new();
/// assert_eq!(interp.call("list", (1, "a b"))?, "1 {a b}");
/// assert_eq!(interp.call("list", vec![1, 2])?, "1 2");
/// assert_eq!(interp.call("list", (vec![1, 2],))?, "{1 2}");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of arguments",
    note = "one argument is written `(value,)` or `[value]`, and none is `()`"
)]
pub trait Arguments {
    /// Adds one word for each argument.
    #[doc(hidden)]
    fn append_to(&self, words: &mut Vec<Value>);
}

/// The argument for a proc's parameter that has a default: a value, or `None` for the default.
///
/// The only `Option` that it takes is `Option<Value>`, which is why a bare `None` needs no type.
/// Pass a [`ToValue`] type of your own by reference.
///
/// ```
/// tcl_runtime::tcl_procs! {
///     proc pad {text {filler .}} { return $filler$text$filler }
/// }
///
/// let interp = &mut tcl_runtime::Interp::new();
/// assert_eq!(pad(interp, "a", "*")?, "*a*");
/// assert_eq!(pad(interp, "a", None)?, ".a.");
///
/// let chosen = Some('-');
/// assert_eq!(pad(interp, "a", chosen.map(Into::into))?, "-a-");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be given to a parameter that has a default",
    note = "pass the value itself or a reference to it, or `None` for the default",
    note = "convert any other `Option` with `.map(Into::into)`"
)]
pub trait Optional {
    /// The word, if there is one.
    #[doc(hidden)]
    fn into_word(self) -> Option<Value>;
}

impl Arguments for () {
    fn append_to(&self, _: &mut Vec<Value>) {}
}

impl<T: ToValue> Arguments for [T] {
    fn append_to(&self, words: &mut Vec<Value>) {
        words.extend(self.iter().map(T::to_value));
    }
}

impl<T: ToValue, const N: usize> Arguments for [T; N] {
    fn append_to(&self, words: &mut Vec<Value>) {
        self.as_slice().append_to(words);
    }
}

impl<T: ToValue> Arguments for Vec<T> {
    fn append_to(&self, words: &mut Vec<Value>) {
        self.as_slice().append_to(words);
    }
}

impl<A: Arguments + ?Sized> Arguments for &A {
    fn append_to(&self, words: &mut Vec<Value>) {
        A::append_to(self, words);
    }
}

impl Optional for Option<Value> {
    fn into_word(self) -> Option<Value> {
        self
    }
}

/// Implements `Optional` for types that are always given.
macro_rules! given {
    ($($type:ty $(where [$($generics:tt)*])?),* $(,)?) => {$(
        impl$(<$($generics)*>)? Optional for $type {
            fn into_word(self) -> Option<Value> {
                Some(ToValue::to_value(&self))
            }
        }
    )*};
}

given! {
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64,
    bool, char, String, Cow<'_, str>, Value,
    &T where [T: ToValue + ?Sized],
    Vec<T> where [T: ToValue],
    [T; N] where [T: ToValue, const N: usize],
    HashMap<K, V, S> where [K: ToValue, V: ToValue, S],
    BTreeMap<K, V> where [K: ToValue, V: ToValue],
}

macro_rules! tuple {
    ($($type:ident $item:ident)*) => {
        impl<$($type: ToValue),*> Arguments for ($($type,)*) {
            #[inline]
            fn append_to(&self, words: &mut Vec<Value>) {
                let ($($item,)*) = self;
                $(words.push($item.to_value());)*
            }
        }

        given! { ($($type,)*) where [$($type: ToValue),*] }
    };
}

super::for_each_tuple!(tuple);
