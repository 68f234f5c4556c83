//! `linsert`, `lrange` and `lreplace`: a list with a run of elements added, kept or exchanged.
//!
//! Each takes the command's arguments after the list. It works in place if nothing else holds the
//! list, and leaves the list alone if it fails.

use std::ops::Range;

use super::{boundary, joined, last};
use crate::value::{Outcome, Value};

/// `linsert`.
pub(crate) fn insert(list: &mut Value, args: &[Value]) -> Outcome<()> {
    let elements = list.list()?;
    // Here `end` is the place after the last element.
    let at = boundary(elements, args[0].index(last(elements) + 1)?);
    splice(list, at..at, &args[1..])
}

/// `lrange`.
pub(crate) fn range(list: &mut Value, args: &[Value]) -> Outcome<()> {
    let kept = span(list.list()?, &args[0], &args[1])?;
    if let Some(elements) = list.unshared_list() {
        elements.truncate(kept.end);
        elements.drain(..kept.start);
    } else if list.pure_list().is_none_or(|elements| elements.len() != kept.len()) {
        *list = Value::from_slice(&list.list()?[kept]);
    }
    Ok(())
}

/// `lreplace`.
pub(crate) fn replace(list: &mut Value, args: &[Value]) -> Outcome<()> {
    let replaced = span(list.list()?, &args[0], &args[1])?;
    splice(list, replaced, &args[2..])
}

/// The positions from one index to another that exist.
fn span(elements: &[Value], from: &Value, to: &Value) -> Outcome<Range<usize>> {
    let start = boundary(elements, from.index(last(elements))?);
    Ok(start..boundary(elements, to.index(last(elements))? + 1).max(start))
}

fn splice(list: &mut Value, old: Range<usize>, new: &[Value]) -> Outcome<()> {
    let count = list.list()?.len() - old.len() + new.len();
    if list.unshared().is_some() {
        let elements = list.list_with_room(count)?;
        // A stack's top is the usual place, and needs none of the general machinery.
        if old.end == elements.len() {
            elements.truncate(old.start);
            elements.extend_from_slice(new);
        } else if let ([item], true) = (new, old.is_empty()) {
            elements.insert(old.start, item.clone());
        } else if new.len() <= old.len() {
            elements[old.start..][..new.len()].clone_from_slice(new);
            elements.drain(old.start + new.len()..old.end);
        } else {
            elements.splice(old, new.iter().cloned());
        }
        return Ok(());
    }
    let elements = list.list()?;
    *list = joined(&[&elements[..old.start], new, &elements[old.end..]])?;
    Ok(())
}
