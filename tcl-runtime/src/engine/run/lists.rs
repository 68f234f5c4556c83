//! The list commands that code uses most.

use std::mem;

use tcl_syntax::lower::{Change, Splice};

use super::{Bound, Run, Step};
use crate::value::{Value, list, size};

impl Run<'_> {
    /// `lindex list index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lindex(&self, list: Value, index: Value) -> Step {
        let Some(item) = item(&list, &index).cloned() else { return self.any_item(list, index) };
        mem::forget(index);
        Ok(item)
    }

    #[inline(never)]
    fn any_item(&self, list: Value, index: Value) -> Step {
        let at = |items: &[Value]| {
            let at = index.as_index()?.resolve(items.len() as i64 - 1);
            items.get(usize::try_from(at).ok()?).cloned()
        };
        let quick = list.known_list().and_then(at);
        quick.map_or_else(|| self.step(list::index(&list, &[index])), Ok)
    }

    /// `lindex list row column`.
    #[inline(never)]
    pub fn lindex_twice(&self, list: Value, row: Value, column: Value) -> Step {
        match item(&list, &row).and_then(|inner| item(inner, &column)) {
            Some(item) => {
                mem::forget((row, column));
                Ok(item.clone())
            }
            None => self.step(list::index(&list, &[row, column])),
        }
    }

    /// `llength list`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn llength(&self, list: Value) -> Step {
        match list.known_list() {
            Some(items) => Ok((items.len() as i64).into()),
            None => self.any_length(list),
        }
    }

    #[inline(never)]
    fn any_length(&self, list: Value) -> Step {
        Ok((self.step(list.list())?.len() as i64).into())
    }

    /// `lappend name item`, where the result is not wanted.
    #[inline(never)]
    pub fn lappend(&self, how: Change, variable: Bound, item: Value) -> Step<()> {
        let mut item = Some(item);
        variable.0.modify(|list| {
            if let Some(items) = list.sole_list()
                && items.len() < size::size_limit() / size_of::<Value>()
                && let Some(item) = item.take()
            {
                items.push(item);
            }
        });
        item.map_or(Ok(()), |item| self.change(how, variable, &[item]).map(drop))
    }

    /// `lset name index item`, where the result is not wanted.
    #[inline(never)]
    pub fn lset(&self, variable: Bound, index: Value, mut item: Value) -> Step<()> {
        let swap = |list: &mut Value| {
            let old = list.sole_list()?.get_mut(usize::try_from(index.small_int()?).ok()?)?;
            mem::swap(old, &mut item);
            Some(())
        };
        match variable.0.modify(swap).flatten() {
            Some(()) => Ok(()),
            None => self.change(Change::Lset, variable, &[index, item]).map(drop),
        }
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

    /// Gives a variable the item at `index`, or the empty string if there are too few.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn assign(&self, variable: Bound, items: &[Value], index: usize) -> Step<()> {
        self.store(variable, items.get(index).cloned().unwrap_or_default())
    }

    /// What `lassign` gives: the items that are left after `used`.
    pub fn leftover(&self, items: &[Value], used: usize) -> Value {
        Value::from_slice(items.get(used..).unwrap_or_default())
    }
}

/// The item at an integer index, in a value that is known to be a list.
#[cfg_attr(not(debug_assertions), inline(always))]
fn item<'v>(list: &'v Value, index: &Value) -> Option<&'v Value> {
    list.known_list()?.get(usize::try_from(index.small_int()?).ok()?)
}
