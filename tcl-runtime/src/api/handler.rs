//! Typed closures as commands.
//!
//! Each parameter's type says how many words it takes and how to convert them. From those come the
//! check of the count and its message, so a command written in Rust needs no code for either.

use std::cell::RefCell;
use std::fmt::Display;
use std::ops::Deref;

use super::Caller;
use crate::value::Exception;
use crate::{Error, FromValue, Interp, Result, ToValue, Value};

/// A closure or function that [`Interp::register`] can make a command of.
///
/// | It may take | Which is |
/// | --- | --- |
/// | `&mut Interp` or `&mut` [`Caller`], first | the interpreter, or the calling code |
/// | `T:` [`FromValue`], `&str` | one argument |
/// | `Option<T>`, `Option<&str>` | an argument that may be left out, wherever it stands |
/// | [`Rest<T>`] | all the arguments that the others leave |
///
/// It takes up to eight of the last three, and returns a [`ToValue`] type or a `Result` of one. The
/// error may be any `Display` type; an [`Error`] keeps its code, trace and kind, also inside a
/// `Box` or an `anyhow::Error`. A panic becomes a Tcl error with the code `RUST PANIC`.
///
/// A closure that takes the interpreter can be called again before it has returned, so it must be
/// `Fn`, with any changing state in a `Cell` or `RefCell`. Any other may be `FnMut`.
///
/// `Signature` only tells these forms apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "this closure or function cannot be a Tcl command",
    note = "write out each parameter's type: `&mut Interp` or `&mut Caller` first if wanted, then \
            `FromValue` types, `&str`, `Option` or `Rest`",
    note = "it must return a `ToValue` type, or a `Result` of one"
)]
pub trait Handler<Signature>: 'static {
    /// The closure, behind one type.
    #[doc(hidden)]
    fn erase(self) -> Erased;
}

/// A command that takes all its words, starting with its name.
pub struct Erased(pub(super) Box<Untyped>);

type Untyped = dyn Fn(&mut Caller<'_>, &[Value]) -> Result<Value>;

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

/// A type that a command can take.
pub trait Parameter {
    /// The type, with any borrow in it given a lifetime.
    type Borrowed<'a>;
    const COUNT: Count;
    const NAME: &'static str;

    /// Converts the words that fall to this parameter. `text` is somewhere to lend a `&str` from.
    fn convert<'a>(words: &[Value], text: &'a mut String) -> Result<Self::Borrowed<'a>>;
}

impl<T: FromValue> Parameter for T {
    type Borrowed<'a> = T;
    const COUNT: Count = if T::IS_OPTIONAL { Count::Optional } else { Count::One };
    const NAME: &'static str = T::NAME;

    fn convert(words: &[Value], _: &mut String) -> Result<T> {
        T::from_argument(words.first())
    }
}

impl Parameter for &str {
    type Borrowed<'a> = &'a str;
    const COUNT: Count = Count::One;
    const NAME: &'static str = <String as FromValue>::NAME;

    fn convert<'a>(words: &[Value], text: &'a mut String) -> Result<&'a str> {
        *text = String::from_argument(words.first())?;
        Ok(text)
    }
}

impl Parameter for Option<&str> {
    type Borrowed<'a> = Option<&'a str>;
    const COUNT: Count = Count::Optional;
    const NAME: &'static str = <String as FromValue>::NAME;

    fn convert<'a>(words: &[Value], text: &'a mut String) -> Result<Option<&'a str>> {
        if words.is_empty() { Ok(None) } else { <&str>::convert(words, text).map(Some) }
    }
}

impl<T: FromValue> Parameter for Rest<T> {
    type Borrowed<'a> = Rest<T>;
    const COUNT: Count = Count::Any;
    const NAME: &'static str = T::NAME;

    fn convert(words: &[Value], _: &mut String) -> Result<Rest<T>> {
        words.iter().map(T::from_value).collect::<Result<_>>().map(Rest)
    }
}

/// A type that a command can return.
pub trait Reply {
    fn into_result(self) -> Result<Value>;
}

impl<T: ToValue> Reply for T {
    fn into_result(self) -> Result<Value> {
        Ok(self.to_value())
    }
}

