//! The list commands that code uses most.

use std::mem;

use smallvec::SmallVec;
use tcl_syntax::lower::{Change, Splice};

use super::attempt::{as_integer, known_item};
use super::{Bound, Run, Step};
use crate::value::{Numeric, Value, dict, list, size};

impl Run<'_> {
    /// `lindex list index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lindex<'v>(&self, list: &'v Value, index: Value) -> Step<&'v Value> {
        let quick = index.small_int().and_then(|at| known_item(list, at));
        let Some(item) = quick else { return self.any_item(list, index) };
        mem::forget(index);
        Ok(item)
    }

    #[inline(never)]
    fn any_item<'v>(&self, list: &'v Value, index: Value) -> Step<&'v Value> {
        item(list, &index).map_or_else(|| self.unread_item(list, index), Ok)
    }

    #[inline(never)]
    fn unread_item<'v>(&self, list: &'v Value, index: Value) -> Step<&'v Value> {
        let at = |items: &'v [Value]| {
            // Read as a number first, it is quick in arithmetic too.
            let at = match index.number() {
                Some(Numeric::Int(at)) => at,
                _ => index.as_index()?.resolve(items.len() as i64 - 1),
            };
            items.get(usize::try_from(at).ok()?)
        };
        let quick = list.known_list().and_then(at);
        quick.map_or_else(|| self.step(list::element(list, &[index])), Ok)
    }

    /// `lindex list row column`.
    #[inline(never)]
    pub fn lindex_twice<'v>(&self, list: &'v Value, row: Value, column: Value) -> Step<&'v Value> {
        match item(list, &row).and_then(|inner| item(inner, &column)) {
            Some(item) => Ok(item),
            None => self.step(list::element(list, &[row, column])),
        }
    }

    /// `lindex list end-back`.
    #[inline(never)]
    pub fn lindex_from_end<'v>(&self, list: &'v Value, back: usize) -> Step<&'v Value> {
        Ok(self.step(list.list())?.iter().nth_back(back).unwrap_or(const { &Value::EMPTY }))
    }

    /// `llength list`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn llength(&self, list: &Value) -> Step<i64> {
        match list.known_list() {
            Some(items) => Ok(items.len() as i64),
            None => self.items(list).map(|items| items.len() as i64),
        }
    }

    /// `list`.
    #[inline(never)]
    pub fn list(&self, items: &[Value]) -> Value {
        Value::from_slice(items)
    }

    /// The items of all these lists, as one.
    #[inline(never)]
    pub fn join(&self, lists: &[Value]) -> Step {
        if let [only] = lists
            && only.pure_list().is_some()
        {
            return Ok(only.clone());
        }
        let parts: Step<SmallVec<[_; 4]>> = lists.iter().map(|list| self.items(list)).collect();
        self.step(list::joined(&parts?))
    }

    /// A word with `{*}`, which must be a list.
    #[inline(never)]
    pub fn expand(&self, list: Value) -> Step {
        self.items(&list)?;
        Ok(list)
    }

    /// `lappend name {*}$list`.
    #[inline(never)]
    pub fn lappend_all(&self, variable: Bound, list: Value) -> Step {
        self.change(Change::Lappend, variable, self.items(&list)?)
    }

    /// `lappend name item`, where the result is not wanted.
    #[inline(never)]
    pub fn lappend(&self, how: Change, variable: Bound, item: Value) -> Step<()> {
        let mut item = Some(item);
        variable.0.modify(
            #[inline(always)]
            |list| item = item.take().and_then(|it| list.push_in_place(it).err()),
        );
        item.map_or(Ok(()), |item| self.change(how, variable, &[item]).map(drop))
    }

    /// `lset name index item`, where the result is not wanted.
    #[inline(never)]
    pub fn lset(&self, variable: Bound, index: Value, mut item: Value) -> Step<()> {
        let swap = |list: &mut Value| place(list, &index).map(|old| mem::swap(old, &mut item));
        if variable.0.modify(swap).flatten().is_none() {
            return self.any_lset(variable, index, item);
        }
        mem::forget(index);
        Ok(())
    }

    #[inline(never)]
    fn any_lset(&self, variable: Bound, index: Value, item: Value) -> Step<()> {
        self.change(Change::Lset, variable, &[index, item]).map(drop)
    }

    /// `lset name row column item`, where the result is not wanted.
    #[inline(never)]
    pub fn lset_twice(
        &self,
        variable: Bound,
        row: Value,
        column: Value,
        mut item: Value,
    ) -> Step<()> {
        let swap = |list: &mut Value| {
            place(place(list, &row)?, &column).map(|old| mem::swap(old, &mut item))
        };
        match variable.0.modify(swap).flatten() {
            Some(()) => Ok(()),
            None => self.change(Change::Lset, variable, &[row, column, item]).map(drop),
        }
    }

    /// `linsert`, `dict remove` or the like. If the result is about to be stored in `target`, and that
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
            Splice::Text => list.extend_text(args),
            Splice::Insert => list::insert(&mut list, args),
            Splice::Range => list::range(&mut list, args),
            Splice::Replace => list::replace(&mut list, args),
            Splice::DictMerge => dict::merge(&mut list, args),
            Splice::DictRemove => dict::remove(&mut list, args),
            Splice::DictReplace => dict::replace(&mut list, args),
        };
        if let (Err(_), Some(target)) = (&outcome, emptied) {
            target.0.modify(|held| *held = list.clone());
        }
        self.step(size::checked(outcome)).map(|()| list)
    }

    /// The item at `index`, or the empty string if there are too few.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nth(&self, items: &[Value], index: usize) -> Value {
        items.get(index).cloned().unwrap_or_default()
    }

    /// What `lassign` gives: the items that are left after `used`.
    pub fn leftover(&self, items: &[Value], used: usize) -> Value {
        Value::from_slice(items.get(used..).unwrap_or_default())
    }
}

/// The item at an integer index, in a value that is known to be a list.
#[cfg_attr(not(debug_assertions), inline(always))]
fn item<'v>(list: &'v Value, index: &Value) -> Option<&'v Value> {
    known_item(list, as_integer(index)?)
}

/// The same to change, in a list that nothing else holds.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn place<'v>(list: &'v mut Value, index: &Value) -> Option<&'v mut Value> {
    list.sole_list()?.get_mut(usize::try_from(index.small_int()?).ok()?)
}
