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
pub(crate) fn index(list: &Value, indices: &[Value]) -> Outcome {
    let mut current = list;
    let mut indices = path(indices).iter();
    while let Some(index) = indices.next() {
        let elements = current.descending(indices.len() + 1)?.list()?;
        match usize::try_from(index.index(last(elements))?).ok().and_then(|at| elements.get(at)) {
            Some(element) => current = element,
            None => {
                indices.try_for_each(|unused| unused.expect_index().map(drop))?;
                return Ok(Value::EMPTY);
            }
        }
    }
    Ok(current.clone())
}

/// `lset`, which leaves `list` alone if it fails. An index just past the end adds an element.
pub(crate) fn set(list: &mut Value, indices: &[Value], value: Value) -> Outcome<()> {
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
        let elements = target.list_with_room(position + 1)?;
        if position == elements.len() {
            elements.push(Value::EMPTY);
        }
        target = &mut elements[position];
    }
    *target = value;
    Ok(())
}

#[cold]
fn out_of_range() -> Exception {
    Exception::error("list index out of range").with_code(["TCL", "OPERATION", "LSET", "BADINDEX"])
}
