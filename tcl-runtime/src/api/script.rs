//! A compiled script, as the macros give it.

use std::fmt;

use crate::__private::Native;
use crate::builtin::source::ScriptFile;
use crate::engine::Frame;
use crate::value::Outcome;
use crate::{Interp, Result, Value};

/// Tcl that has been compiled by [`tcl!`](crate::tcl) or [`include_tcl!`](crate::include_tcl),
/// with the values of its `#![with]`.
///
/// Give it to [`Interp::run`], by reference to run it more than once.
#[derive(Clone)]
#[must_use = "a script does nothing until it is run"]
pub struct Script {
    pub(crate) native: &'static Native,
    pub(crate) variables: Vec<(&'static str, Value)>,
    /// What `info script` gives while it runs, so that it can `source` the files beside it.
    pub(crate) file: Option<&'static str>,
}

impl Script {
    /// Runs the script in an interpreter of its own.
    ///
    /// ```
    /// assert_eq!(tcl_runtime::tcl! { string reverse stressed }.run()?, "desserts");
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    pub fn run(&self) -> Result<Value> {
        Interp::new().run(self)
    }

    pub(crate) fn run_in(&self, frame: &Frame) -> Outcome {
        for (name, value) in &self.variables {
            frame.set(&Value::from(*name), value.clone())?;
        }
        let Some(file) = self.file else { return frame.run_native(self.native) };
        let current = frame.vm().state::<ScriptFile>();
        // A safe interpreter learns nothing of the file system.
        let outer = current.0.replace(if frame.vm().is_safe() { "" } else { file }.into());
        let outcome = frame.run_native(self.native);
        current.0.replace(outer);
        outcome
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Script").field("variables", &self.variables).finish_non_exhaustive()
    }
}
