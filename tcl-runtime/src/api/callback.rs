//! Tcl commands that Rust keeps, to call later.

use std::fmt;
use std::rc::Rc;

use super::from_value::{list, unexpected};
use crate::engine::command::CallSite;
use crate::{Arguments, FromValue, Interp, Result, ToValue, Value};

/// A command prefix: the name of a command, and any arguments that go first.
///
/// Take one as a parameter, or with [`Value::get`]. It is called at level `#0`, and its name is
/// looked up then, so a script in a namespace passes `[namespace code name]`. It keeps alive any
/// object among its words.
///
/// ```
/// use tcl_runtime::{Callback, Interp};
///
/// let mut interp = Interp::new();
/// let greet: Callback = interp.eval("list apply {{how who} {list $how $who}} Hello")?.get()?;
/// assert_eq!(greet.call(&mut interp, ("Ann",))?, "Hello Ann");
/// # Ok::<(), tcl_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Callback {
    words: Box<[Value]>,
    /// What the name last meant. A handle is in no table, and needs none.
    site: Option<Rc<CallSite>>,
}

impl Callback {
    /// Calls the command with more arguments. Each is one word, whatever it holds.
    #[inline]
    pub fn call(&self, interp: &mut Interp, arguments: impl Arguments) -> Result<Value> {
        interp.host.call(self.site.as_deref(), &self.words, arguments)
    }

    /// As [`Callback::call`], for a command that may [await](Interp::run_async).
    pub async fn call_async(
        &self,
        interp: &mut Interp,
        arguments: impl Arguments,
    ) -> Result<Value> {
        interp.call_prefix_async(&self.words, arguments).await
    }
}

impl FromValue for Callback {
    const NAME: &'static str = "command";

    fn from_value(value: &Value) -> Result<Callback> {
        match list(value)? {
            [] => Err(unexpected("command prefix", value, "COMMAND")),
            words => Ok(Callback {
                words: words.into(),
                site: words[0].held().is_none().then(Rc::default),
            }),
        }
    }
}

impl ToValue for Callback {
    fn to_value(&self) -> Value {
        self.words.to_value()
    }
}

/// Two are equal when their words are, which lets a script name one that is to be forgotten.
impl PartialEq for Callback {
    fn eq(&self, other: &Callback) -> bool {
        self.words == other.words
    }
}

impl Eq for Callback {}

impl fmt::Debug for Callback {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Callback").field(&self.words).finish()
    }
}
