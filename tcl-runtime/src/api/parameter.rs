//! The parameters of commands that are written in Rust.
//!
//! Each parameter's type says how many words it takes and how to convert them. From those come the
//! check of the count and its message, so a command needs no code for either.

use std::cell::{Ref, RefMut};
use std::ops::Deref;

use super::from_value::text;
use super::into_value::{AsData, AsObject};
use super::object::Instance;
use crate::value::{Exception, Text, size};
use crate::{Error, FromValue, Interp, Object, Result, Value};

/// The parameter that takes any number of arguments, like a proc's `args`.
///
/// ```
/// use tcl_runtime::{Interp, Rest};
///
/// let mut interp = Interp::new();
/// interp.register("sum", |terms: Rest<i64>| terms.iter().sum::<i64>());
/// assert_eq!(interp.eval("sum 1 2 3")?, "6");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rest<T = Value>(pub Vec<T>);

impl<T> Deref for Rest<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> IntoIterator for Rest<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'r, T> IntoIterator for &'r Rest<T> {
    type Item = &'r T;
    type IntoIter = std::slice::Iter<'r, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

/// How many words a parameter takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Any,
}

/// A parameter, as a `wrong # args` message shows it.
pub type ParameterUsage = (Count, &'static str);

/// A type that a command can take. `Kind` only keeps the implementations apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a parameter of a Tcl command",
    note = "a parameter is a `FromValue` type, `&str`, `Option` or `Rest`",
    note = "an object is taken as `&T`, `&mut T` or `Handle<T>`"
)]
pub trait Parameter<Kind> {
    /// The type, with any borrow in it given a lifetime.
    type Borrowed<'a>;
    /// What it borrows from.
    type Guard<'w>;
    const COUNT: Count;
    const NAME: &'static str;

    /// Converts the words that fall to this parameter. The last two are empty places that outlast
    /// the call: for a handle that was found from its text, and for the guard.
    fn convert<'a, 'w>(
        interp: &Interp,
        words: &'w [Value],
        found: &'w mut Option<Value>,
        guard: &'a mut Option<Self::Guard<'w>>,
    ) -> Result<Self::Borrowed<'a>>;
}

/// The text that a `&str` is lent from.
pub struct BorrowedText<'w>(Text<'w>);

/// Implements `Parameter`, with one expression for the body of `convert`.
macro_rules! parameter {
    (
        impl[$($generics:tt)*] $kind:ident for $type:ty as $borrowed:ty,
        guard $guard:ty, count $count:expr, name $name:expr,
        |$interp:pat_param, $words:ident, $found:pat_param, $place:pat_param| $convert:expr
    ) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Parameter<$kind> for $type {
            type Borrowed<'a> = $borrowed;
            type Guard<'w> = $guard;
            const COUNT: Count = $count;
            const NAME: &'static str = $name;

            #[inline]
            #[allow(clippy::needless_lifetimes, reason = "only some of the types borrow")]
            fn convert<'a, 'w>(
                $interp: &Interp,
                $words: &'w [Value],
                $found: &'w mut Option<Value>,
                $place: &'a mut Option<$guard>,
            ) -> Result<$borrowed> {
                $convert
            }
        }
    };
}

parameter! {
    impl[T: FromValue] AsData for T as T,
    guard (), count if T::IS_OPTIONAL { Count::Optional } else { Count::One }, name T::NAME,
    |interp, words, found, _| T::from_argument(words.first().map(|it| resolve::<T>(interp, it, found)))
}

parameter! {
    impl[T: FromValue] AsData for Rest<T> as Rest<T>,
    guard (), count Count::Any, name T::NAME,
    |interp, words, found, _| {
        let texts = words.iter().filter_map(Value::existing_text);
        size::check_room(texts.map(str::len).sum()).map_err(Error::from_exception)?;
        let convert = |word| T::from_value(resolve::<T>(interp, word, found));
        words.iter().map(convert).collect::<Result<_>>().map(Rest)
    }
}