impl<T: Reply, E: Display> Reply for Result<T, E> {
    fn into_result(self) -> Result<Value> {
        self.map_err(|error| Error::recover(&error))?.into_result()
    }
}

/// Shares a command's arguments among its parameters: optional ones fill from the left, and what
/// is then left over goes to the first [`Rest`].
fn share<'w, const N: usize>(
    parameters: &[(Count, &str); N],
    words: &'w [Value],
) -> Result<[&'w [Value]; N]> {
    let having = |count| parameters.iter().filter(|(each, _)| *each == count).count();
    let (name, mut arguments) = words.split_at(1);
    let Some(spare) = arguments.len().checked_sub(having(Count::One)) else {
        return Err(wrong_args(parameters, name));
    };
    let mut optional = spare.min(having(Count::Optional));
    let mut rest = spare - optional;
    if rest > 0 && having(Count::Any) == 0 {
        return Err(wrong_args(parameters, name));
    }
    Ok(parameters.map(|(count, _)| {
        let taken = match count {
            Count::One => 1,
            Count::Optional if optional == 0 => 0,
            Count::Optional => {
                optional -= 1;
                1
            }
            Count::Any => std::mem::take(&mut rest),
        };
        arguments.split_off(..taken).unwrap_or_default()
    }))
}

#[cold]
fn wrong_args(parameters: &[(Count, &str)], name: &[Value]) -> Error {
    let describe = |(count, name): &(Count, &str)| match count {
        Count::One => (*name).to_owned(),
        Count::Optional => format!("?{name}?"),
        Count::Any => format!("?{name} ...?"),
    };
    let usage: Vec<_> = parameters.iter().map(describe).collect();
    Error::from_exception(Exception::usage(name, &usage.join(" ")))
}

/// A closure without the interpreter can still reach it, through a handle that fires a trace.
#[cold]
fn reentered(name: &Value) -> Error {
    let message =
        format!("command \"{name}\" is already running, and does not take the interpreter");
    Error::new(message).with_code(["RUST", "REENTERED"])
}

/// Binds a variable to the converted argument of each parameter.
macro_rules! convert_arguments {
    ($words:ident $($type:ident $item:ident)*) => {
        let [$($item),*] = share(&[$(($type::COUNT, $type::NAME)),*], $words)?;
        $(
            let mut text = String::new();
            let $item = $type::convert($item, &mut text)?;
        )*
    };
}

/// Implements `Handler` for closures with these parameters. Of the two `Fn` bounds in each, the
/// first lets rustc infer the types, and the second lets the arguments be borrowed.
macro_rules! handlers {
    ($($type:ident $item:ident)*) => {
        impl<Function, R: Reply, $($type: Parameter),*> Handler<((), fn($($type),*) -> R)> for Function
        where
            Function: FnMut($($type),*) -> R + FnMut($($type::Borrowed<'_>),*) -> R + 'static,
        {
            fn erase(self) -> Erased {
                let function = RefCell::new(self);
                Erased(Box::new(move |_, words| {
                    convert_arguments!(words $($type $item)*);
                    let mut function = function.try_borrow_mut().map_err(|_| reentered(&words[0]))?;
                    let function: &mut dyn FnMut($($type::Borrowed<'_>),*) -> R = &mut *function;
                    function($($item),*).into_result()
                }))
            }
        }

        handlers!(@with Interp, Interp; $($type $item)*);
        handlers!(@with Caller<'static>, Caller<'_>; $($type $item)*);
    };
    (@with $marker:ty, $context:ty; $($type:ident $item:ident)*) => {
        impl<Function, R: Reply, $($type: Parameter),*> Handler<($marker, fn($($type),*) -> R)> for Function
        where
            Function: Fn(&mut $context, $($type),*) -> R
                + Fn(&mut $context, $($type::Borrowed<'_>),*) -> R
                + 'static,
        {
            fn erase(self) -> Erased {
                Erased(Box::new(move |caller, words| {
                    convert_arguments!(words $($type $item)*);
                    let function: &dyn Fn(&mut $context, $($type::Borrowed<'_>),*) -> R = &self;
                    function(caller, $($item),*).into_result()
                }))
            }
        }
    };
}

handlers!();
super::for_each_tuple!(handlers);
