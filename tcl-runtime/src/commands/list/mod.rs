//! The commands that build, take apart and change lists.

mod nested;
mod order;
mod search;
mod sort;
mod splice;
mod text;

pub(crate) use nested::{index, set};
pub(crate) use splice::{insert, range, replace};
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
    Builtin::pure("linsert", |args| edited(insert, args)),
    Builtin::pure("list", |args| joined(&[args])),
    Builtin::pure("llength", |args| Ok(args[0].list()?.len().into())),
    Builtin::pure("lrange", |args| edited(range, args)),
    Builtin::pure("lrepeat", lrepeat),
    Builtin::pure("lreplace", |args| edited(replace, args)),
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

/// The list of all the elements of `parts`.
fn joined(parts: &[&[Value]]) -> Outcome {
    limits::check_elements(parts.iter().map(|part| part.len()).sum())?;
    Ok(Value::from_parts(parts))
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

/// The list `args[0]` as `change` would leave it.
fn edited(change: fn(&mut Value, &[Value]) -> Outcome<()>, args: &[Value]) -> Outcome {
    let mut list = args[0].clone();
    change(&mut list, &args[1..]).map(|()| list)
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
    if let [only] = items {
        return Ok(vec![only.clone(); count].into());
    }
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
