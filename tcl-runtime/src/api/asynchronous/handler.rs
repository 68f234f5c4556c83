//! Typed async closures as commands.

use std::cell::RefCell;
use std::rc::Rc;

use super::wait;
use crate::Interp;
use crate::api::handler::{Erased, Reply, convert_arguments, enter, for_each_count, usages};
use crate::api::parameter::{Parameter, share};

/// What [`Interp::register_async`] can make a command of: an async closure or function, or a
/// closure that returns a future.
///
/// It takes and gives what a [`Handler`](crate::Handler) does, except a `Caller`. One that takes
/// `&mut Interp` must be `AsyncFn`, and any other may be `AsyncFnMut`. An object that it takes by
/// reference stays borrowed while it awaits.
#[diagnostic::on_unimplemented(
    message = "this closure or function cannot be an async Tcl command",
    note = "write out each parameter's type: `&mut Interp` first if wanted, then `FromValue` types, \
            `&str`, references to objects, `Option` or `Rest`",
    note = "its future must give a `ToValue` type or an object, or a `Result` of one"
)]
pub trait AsyncHandler<Signature>: 'static {
    /// The closure, behind one type.
    #[doc(hidden)]
    fn erase(self) -> Erased;
}

/// Implements `AsyncHandler` for closures with these parameters, with two bounds as `Handler` has.
/// `borrowing` chooses the second of them.
macro_rules! handlers {
    ($($type:ident $kind:ident $item:ident)*) => {
        impl<Function, R: Reply<K>, K, $($type: Parameter<$kind>, $kind),*>
            AsyncHandler<((), fn($($type),*) -> R, (K, $($kind),*))> for Function
        where
            Function: AsyncFnMut($($type),*) -> R
                + AsyncFnMut($($type::Borrowed<'_>),*) -> R
                + 'static,
        {
            #[expect(clippy::await_holding_refcell_ref, reason = "a second borrow is an error")]
            fn erase(self) -> Erased {
                async fn borrowing<R, $($type),*>(
                    function: &mut impl AsyncFnMut($($type),*) -> R,
                    ($($item,)*): ($($type,)*),
                ) -> R {
                    function($($item),*).await
                }
                let function = Rc::new(RefCell::new(self));
                Erased::new(&usages!($($type $kind)*), move |caller, words| {
                    let function = Rc::clone(&function);
                    wait(caller, words, async move |_interp, words| {
                        convert_arguments!(_interp words $($type $kind $item)*);
                        let mut function = enter(&function, &words[0])?;
                        borrowing(&mut *function, ($($item,)*)).await.into_result()
                    })
                })
            }
        }

        impl<Function, R: Reply<K>, K, $($type: Parameter<$kind>, $kind),*>
            AsyncHandler<(Interp, fn($($type),*) -> R, (K, $($kind),*))> for Function
        where
            Function: AsyncFn(&mut Interp, $($type),*) -> R
                + AsyncFn(&mut Interp, $($type::Borrowed<'_>),*) -> R
                + 'static,
        {
            fn erase(self) -> Erased {
                async fn borrowing<R, $($type),*>(
                    function: &impl AsyncFn(&mut Interp, $($type),*) -> R,
                    interp: &mut Interp,
                    ($($item,)*): ($($type,)*),
                ) -> R {
                    function(interp, $($item),*).await
                }
                let function = Rc::new(self);
                Erased::new(&usages!($($type $kind)*), move |caller, words| {
                    let function = Rc::clone(&function);
                    wait(caller, words, async move |interp, words| {
                        convert_arguments!(interp words $($type $kind $item)*);
                        borrowing(&*function, interp, ($($item,)*)).await.into_result()
                    })
                })
            }
        }
    };
}

for_each_count!(handlers);
