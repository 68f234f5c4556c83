//! The commands that build, take apart and change lists.

mod nested;
mod order;
mod search;
mod sort;
mod text;

pub(crate) use nested::{index, set};
use tcl_syntax::lower::Change;
pub(crate) use text::concat;

use crate::command::Builtin;
use crate::exception::{Outcome, error};
use crate::frame::Frame;
use crate::limits;
use crate::value::Value;

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("concat", concat),
    Builtin::pure("join", text::join),
    Builtin::framed("lappend", |frame, args| frame.change(Change::Lappend, &args[0], &args[1..])),
    Builtin::framed("lassign", lassign),
    Builtin::pure("lindex", |args| index(&args[0], &args[1..])),
    Builtin::pure("linsert", linsert),
    Builtin::pure("list", |args| joined(&[args])),
    Builtin::pure("llength", |args| Ok(args[0].list()?.len().into())),
    Builtin::pure("lrange", lrange),
    Builtin::pure("lrepeat", lrepeat),
    Builtin::pure("lreplace", lreplace),
    Builtin::pure("lreverse", lreverse),
    Builtin::pure("lsearch", search::lsearch),
    Builtin::framed("lset", |frame, args| frame.change(Change::Lset, &args[0], &args[1..])),
    Builtin::framed("lsort", sort::lsort),
    Builtin::pure("split", text::split),
];

/// The index of the last of `elements`, which is what `end` means.
#[inline]
fn last(elements: &[Value]) -> i64 {
    elements.len() as i64 - 1
}

/// The position nearest to `index` that lies before, between or after `elements`.
fn boundary(elements: &[Value], index: i64) -> usize {
    usize::try_from(index).map_or(0, |index| index.min(elements.len()))
}

/// The elements before, in and after the range from `first` to `last`.
fn divide<'v>(list: &'v Value, from: &Value, to: &Value) -> Outcome<[&'v [Value]; 3]> {
    let elements = list.list()?;
    let start = boundary(elements, from.index(last(elements))?);
    let end = boundary(elements, to.index(last(elements))? + 1).max(start);
    Ok([&elements[..start], &elements[start..end], &elements[end..]])
}

/// The list of all the elements of `parts`.
fn joined(parts: &[&[Value]]) -> Outcome {
    limits::check_elements(parts.iter().map(|part| part.len()).sum())?;
    Ok(parts.concat().into())
}

/// Adds `items` to the end of `list`. With none, it only checks that it is a list.
#[inline]
pub(crate) fn append(list: &mut Value, items: &[Value]) -> Outcome<()> {
    limits::check_elements(list.list()?.len() + items.len())?;
    match items {
        [] => {}
        [item] => list.list_mut()?.push(item.clone()),
        _ => list.list_mut()?.extend_from_slice(items),
    }
    Ok(())
}

fn lassign(frame: &Frame, args: &[Value]) -> Outcome {
    let mut elements = args[0].list()?.iter().cloned();
    for name in &args[1..] {
        frame.set(name, elements.next().unwrap_or_default())?;
    }
    Ok(elements.collect())
}

fn linsert(args: &[Value]) -> Outcome {
    let elements = args[0].list()?;
    // Here `end` is the place after the last element.
    let (before, after) = elements.split_at(boundary(elements, args[1].index(last(elements) + 1)?));
    joined(&[before, &args[2..], after])
}

fn lrange(args: &[Value]) -> Outcome {
    match divide(&args[0], &args[1], &args[2])? {
        [[], _, []] if args[0].pure_list().is_some() => Ok(args[0].clone()),
        [_, range, _] => Ok(range.to_vec().into()),
    }
}

fn lreplace(args: &[Value]) -> Outcome {
    let [before, _, after] = divide(&args[0], &args[1], &args[2])?;
    joined(&[before, &args[3..], after])
}

fn lrepeat(args: &[Value]) -> Outcome {
    let (count, items) = (args[0].int32()?, &args[1..]);
    let count = usize::try_from(count).map_err(|_| {
        error!("bad count \"{count}\": must be integer >= 0").with_code([
            "TCL",
            "OPERATION",
            "LREPEAT",
            "NEGARG",
        ])
    })?;
    let length = count.saturating_mul(items.len());
    limits::check_elements(length)?;
    let mut elements = Vec::with_capacity(length);
    elements.extend(items.iter().cycle().take(length).cloned());
    Ok(elements.into())
}

fn lreverse(args: &[Value]) -> Outcome {
    match args[0].list()? {
        [] => Ok(args[0].clone()),
        elements => Ok(elements.iter().rev().cloned().collect()),
    }
}
