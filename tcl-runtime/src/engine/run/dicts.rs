//! The parts of `dict for`, `dict map`, `dict update` and `dict with` around their bodies.

use tcl_syntax::lower::Opening;

use super::{Bound, Run, Step};
use crate::engine::variable::opened::Opened;
use crate::value::{Dict, Value};

impl<'r> Run<'r> {
    /// The keys and values of a dictionary.
    pub fn entries<'v>(
        &self,
        dict: &'v Value,
    ) -> Step<impl Iterator<Item = (Value, Value)> + use<'v>> {
        Ok(self.step(dict.dict())?.iter().map(|(key, value)| (key.clone(), value.clone())))
    }

    /// Adds a turn's key, as the body left it, and its result to those of `dict map`.
    pub fn collect_entry(&self, results: &mut Vec<Value>, key: Bound, result: Value) -> Step<()> {
        self.collect(results, self.get_shared(key)?)?;
        self.collect(results, result)
    }

    /// The result of `dict map`.
    pub fn mapped(&self, results: Vec<Value>) -> Step {
        self.step(Dict::from_pairs(&results).map(Value::from))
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
