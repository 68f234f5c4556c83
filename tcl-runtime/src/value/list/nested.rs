//! `lindex` and `lset`: following a path of indices into nested lists.

use smallvec::SmallVec;

use super::last;
use crate::value::{Exception, Outcome, Value, size};

/// The indices that these arguments stand for. One that is not an index is a list of them.
#[inline]
fn path(indices: &[Value]) -> &[Value] {
    match indices {
        [only] if only.as_index().is_none() => only.list().unwrap_or(indices),
        _ => indices,
    }
}

/// `lindex`.
#[inline]
pub(crate) fn element<'v>(list: &'v Value, indices: &[Value]) -> Outcome<&'v Value> {
    known_element(list, indices).map_or_else(|| any_element(list, indices), Ok)
}

/// The element at a path of integers, through values that are known to be lists.
#[inline(always)]
fn known_element<'v>(list: &'v Value, indices: &[Value]) -> Option<&'v Value> {
    indices.iter().try_fold(list, |list, index| list.known_list()?.get(position(index)?))
}

#[inline(always)]
fn position(index: &Value) -> Option<usize> {
    index.small_int()?.try_into().ok()
}

#[inline(never)]
fn any_element<'v>(list: &'v Value, indices: &[Value]) -> Outcome<&'v Value> {
    const NOTHING: &Value = &Value::EMPTY;
    let mut current = list;
    let mut indices = path(indices).iter();
    while let Some(index) = indices.next() {
        let elements = current.descending(indices.len() + 1)?.list()?;
        match usize::try_from(index.index(last(elements))?).ok().and_then(|at| elements.get(at)) {
            Some(element) => current = element,
            None => {
                indices.try_for_each(|unused| unused.expect_index().map(drop))?;
                return Ok(NOTHING);
            }
        }
    }
    Ok(current)
}

/// `lset`, which leaves `list` alone if it fails. An index just past the end adds an element.
pub(crate) fn set(list: &mut Value, indices: &[Value], value: Value) -> Outcome<()> {
    let sole = |list, index| Value::sole_list(list)?.get_mut(position(index)?);
    match indices.iter().try_fold(&mut *list, sole) {
        Some(element) => *element = value,
        None => set_any(list, indices, value)?,
    }
    Ok(())
}

#[inline(never)]
fn set_any(list: &mut Value, indices: &[Value], value: Value) -> Outcome<()> {
    let mut positions = SmallVec::<[usize; 4]>::new();
    let mut current = Some(&*list);
    let path = path(indices);
    for index in path {
        let levels = path.len() - positions.len();
        let elements = current.map_or(Ok(&[][..]), |list| list.descending(levels)?.list())?;
        let position = usize::try_from(index.index(last(elements))?).ok();
        let position = position.filter(|&at| at <= elements.len()).ok_or_else(out_of_range)?;
        size::check_growth((position + 1) * size_of::<Value>(), 0)?;
        positions.push(position);
        current = elements.get(position);
    }
    let mut target = list;
    for position in positions {
        if position == target.list()?.len() {
            target.list_with_room(position + 1)?.push(Value::EMPTY);
        }
        target = &mut target.list_mut()?[position];
    }
    *target = value;
    Ok(())
}

#[cold]
fn out_of_range() -> Exception {
    Exception::error("list index out of range").with_code(["TCL", "OPERATION", "LSET", "BADINDEX"])
}
