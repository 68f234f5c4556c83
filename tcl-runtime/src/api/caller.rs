//! The frame that called a Rust command, from which it counts levels.

use std::fmt;
use std::ops::{Deref, DerefMut};

use crate::engine::Frame;
use crate::engine::frame::bad_level;
use crate::engine::variable::{self, Name, VarCell};
use crate::facility::coroutine::with_script_stack;
use crate::system::channel;
use crate::value::Outcome;
use crate::{Error, Interp, Result, ToValue, Value};

/// The Tcl code that called a Rust command or fired a trace.
///
/// A Rust command has no frame of its own, like `set` or `while`. So variable names are those of
/// the calling code, and that code is level `0`: a command does with level `0` what a proc does
/// with level `1`.
///
/// A caller dereferences to its [`Interp`], whose [`eval`](Interp::eval), [`run`](Interp::run) and
/// [`call`](Interp::call) act at level `#0` as always.
///
/// ```
/// use tcl_runtime::{Caller, ErrorKind, Interp, Result, Value};
///
/// fn repeat(caller: &mut Caller, name: &str, count: u32, body: Value) -> Result<()> {
///     for turn in 0..count {
///         caller.set(name, turn)?;
///         match caller.uplevel(0, &body) {
///             Err(jump) if jump.kind() == ErrorKind::Break => break,
///             Err(jump) if jump.kind() == ErrorKind::Continue => continue,
///             other => other?,
///         };
///     }
///     Ok(())
/// }
///
/// let mut interp = Interp::new();
/// interp.register("repeat", repeat);
/// interp.eval("proc root n { repeat i 100 { if {$i * $i >= $n} { return $i } } }")?;
/// assert_eq!(interp.call("root", [49])?, "7");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
pub struct Caller<'f> {
    pub(super) interp: Interp,
    pub(super) frame: &'f Frame<'f>,
}

/// Where [`Caller::upvar`] makes the new name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Where the calling code's own `upvar` would: among a proc's locals.
    Local,
    /// In the global namespace, as with `TCL_GLOBAL_ONLY`.
    Global,
    /// In the calling code's namespace, as with `TCL_NAMESPACE_ONLY`.
    Namespace,
}

impl Caller<'_> {
    /// What `info level` gives in the calling code.
    pub fn level(&self) -> u32 {
        self.frame.level()
    }

    /// Runs a script at a level, which is a [`Level`](crate::Level), a number or text such as `"#0"`.
    ///
    /// A `break`, `continue` or `return` in the script is an `Err` of that
    /// [kind](crate::ErrorKind). A command that returns it passes it on to the calling code.
    pub fn uplevel(&mut self, level: impl ToValue, script: impl ToValue) -> Result<Value> {
        let (level, script) = (level.to_value(), self.host.admitted(script.to_value()));
        self.attempt(|frame| {
            let context = |line| format!("(\"uplevel\" body line {line})");
            frame_at(frame, &level)?.eval(&script).map_err(|error| error.with_line_context(context))
        })
    }

    /// Evaluates an expression in the calling code.
    pub fn expr(&mut self, expression: impl ToValue) -> Result<Value> {
        let expression = expression.to_value();
        self.attempt(|frame| frame.expr(&expression))
    }

    /// Makes `name` another name for the variable or `array(element)` that is called `source` at
    /// `level`. This is C's `Tcl_UpVar`, and fails as the `upvar` command does.
    ///
    /// ```
    /// use tcl_runtime::{Caller, Interp, Level, Scope};
    ///
    /// let mut interp = Interp::new();
    /// interp.register("borrow", |caller: &mut Caller, source: &str, name: &str| {
    ///     caller.upvar(Level::Relative(1), source, Scope::Local, name)
    /// });
    /// interp.eval("proc double name { borrow $name v; incr v $v }")?;
    /// assert_eq!(interp.eval("set n 21; double n; set n")?, "42");
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    pub fn upvar(
        &mut self,
        level: impl ToValue,
        source: &str,
        scope: Scope,
        name: &str,
    ) -> Result<()> {
        let find = |frame: &Frame| frame.link_target(&source.into(), variable::Scope::Frame);
        self.link(&level.to_value(), find, scope, name)
    }

    /// As [`Caller::upvar`], with the source as an array and a key. This is C's `Tcl_UpVar2`.
    pub fn upvar_element(
        &mut self,
        level: impl ToValue,
        array: &str,
        key: impl ToValue,
        scope: Scope,
        name: &str,
    ) -> Result<()> {
        let source = Name { base: &array.into(), key: Some(&key.to_value()) };
        let find = |frame: &Frame| frame.named_link_target(source, variable::Scope::Frame);
        self.link(&level.to_value(), find, scope, name)
    }

    fn link(
        &self,
        level: &Value,
        find: impl FnOnce(&Frame) -> Outcome<VarCell>,
        scope: Scope,
        name: &str,
    ) -> Result<()> {
        self.attempt(|frame| {
            let scope = match scope {
                Scope::Local => variable::Scope::Frame,
                Scope::Global => variable::Scope::Namespace(frame.vm().global()),
                Scope::Namespace => variable::Scope::Namespace(frame.namespace()),
            };
            frame.link_in(scope, &name.into(), find(frame_at(frame, level)?)?)
        })
    }

    /// Does `work` in the calling frame, and comes back to the host's code.
    pub(super) fn attempt<T>(&self, work: impl FnOnce(&Frame) -> Outcome<T>) -> Result<T> {
        let outcome = with_script_stack(|| work(self.frame));
        channel::release_stdout();
        outcome.map_err(Error::from_exception)
    }
}

fn frame_at<'f>(frame: &'f Frame<'f>, level: &Value) -> Outcome<&'f Frame<'f>> {
    frame.named_by(level)?.ok_or_else(|| bad_level(level))
}

impl Deref for Caller<'_> {
    type Target = Interp;

    fn deref(&self) -> &Interp {
        &self.interp
    }
}

impl DerefMut for Caller<'_> {
    fn deref_mut(&mut self) -> &mut Interp {
        &mut self.interp
    }
}

impl fmt::Debug for Caller<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Caller").field("level", &self.level()).finish_non_exhaustive()
    }
}
