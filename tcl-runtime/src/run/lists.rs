//! The list commands that code uses most.

use std::mem;

use tcl_syntax::lower::Splice;

use super::{Bound, Run, Step};
use crate::commands::list;
use crate::value::{Repr, Value};

impl Run<'_> {
    /// `lindex list index`.
    #[inline(never)]
    pub fn lindex(&self, list: Value, index: Value) -> Step {
        if let Repr::Int(at) = index.0
            && let Some(item) = list.known_list().and_then(|items| items.get(at as usize))
        {
            return Ok(item.clone());
        }
        self.step(list::index(&list, &[index]))
    }

    /// `llength list`.
    #[inline(never)]
    pub fn llength(&self, list: Value) -> Step {
        Ok((self.step(list.list())?.len() as i64).into())
    }

    /// `linsert`, `lrange` or `lreplace`. If the result is about to be stored in `target`, and that
    /// holds this very list, it lets go first, so that the list can be changed in place.
    #[inline(never)]
    pub fn splice(
        &self,
        how: Splice,
        mut list: Value,
        args: &[Value],
        target: Option<Bound>,
    ) -> Step {
        let release = |held: &mut Value| held.is_identical(&list).then(|| drop(mem::take(held)));
        let emptied = target.filter(|target| target.0.modify(release).flatten().is_some());
        let outcome = match how {
            Splice::Insert => list::insert(&mut list, args),
            Splice::Range => list::range(&mut list, args),
            Splice::Replace => list::replace(&mut list, args),
        };
        if let (Err(_), Some(target)) = (&outcome, emptied) {
            target.0.modify(|held| *held = list.clone());
        }
        self.step(outcome).map(|()| list)
    }

    /// Gives variables the items from `start` on, or the empty string where there are too few.
    #[inline(never)]
    pub fn assign(&self, variables: &[Bound], items: &[Value], start: usize) -> Step<()> {
        let mut items = items.get(start..).unwrap_or_default().iter().cloned();
        variables.iter().try_for_each(|it| self.store(*it, items.next().unwrap_or_default()))
    }

    /// What `lassign` gives: the items that are left after `used`.
    pub fn leftover(&self, items: &[Value], used: usize) -> Value {
        Value::from_list(items.get(used..).unwrap_or_default().to_vec())
    }
}
