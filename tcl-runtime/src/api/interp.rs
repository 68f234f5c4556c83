//! The interpreter, as the host holds it.

use std::borrow::Borrow;
use std::fmt;
use std::rc::Rc;

use crate::api::{Arguments, Handler, Host};
use crate::builtin::HOOKS;
use crate::engine::Vm;
use crate::{Result, Script, ToValue, Value};

/// A Tcl interpreter: its variables, procs and namespaces, and its limits.
///
/// Everything here acts at level `#0`, even when called from a Rust command; a
/// [`Caller`](crate::Caller) reaches the other levels. An interpreter stays on the thread that made
/// it, and works as before after any error.
///
/// ```
/// use tcl_runtime::{Interp, tcl};
///
/// let mut interp = Interp::new();
/// interp.register("area", |width: f64, height: f64| width * height);
/// interp.run(tcl! {
///     proc cost {width height} { expr {[area $width $height] * $::price} }
/// })?;
/// interp.set("price", 3)?;
/// assert_eq!(interp.call("cost", (2, 2.5))?.get::<f64>()?, 15.0);
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
pub struct Interp {
    pub(crate) host: Rc<Host>,
}

impl Interp {
    /// An interpreter with every command.
    pub fn new() -> Interp {
        Interp { host: Host::new(Vm::new(&HOOKS, false, Rc::default())) }
    }

    /// An interpreter without files, processes, the environment or `exit`.
    ///
    /// ```
    /// let error = tcl_runtime::Interp::safe().eval("exec ls").unwrap_err();
    /// assert_eq!(error.to_string(), "invalid command name \"exec\"");
    /// ```
    pub fn safe() -> Interp {
        Interp { host: Host::new(Vm::new(&HOOKS, true, Rc::default())) }
    }

    /// Runs a compiled script, and gives the result of its last command.
    pub fn run(&mut self, script: impl Borrow<Script>) -> Result<Value> {
        self.host.run(|frame| self.host.start(frame, script.borrow()))
    }

    /// Runs text that is known only at run time.
    ///
    /// Pass data with [`Interp::set`] or [`Interp::call`]: whatever is formatted into `script` is
    /// code.
    pub fn eval(&mut self, script: &str) -> Result<Value> {
        self.host.run(|frame| frame.eval(&script.into()))
    }

    /// Calls a command. Each argument is one word, whatever it holds.
    ///
    /// ```
    /// let mut interp = tcl_runtime::Interp::new();
    /// assert_eq!(interp.call("string", ("repeat", "[$", 2))?, "[$[$");
    /// assert_eq!(interp.call("tcl::mathfunc::max", [3, 9, 4])?, "9");
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    pub fn call(&mut self, name: impl ToValue, arguments: impl Arguments) -> Result<Value> {
        self.host.call(None, &[name.to_value()], arguments)
    }

    /// Makes a closure a command, in place of any of that name. Namespaces in the name are made.
    ///
    /// [`Handler`] lists what the closure may take and return.
    ///
    /// ```
    /// let mut interp = tcl_runtime::Interp::new();
    /// let mut total = 0;
    /// interp.register("tally", move |step: Option<i64>| {
    ///     total += step.unwrap_or(1);
    ///     total
    /// });
    /// assert_eq!(interp.eval("tally; tally 10")?, "11");
    ///
    /// let error = interp.eval("tally 1 2").unwrap_err();
    /// assert_eq!(error.to_string(), "wrong # args: should be \"tally ?integer?\"");
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    pub fn register<Signature>(&mut self, name: &str, handler: impl Handler<Signature>) {
        self.host.define(name, handler.erase());
    }
}

impl Default for Interp {
    fn default() -> Interp {
        Interp::new()
    }
}

impl fmt::Debug for Interp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Interp").field("safe", &self.host.vm.is_safe()).finish_non_exhaustive()
    }
}
