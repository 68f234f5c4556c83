//! `set`, `unset`, `incr` and `append`, and the commands that make links.

use tcl_syntax::level::Level;
use tcl_syntax::lower::Change;
use tcl_syntax::name;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::engine::frame::bad_level;
use crate::engine::variable::{Action, Name, Place, Scope};
use crate::value::{Outcome, Value};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("append", append),
    Builtin::framed("global", global),
    Builtin::framed("incr", incr),
    Builtin::framed("set", set),
    Builtin::framed("unset", unset),
    Builtin::framed("upvar", upvar),
    Builtin::framed("variable", variable),
];

fn set(frame: &Frame, args: &[Value]) -> Outcome {
    match args.get(1) {
        Some(value) => frame.set(&args[0], value.clone()),
        None => frame.get(&args[0]),
    }
}

fn unset(frame: &Frame, args: &[Value]) -> Outcome {
    let complains = args.first().is_none_or(|first| first != "-nocomplain");
    let names = &args[usize::from(!complains)..];
    let names = &names[usize::from(names.first().is_some_and(|first| first == "--"))..];
    for name in names {
        if complains { frame.unset(name)? } else { frame.discard(name) }
    }
    Ok(Value::EMPTY)
}

fn incr(frame: &Frame, args: &[Value]) -> Outcome {
    frame.change(Change::Incr, &args[0], &[args.get(1).cloned().unwrap_or_else(|| 1.into())])
}

fn append(frame: &Frame, args: &[Value]) -> Outcome {
    match &args[1..] {
        [] => frame.get(&args[0]),
        suffixes => frame.change(Change::Append, &args[0], suffixes),
    }
}

/// The number of words, not the look of the first, says whether a level was given.
fn upvar(frame: &Frame, args: &[Value]) -> Outcome {
    let (level, pairs) = args.split_at(args.len() % 2);
    let named = level.first().map(|word| frame.named_by(word)).transpose()?.flatten();
    let other = named.or(frame.caller()).ok_or_else(|| bad_level(Level::CALLER))?;
    // tclsh's bytecode reads a negative number here as no level at all.
    let is_compiled = || {
        let is_local = |pair: &[Value]| name::is_simple(&pair[1].text());
        pairs.chunks(2).all(is_local) && frame.is_written_in_body(args, |at| at % 2 == 0)
    };
    if let ([word], None) = (level, named)
        && !(word.int32().is_ok_and(|number| number < 0) && is_compiled())
    {
        return Err(bad_level(word));
    }
    for pair in pairs.chunks(2) {
        frame.link(&pair[1], other.link_target(&pair[0], Scope::Frame)?)?;
    }
    Ok(Value::EMPTY)
}

fn global(frame: &Frame, names: &[Value]) -> Outcome {
    for name in names.iter().filter(|_| frame.has_locals()) {
        let target = frame.link_target(name, Scope::Namespace(frame.vm().global()))?;
        frame.link(&name::tail(&name.text()).into(), target)?;
    }
    Ok(Value::EMPTY)
}

fn variable(frame: &Frame, args: &[Value]) -> Outcome {
    for pair in args.chunks(2) {
        let name = &pair[0];
        let action = if frame.has_locals() { Action::Access } else { Action::Define };
        let cell = frame.declare(name, action)?;
        if frame.has_locals() {
            frame.link(&name::tail(&name.text()).into(), cell.clone())?;
        }
        if let Some(value) = pair.get(1) {
            Place { array: None, cell }.write(frame, Name::whole(name), value.clone())?;
        }
    }
    Ok(Value::EMPTY)
}
