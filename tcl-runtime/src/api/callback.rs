//! Tcl commands that Rust keeps, to call later.

use super::from_value::{list, unexpected};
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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Callback(Box<[Value]>);

impl Callback {
    /// Calls the command with more arguments. Each is one word, whatever it holds.
    #[inline]
    pub fn call(&self, interp: &mut Interp, arguments: impl Arguments) -> Result<Value> {
        interp.host.call(&self.0, arguments)
    }

    /// As [`Callback::call`], for a command that may [await](Interp::run_async).
    pub async fn call_async(
        &self,
        interp: &mut Interp,
        arguments: impl Arguments,
    ) -> Result<Value> {
        interp.call_prefix_async(&self.0, arguments).await
    }
}

impl FromValue for Callback {
    const NAME: &'static str = "command";

    fn from_value(value: &Value) -> Result<Callback> {
        match list(value)? {
            [] => Err(unexpected("command prefix", value, "COMMAND")),
            words => {
                let mut words = Box::<[Value]>::from(words);
                // A short text has nowhere to remember which command it names.
                if words[0].is_short() {
                    words[0] = Value::never_short(&words[0].text());
                }
                Ok(Callback(words))
            }
        }
    }
}

impl ToValue for Callback {
    fn to_value(&self) -> Value {
        self.0.to_value()
    }
}
