//! The border between Rust and Tcl.
//!
//! Control crosses it in two ways, and both are in `host`: the host starts a run, or a script calls
//! a closure. Data crosses it through `to_value` and `from_value`, and never as source text.

// First, so that rustdoc lists `Interp::new` and `run` before the other methods.
pub(crate) mod interp;

mod arguments;
mod caller;
pub(crate) mod error;
mod from_value;
pub(crate) mod generated;
mod handler;
mod host;
mod limits;
pub(crate) mod macros;
mod output;
pub(crate) mod script;
#[cfg(feature = "serde")]
pub mod serde;
mod to_value;
mod trace;
mod variable;

pub use arguments::{Arguments, Optional};
pub use caller::{Caller, Scope};
pub use from_value::FromValue;
pub use handler::{Handler, Rest};
pub(crate) use host::Host;
pub use limits::CancelHandle;
pub use output::OutputBuffer;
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
