//! Reading a dictionary, and the parts of `dict for`, `dict map`, `dict update` and `dict with`
//! around their bodies.

use std::slice;

use tcl_syntax::lower::Opening;

use super::control::Results;
use super::{Run, Step};
use crate::engine::variable::opened::Opened;
use crate::value::{Dict, Value, dict};

impl<'r> Run<'r> {
    /// `dict get dict key`.
    #[inline(never)]
    pub fn dict_get<'v>(&self, dict: &'v Value, key: &Value) -> Step<&'v Value> {
        self.step(dict::follow(dict, slice::from_ref(key)))
    }

    /// `dict exists dict key`.
    #[inline(never)]
    pub fn dict_exists(&self, dict: &Value, key: &Value) -> Step<bool> {
        self.step(dict::exists(dict, slice::from_ref(key)))
    }

    /// The keys and values of a dictionary.
    pub fn entries<'v>(
        &self,
        dict: &'v Value,
    ) -> Step<impl Iterator<Item = (Value, Value)> + use<'v>> {
        Ok(self.step(dict.dict())?.iter().map(|(key, value)| (key.clone(), value.clone())))
    }

    /// The result of `dict map`.
    pub fn mapped(&self, results: Results) -> Step {
        self.step(results.list().list().and_then(Dict::from_pairs).map(Value::from))
    }

    /// Starts `dict update` or `dict with`, whose body is not among `args`.
    #[inline]
    pub fn opening<'a>(&self, how: Opening, args: &'a [Value]) -> Opened<'a>
    where
        'r: 'a,
    {
        Opened::new(self.frame, how, args)
    }

    /// Copies its entries into variables.
    #[inline(never)]
    pub fn open<'a>(&self, opened: &mut Opened<'a>) -> Step<()>
    where
        'r: 'a,
    {
        self.step(opened.copy_out(self.frame))
    }

    /// Copies them back, and ends as the body did: with a value, or with the waiting exception from
    /// a site. The command itself does not appear in that one's stack trace.
    #[inline(never)]
    pub fn close(&self, opened: &Opened, ended: Result<Value, usize>) -> Step {
        self.step(opened.close(self.frame, ended.map_err(|site| self.log(site).logged())))
    }
}
