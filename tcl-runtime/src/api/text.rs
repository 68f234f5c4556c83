//! Scripts that arrive at run time under a name, as a user's file does.

use tcl_syntax::tree::Span;
use tcl_syntax::{parse, source};

use crate::value::Exception;
use crate::value::exception::{Culprit, Listing, SourceText};
use crate::{Error, Interp, Result, Script, Value};

impl Interp {
    /// Makes a script of text that is known only at run time, to be run any number of times, in any
    /// interpreter of this thread.
    ///
    /// Its errors, and those of the procs that it defines, have `name` as their
    /// [file](Error::file), and a line. Line ends are read as `source` reads them.
    ///
    /// It fails if the text cannot be split into commands and words. As always in Tcl, what stands
    /// in braces is read only when it is run.
    ///
    /// ```
    /// let mut interp = tcl_runtime::Interp::new();
    /// let script = interp.parse("rules.tcl", "set n 0\nexpr {1 / $n}")?;
    /// let error = interp.run(&script).unwrap_err();
    /// assert_eq!((error.file(), error.line()), (Some("rules.tcl"), Some(2)));
    /// # Ok::<(), tcl_runtime::Error>(())
    /// ```
    pub fn parse(&self, name: &str, text: &str) -> Result<Script> {
        let text = source::normalise(text);
        let source = SourceText::Named { text: (*text).into(), file: name.into(), first_line: 1 };
        let listing = Listing { source, braced: false };
        let fault = self.host.within_limits(|| parse::script(&text, Span::whole(&text)).error);
        if let Some(fault) = fault {
            let place = Culprit::Command(listing, fault.quoted);
            return Err(Error::from_exception(Exception::from(&*fault).with_step(place)));
        }
        let script = Value::never_short(&text);
        script.cached(|| listing);
        Ok(Script::from_text(name, script))
    }
}
