//! Rust objects in Tcl.
//!
//! A *handle* is a value that shares an `Instance`, so an object lives as long as a handle does and
//! belongs to no interpreter. Nor is a handle in any table of commands: the engine sends them all to
//! one command, in `command`. A copy of a handle's text holds nothing, but each interpreter has a
//! `Directory` of the objects that it was given, in which such text is looked up.

mod command;
mod directory;
pub(crate) mod generated {
    //! What the expansion of `#[object]` uses.

    pub use super::command::{Method, consume};
    pub use crate::api::asynchronous::wait;
    pub use crate::api::handler::reply;
    pub use crate::api::parameter::{Parameter, share};
}
mod handle;
mod instance;

use command::Method;
pub(super) use command::install;
pub(super) use directory::Directory;
pub use handle::Handle;
pub(super) use instance::Instance;
/// Lets scripts hold values of a type, and call the `pub` methods of this `impl` block.
///
/// A value of the type becomes a *handle* when a command returns it or a variable is set to it. The
/// handle is a command whose subcommands are the methods, and a command of your own can take it as
/// `&T`, `&mut T` or [`Handle<T>`]. The object is dropped with the last value that holds it.
///
/// ```
/// use tcl_runtime::{Interp, tcl};
///
/// struct Tank(i64);
///
/// #[tcl_runtime::object]
/// impl Tank {
///     pub fn fill(&mut self, litres: i64) -> i64 {
///         self.0 += litres;
///         self.0
///     }
/// }
///
/// let mut interp = Interp::new();
/// interp.register("tank", || Tank(0));
/// interp.register("level", |tank: &Tank| tank.0);
/// assert_eq!(interp.run(tcl! { set t [tank]; $t fill 2; $t fill 3; level $t })?, "5");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
///
/// A method takes `&self`, `&mut self` or `self`, and then what a [`Handler`](crate::Handler) can.
/// One that takes `self` ends the object, and an `async` one needs
/// [`run_async`](crate::Interp::run_async). Functions without `self`, and methods that are not
/// `pub`, stay Rust's own. A type has only one block with this attribute.
///
/// Using a handle fails, with a code that starts `RUST OBJECT`, if its object is of another type
/// (`TYPE`), is gone (`STALE`), or is borrowed in a way that Rust's rules forbid beside it (`BUSY`).
pub use tcl_macros::object;

/// A type that scripts can hold. [`#[object]`](object) implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a Tcl object",
    note = "put `#[tcl_runtime::object]` on its `impl` block"
)]
pub trait Object: Sized + 'static {
    /// What messages call the type.
    #[doc(hidden)]
    const NAME: &'static str;
    /// The subcommands.
    #[doc(hidden)]
    const METHODS: &'static [Method];
}