parameter! {
    impl[] AsData for &str as &'a str,
    guard BorrowedText<'w>, count Count::One, name <String as FromValue>::NAME,
    |_, words, _, guard| {
        Ok(&guard.insert(BorrowedText(text(&words[0])?)).0)
    }
}

parameter! {
    impl[T: Object] AsObject for &T as &'a T,
    guard Ref<'w, T>, count Count::One, name T::NAME,
    |interp, words, found, guard| {
        let word = interp.host.objects.resolve(&words[0], found);
        Ok(guard.insert(Instance::expect::<T>(word)?.borrow()?))
    }
}

parameter! {
    impl[T: Object] AsObject for &mut T as &'a mut T,
    guard RefMut<'w, T>, count Count::One, name T::NAME,
    |interp, words, found, guard| {
        let word = interp.host.objects.resolve(&words[0], found);
        Ok(guard.insert(Instance::expect::<T>(word)?.borrow_mut()?))
    }
}

/// Implements `Parameter` for an `Option` of each reference.
macro_rules! optional {
    ($([$($generics:tt)*] $kind:ident $type:ty as $borrowed:ty, $guard:ty;)*) => {$(
        parameter! {
            impl[$($generics)*] $kind for Option<$type> as Option<$borrowed>,
            guard $guard, count Count::Optional, name <$type as Parameter<$kind>>::NAME,
            |interp, words, found, guard| match words {
                [] => Ok(None),
                _ => <$type as Parameter<$kind>>::convert(interp, words, found, guard).map(Some),
            }
        }
    )*};
}

optional! {
    [] AsData &str as &'a str, BorrowedText<'w>;
    [T: Object] AsObject &T as &'a T, Ref<'w, T>;
    [T: Object] AsObject &mut T as &'a mut T, RefMut<'w, T>;
}

/// The value to take a `T` from: the word itself, unless that is the mere text of a handle.
#[inline]
fn resolve<'w, T: FromValue>(
    interp: &Interp,
    word: &'w Value,
    found: &'w mut Option<Value>,
) -> &'w Value {
    if T::IS_HANDLE { interp.host.objects.resolve(word, found) } else { word }
}

/// Shares a command's arguments among its parameters: optional ones fill from the left, and what
/// is then left over goes to the first [`Rest`].
#[inline(always)]
pub fn share<'w, const N: usize>(
    parameters: &[ParameterUsage; N],
    (name, mut arguments): (&[Value], &'w [Value]),
) -> Result<[&'w [Value]; N]> {
    let spare = arguments.len().checked_sub(having(parameters, Count::One));
    let Some(spare) = spare else { return Err(wrong_args(parameters, name)) };
    let mut optional = spare.min(having(parameters, Count::Optional));
    let mut rest = spare - optional;
    if rest > 0 && having(parameters, Count::Any) == 0 {
        return Err(wrong_args(parameters, name));
    }
    let mut shares = [&[][..]; N];
    for (share, (count, _)) in shares.iter_mut().zip(parameters) {
        let taken = match count {
            Count::One => 1,
            Count::Optional if optional == 0 => 0,
            Count::Optional => {
                optional -= 1;
                1
            }
            Count::Any => std::mem::take(&mut rest),
        };
        *share = arguments.split_off(..taken).unwrap_or_default();
    }
    Ok(shares)
}

/// How many of the parameters take that count of words.
#[inline(always)]
pub(super) fn having(parameters: &[ParameterUsage], count: Count) -> usize {
    parameters.iter().filter(|(each, _)| *each == count).count()
}

/// What follows the command's name in a `wrong # args` message.
pub(super) fn usage(parameters: &[ParameterUsage]) -> String {
    let describe = |(count, name): &ParameterUsage| match count {
        Count::One => (*name).to_owned(),
        Count::Optional => format!("?{name}?"),
        Count::Any => format!("?{name} ...?"),
    };
    parameters.iter().map(describe).collect::<Vec<_>>().join(" ")
}

#[cold]
fn wrong_args(parameters: &[ParameterUsage], name: &[Value]) -> Error {
    Error::from_exception(Exception::usage(name, &usage(parameters)))
}
