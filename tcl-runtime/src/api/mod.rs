//! The border between Rust and Tcl.
//!
//! Control crosses it in two ways, and both are in `host`: the host starts a run, or a script calls
//! a closure. Data crosses it through `to_value` and `from_value`, and never as source text.

// First, so that rustdoc lists `Interp::new` and `run` before the other methods.
pub(crate) mod interp;

mod arguments;
mod asynchronous;
mod callback;
mod caller;
#[cfg(feature = "check")]
mod check;
pub(crate) mod error;
mod from_value;
pub(crate) mod generated;
mod handler;
mod host;
mod into_value;
mod limits;
pub(crate) mod macros;
pub(crate) mod object;
mod output;
mod parameter;
pub(crate) mod script;
#[cfg(feature = "serde")]
pub mod serde;
mod text;
mod to_value;
mod trace;
mod variable;
mod wrapper;

pub use arguments::{Arguments, Optional};
pub use asynchronous::AsyncHandler;
pub use callback::Callback;
pub use caller::{Caller, Scope};
#[cfg(feature = "check")]
pub use check::Diagnostic;
pub use from_value::FromValue;
pub use handler::Handler;
pub(crate) use host::Host;
pub use into_value::IntoValue;
pub use limits::CancelHandle;
pub use object::{Handle, Object};
pub use output::OutputBuffer;
pub use parameter::Rest;
pub use to_value::ToValue;
pub use trace::{Access, Trace};
pub use variable::Variable;

/// Calls a macro with a type parameter and a variable for each item of a tuple, for every length.
macro_rules! for_each_tuple {
    ($each:ident) => {
        $each!(A a);
        $each!(A a B b);
        $each!(A a B b C c);
        $each!(A a B b C c D d);
        $each!(A a B b C c D d E e);
        $each!(A a B b C c D d E e F f);
        $each!(A a B b C c D d E e F f G g);
        $each!(A a B b C c D d E e F f G g H h);
    };
}
use for_each_tuple;
