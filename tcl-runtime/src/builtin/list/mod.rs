//! The commands that build, take apart and change lists.

mod order;
mod search;
mod sort;
mod text;

use tcl_syntax::lower::Change;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::value::list::{concat, element, insert, joined, range, replace};
use crate::value::{Outcome, Value, error, size};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::pure("concat", concat),
    Builtin::pure("join", text::join),
    Builtin::framed("lappend", |frame, args| frame.change(Change::Lappend, &args[0], &args[1..])),
    Builtin::framed("lassign", lassign),
    Builtin::pure("lindex", |args| element(&args[0], &args[1..]).cloned()),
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

fn lassign(frame: &Frame, args: &[Value]) -> Outcome {
    let mut elements = args[0].list()?.iter();
    for name in &args[1..] {
        frame.set(name, elements.next().cloned().unwrap_or_default())?;
    }
    Ok(Value::from_slice(elements.as_slice()))
}

/// The first argument as `change` would leave it, given the others.
pub(super) fn edited(change: fn(&mut Value, &[Value]) -> Outcome<()>, args: &[Value]) -> Outcome {
    let Some((first, rest)) = args.split_first() else { return Ok(Value::EMPTY) };
    let mut value = first.clone();
    change(&mut value, rest).map(|()| value)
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
    size::check_elements(length)?;
    if let [only] = items {
        return Ok(vec![only.clone(); count].into());
    }
    let mut elements = Vec::with_capacity(length);
    while elements.len() < length {
        elements.extend_from_slice(items);
    }
    Ok(elements.into())
}

fn lreverse(args: &[Value]) -> Outcome {
    match args[0].list()? {
        [] => Ok(args[0].clone()),
        elements => Ok(elements.iter().rev().cloned().collect()),
    }
}
