//! Structs as dicts, through serde. It needs the feature `serde`.
//!
//! | Rust | Tcl |
//! | --- | --- |
//! | a struct or a map | a dict |
//! | a sequence or a tuple | a list |
//! | a unit variant | its name |
//! | any other variant | a list of its name and its contents |
//! | `None`, `()` | the empty string |
//!
//! Enums with a `tag`, and fields with `flatten`, are dicts laid out as serde says. A Tcl value has no
//! type, which leaves these gaps:
//!
//! | Rust | Coming back |
//! | --- | --- |
//! | an `untagged` enum | the first variant that takes a string, or else an error |
//! | a type that takes anything, such as `serde_json::Value` | a string |
//! | `Some` of something empty | `None`, if a script has rebuilt the value from its text |
//! | NaN; an integer of over 64 bits under `tag` or `flatten` | an error |
//!
//! ```
//! use tcl_runtime::Interp;
//! use tcl_runtime::serde::{Serde, from_value, to_value};
//!
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Server {
//!     host: String,
//!     port: u16,
//! }
//!
//! let mut interp = Interp::new();
//! interp.set("server", to_value(&Server { host: "example.org".into(), port: 80 })?)?;
//! let changed: Server = from_value(&interp.eval("dict replace $server port 8080")?)?;
//! assert_eq!(changed.port, 8080);
//!
//! interp.register("url", |Serde(to): Serde<Server>| format!("//{}:{}", to.host, to.port));
//! assert_eq!(interp.eval("url $server")?, "//example.org:80");
//! # Ok::<(), tcl_runtime::Error>(())
//! ```

mod read;
mod untyped;
mod write;

use std::fmt::Display;
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::from_value::measure;
use super::handler::Reply;
use crate::{Error, FromValue, Result, Value};

/// Converts a Rust value. It fails only if the value's `Serialize` does.
pub fn to_value<T: Serialize + ?Sized>(value: &T) -> Result<Value> {
    value.serialize(write::Writer)
}

/// Converts a Tcl value. An error names the keys that lead to the fault.
pub fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T> {
    let value = measure(value)?;
    untyped::Notes::solve(|notes| T::deserialize(read::Reader::new(value, notes)))
}

/// What an empty value keeps if it was written for a `Some`, since its text is that of `None`.
struct WrittenSome(Value);

impl WrittenSome {
    fn mark(contents: Value) -> Value {
        let marked = Value::lazy(Rc::new(""));
        marked.cached(|| WrittenSome(contents));
        marked
    }
}

/// Converts through serde as a command's parameter or result, or as the type of a `get`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: DeserializeOwned> FromValue for Serde<T> {
    fn from_value(value: &Value) -> Result<Serde<T>> {
        from_value(value).map(Serde)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Serialize> Reply<()> for Serde<T> {
    fn into_result(self) -> Result<Value> {
        to_value(&self.0)
    }
}

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Error {
        Error::new(message)
    }
}

impl serde::de::Error for Error {
    fn custom<T: Display>(message: T) -> Error {
        Error::new(message)
    }
}
