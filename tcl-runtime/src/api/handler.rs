//! Typed closures as commands.

use std::cell::{RefCell, RefMut};
use std::fmt::Display;

use super::parameter::{Parameter, ParameterUsage, share};
use super::{Caller, wrapper};
use crate::{Error, Interp, IntoValue, Result, Value};

/// A closure or function that [`Interp::register`] can make a command of.
///
/// | It may take | Which is |
/// | --- | --- |
/// | `&mut Interp` or `&mut` [`Caller`], first | the interpreter, or the calling code |
/// | `T:` [`FromValue`](crate::FromValue), `&str` | one argument |
/// | `&T` or `&mut T`, where `T` is an [`object`](crate::object) | one argument, its handle |
/// | an `Option` of any of those | an argument that may be left out, wherever it stands |
/// | [`Rest<T>`](crate::Rest) | all the arguments that the others leave |
///
/// It takes up to eight after the interpreter, and returns an [`IntoValue`] type or a `Result` of
/// one. The error may be any `Display` type; an [`Error`] keeps its code, trace and kind, also inside
/// a `Box` or an `anyhow::Error`. A panic becomes a Tcl error with the code `RUST PANIC`.
///
/// A closure that takes the interpreter can be called again before it has returned, so it must be
/// `Fn`, with any changing state in a `Cell` or `RefCell`. Any other may be `FnMut`.
///
/// `Signature` only tells these forms apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "this closure or function cannot be a Tcl command",
    note = "write out each parameter's type: `&mut Interp` or `&mut Caller` first if wanted, then \
            `FromValue` types, `&str`, references to objects, `Option` or `Rest`",
    note = "it must return a `ToValue` type or an object, or a `Result` of one"
)]
pub trait Handler<Signature>: 'static {
    /// The closure, behind one type.
    #[doc(hidden)]
    fn erase(self) -> Erased;
}

/// A command that takes all its words, starting with its name.
pub struct Erased {
    pub(super) run: Box<Untyped>,
    #[cfg_attr(not(feature = "check"), expect(dead_code))]
    pub(super) parameters: Vec<ParameterUsage>,
}

type Untyped = dyn Fn(&mut Caller<'_>, &[Value]) -> Result<Value>;

impl Erased {
    pub(super) fn new(
        parameters: &[ParameterUsage],
        run: impl Fn(&mut Caller<'_>, &[Value]) -> Result<Value> + 'static,
    ) -> Erased {
        Erased { run: Box::new(run), parameters: parameters.into() }
    }
}

/// A type that a command can return. `Kind` only keeps the implementations apart.
#[diagnostic::on_unimplemented(
    message = "a Tcl command cannot return `{Self}`",
    note = "it must return a `ToValue` type or an object, or a `Result` of one"
)]
pub trait Reply<Kind> {
    fn into_result(self) -> Result<Value>;
}

/// The kind of a [`Reply`] that cannot fail.
pub struct CannotFail<Kind>(Kind);

#[diagnostic::do_not_recommend]
impl<Kind, T: IntoValue<Kind>> Reply<CannotFail<Kind>> for T {
    #[inline]
    fn into_result(self) -> Result<Value> {
        Ok(self.into_value())
    }
}

#[diagnostic::do_not_recommend]
impl<Kind, T: Reply<Kind>, E: Display> Reply<Result<Kind>> for Result<T, E> {
    #[inline]
    fn into_result(self) -> Result<Value> {
        self.map_err(|error| wrapper::open(&error))?.into_result()
    }
}

/// What a command's result means to Tcl.
#[inline]
pub fn reply<Kind>(result: impl Reply<Kind>) -> Result<Value> {
    result.into_result()
}

/// A closure without the interpreter can still reach it, through a handle that fires a trace.
#[inline]
pub(super) fn enter<'f, F>(function: &'f RefCell<F>, name: &Value) -> Result<RefMut<'f, F>> {
    function.try_borrow_mut().map_err(|_| reentered(name))
}

#[cold]
fn reentered(name: &Value) -> Error {
    let message =
        format!("command \"{name}\" is already running, and does not take the interpreter");
    Error::new(message).with_code(["RUST", "REENTERED"])
}

/// The usage of each of the parameters of these types and kinds.
macro_rules! usages {
    ($($type:ident $kind:ident)*) => {
        [$((<$type as Parameter<$kind>>::COUNT, <$type as Parameter<$kind>>::NAME)),*]
    };
}

/// Binds a variable to the converted argument of each parameter.
macro_rules! convert_arguments {
    ($interp:ident $words:ident $($type:ident $kind:ident $item:ident)*) => {
        let [$($item),*] = share(&usages!($($type $kind)*), $words.split_at(1))?;
        $(
            let mut found = None;
            let mut guard = None;
            let $item = $type::convert($interp, $item, &mut found, &mut guard)?;
        )*
    };
}

/// Calls a macro with a type, a kind and a variable for each parameter, for every count of them.
macro_rules! for_each_count {
    ($each:ident) => {
        $each!();
        $each!(A KA a);
        $each!(A KA a B KB b);
        $each!(A KA a B KB b C KC c);
        $each!(A KA a B KB b C KC c D KD d);
        $each!(A KA a B KB b C KC c D KD d E KE e);
        $each!(A KA a B KB b C KC c D KD d E KE e F KF f);
        $each!(A KA a B KB b C KC c D KD d E KE e F KF f G KG g);
        $each!(A KA a B KB b C KC c D KD d E KE e F KF f G KG g H KH h);
    };
}

pub(super) use {convert_arguments, for_each_count, usages};

/// Implements `Handler` for closures with these parameters. Of the two `Fn` bounds in each, the
/// first lets rustc infer the types, and the second lets the arguments be borrowed.
macro_rules! handlers {
    ($($type:ident $kind:ident $item:ident)*) => {
        impl<Function, R: Reply<K>, K, $($type: Parameter<$kind>, $kind),*>
            Handler<((), fn($($type),*) -> R, (K, $($kind),*))> for Function
        where
            Function: FnMut($($type),*) -> R + FnMut($($type::Borrowed<'_>),*) -> R + 'static,
        {
            fn erase(self) -> Erased {
                let function = RefCell::new(self);
                Erased::new(&usages!($($type $kind)*), move |_caller, words| {
                    convert_arguments!(_caller words $($type $kind $item)*);
                    let function: &mut dyn FnMut($($type::Borrowed<'_>),*) -> R =
                        &mut *enter(&function, &words[0])?;
                    function($($item),*).into_result()
                })
            }
        }

        handlers!(@with Interp, Interp; $($type $kind $item)*);
        handlers!(@with Caller<'static>, Caller<'_>; $($type $kind $item)*);
    };
    (@with $marker:ty, $context:ty; $($type:ident $kind:ident $item:ident)*) => {
        impl<Function, R: Reply<K>, K, $($type: Parameter<$kind>, $kind),*>
            Handler<($marker, fn($($type),*) -> R, (K, $($kind),*))> for Function
        where
            Function: Fn(&mut $context, $($type),*) -> R
                + Fn(&mut $context, $($type::Borrowed<'_>),*) -> R
                + 'static,
        {
            fn erase(self) -> Erased {
                Erased::new(&usages!($($type $kind)*), move |caller, words| {
                    convert_arguments!(caller words $($type $kind $item)*);
                    let function: &dyn Fn(&mut $context, $($type::Borrowed<'_>),*) -> R = &self;
                    function(caller, $($item),*).into_result()
                })
            }
        }
    };
}

for_each_count!(handlers);
