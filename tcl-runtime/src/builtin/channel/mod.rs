//! The commands that use an open channel, and `chan`, which has them all under other names.

mod copy;
mod open;
mod scripted;

use std::io::{ErrorKind, SeekFrom};
use std::rc::Rc;

use crate::engine::Frame;
use crate::engine::command::Builtin;
use crate::system::channel::{self, Channel, Direction};
use crate::system::event::Reaction;
use crate::system::{family, posix};
use crate::text::glob::{self, Case};
use crate::text::option::choose;
use crate::value::{Exception, Outcome, Value, error};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("chan blocked", blocked),
    Builtin::framed("chan close", close),
    Builtin::framed("chan configure", configure),
    Builtin::framed("chan copy", copy::copy),
    Builtin::framed("chan create", scripted::create),
    Builtin::framed("chan eof", eof),
    Builtin::framed("chan event", event),
    Builtin::framed("chan flush", flush),
    Builtin::framed("chan gets", gets),
    Builtin::framed("chan names", names),
    Builtin::framed("chan pending", pending),
    Builtin::framed("chan pipe", open::pipe).unsafe_(),
    Builtin::framed("chan pop", scripted::pop),
    Builtin::framed("chan postevent", scripted::post_event),
    Builtin::framed("chan push", scripted::push),
    Builtin::framed("chan puts", |frame, args| puts("chan puts", frame, args)),
    Builtin::framed("chan read", |frame, args| read("chan read", frame, args)),
    Builtin::framed("chan seek", seek),
    Builtin::framed("chan tell", tell),
    Builtin::framed("chan truncate", truncate),
    Builtin::framed("close", close),
    Builtin::framed("eof", eof),
    Builtin::framed("fblocked", blocked),
    Builtin::framed("fconfigure", configure),
    Builtin::framed("fcopy", copy::copy),
    Builtin::framed("file channels", names),
    Builtin::framed("fileevent", event),
    Builtin::framed("flush", flush),
    Builtin::framed("gets", gets),
    Builtin::framed("open", open::open).unsafe_(),
    Builtin::framed("puts", |frame, args| puts("puts", frame, args)),
    Builtin::framed("read", |frame, args| read("read", frame, args)),
    Builtin::framed("seek", seek),
    Builtin::framed("tell", tell),
];

const DIRECTIONS: &[(&str, Direction)] = &[("read", Direction::Read), ("write", Direction::Write)];

fn find(frame: &Frame, name: &Value) -> Outcome<Rc<Channel>> {
    channel::find(frame.vm(), name)
}

fn find_for(frame: &Frame, name: &Value, direction: Direction) -> Outcome<Rc<Channel>> {
    let channel = find(frame, name)?;
    channel.require(direction).map(|()| channel)
}

fn puts(command: &str, frame: &Frame, args: &[Value]) -> Outcome {
    let (name, text, end) = match args {
        [text] => (None, text, "\n"),
        [flag, text] if *flag == "-nonewline" => (None, text, ""),
        [name, text] => (Some(name), text, "\n"),
        [flag, name, text] if *flag == "-nonewline" => (Some(name), text, ""),
        // The form of Tcl 7, which tclsh still takes.
        [name, text, flag] if *flag == "nonewline" => (Some(name), text, ""),
        _ => return Err(Exception::wrong_args(command)),
    };
    let channel = match name {
        Some(name) => find(frame, name)?,
        None => channel::find_named(frame.vm(), "stdout")?,
    };
    channel.write(frame, text, end).map(|()| Value::EMPTY)
}

fn gets(frame: &Frame, args: &[Value]) -> Outcome {
    let line = find(frame, &args[0])?.read_line(frame)?;
    let Some(variable) = args.get(1) else { return Ok(line.unwrap_or_default()) };
    let length = line.as_ref().map_or(Value::from(-1), |line| line.char_count().into());
    frame.set(variable, line.unwrap_or_default()).map(|_| length)
}

fn read(command: &str, frame: &Frame, args: &[Value]) -> Outcome {
    let name = match args {
        [flag] if *flag == "-nonewline" => return Err(Exception::wrong_args(command)),
        [flag, name] if *flag == "-nonewline" => name,
        [name, flag] if *flag == "nonewline" => name,
        [name, count] => {
            let channel = find_for(frame, name, Direction::Read)?;
            let count =
                count.int().ok().and_then(|count| u64::try_from(count).ok()).ok_or_else(|| {
                    error!("expected non-negative integer but got \"{count}\"")
                        .with_code(["TCL", "VALUE", "NUMBER"])
                })?;
            return channel.read(frame, usize::try_from(count).unwrap_or(usize::MAX));
        }
        _ => return find(frame, &args[0])?.read(frame, usize::MAX),
    };
    let all = find(frame, name)?.read(frame, usize::MAX)?;
    let trimmed = all.text().strip_suffix('\n').map(Value::from);
    Ok(trimmed.unwrap_or(all))
}

fn flush(frame: &Frame, args: &[Value]) -> Outcome {
    find_for(frame, &args[0], Direction::Write)?.flush(frame).map(|()| Value::EMPTY)
}

fn eof(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(find(frame, &args[0])?.is_at_end().into())
}

fn blocked(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(find_for(frame, &args[0], Direction::Read)?.is_blocked().into())
}

fn seek(frame: &Frame, args: &[Value]) -> Outcome {
    let (channel, offset) = (find(frame, &args[0])?, args[1].int()?);
    let start = u64::try_from(offset).ok().map(SeekFrom::Start);
    let origins = [
        ("start", start),
        ("current", Some(SeekFrom::Current(offset))),
        ("end", Some(SeekFrom::End(offset))),
    ];
    let target = args.get(2).map_or(Ok(start), |origin| choose(origin, "origin", &origins))?;
    let target = target.ok_or_else(|| {
        posix::failure(format!("error during seek on \"{}\"", args[0]), ErrorKind::InvalidInput)
    })?;
    channel.seek(frame, target).map(|()| Value::EMPTY)
}

fn tell(frame: &Frame, args: &[Value]) -> Outcome {
    Ok(find(frame, &args[0])?.tell(frame)?.map_or(-1, u64::cast_signed).into())
}

fn truncate(frame: &Frame, args: &[Value]) -> Outcome {
    let channel = find(frame, &args[0])?;
    let length = match args.get(1) {
        Some(length) => u64::try_from(length.int()?)
            .map_err(|_| error!("cannot truncate to negative length of file"))?,
        None => channel.tell(frame)?.ok_or_else(|| {
            let what = format!("could not determine current location in \"{}\"", args[0]);
            posix::failure(what, ErrorKind::InvalidInput)
        })?,
    };
    channel.truncate(frame, length).map(|()| Value::EMPTY)
}

fn close(frame: &Frame, args: &[Value]) -> Outcome {
    let channel = find(frame, &args[0])?;
    if let Some(side) = args.get(1) {
        let side = choose(side, "direction", DIRECTIONS)?;
        if !channel.allows(side) {
            let side = side.verb();
            return Err(error!(
                "Half-close of {side}-side not possible, side not opened or already closed"
            ));
        }
        if DIRECTIONS.iter().all(|&(_, direction)| channel.allows(direction)) {
            return channel.close_half(frame, side).map(|()| Value::EMPTY);
        }
    }
    channel::close(frame, &channel).map(|()| Value::EMPTY)
}

fn configure(frame: &Frame, args: &[Value]) -> Outcome {
    let channel = find(frame, &args[0])?;
    match &args[1..] {
        [] => channel.options(frame),
        [name] => channel.option(frame, name),
        pairs => {
            pairs
                .as_chunks()
                .0
                .iter()
                .try_for_each(|[name, value]| channel.configure(frame, name, value))?;
            Ok(Value::EMPTY)
        }
    }
}

fn names(frame: &Frame, args: &[Value]) -> Outcome {
    let pattern = args.first().map_or("*".into(), Value::to_string);
    let names = channel::names(frame.vm()).into_iter();
    Ok(names
        .filter(|name| glob::matches(&pattern, name, Case::Sensitive))
        .map(Value::from)
        .collect())
}

fn pending(frame: &Frame, args: &[Value]) -> Outcome {
    let side =
        choose(&args[0], "mode", &[("input", Direction::Read), ("output", Direction::Write)])?;
    let channel = find(frame, &args[1])?;
    Ok(if channel.allows(side) { channel.buffered(side).into() } else { Value::from(-1) })
}

fn event(frame: &Frame, args: &[Value]) -> Outcome {
    let events = [("readable", Direction::Read), ("writable", Direction::Write)];
    let direction = choose(&args[1], "event name", &events)?;
    let channel = find(frame, &args[0])?;
    if !channel.allows(direction) {
        return Err(error!("channel is not {}", events[direction as usize].0));
    }
    let queue = &family(frame.vm()).events;
    if let Some(script) = args.get(2) {
        let reaction = (!script.is_empty()).then(|| Reaction::Script(script.clone()));
        queue.set_reaction(frame, &channel, direction, reaction);
    } else if let Some(Reaction::Script(script)) = queue.reaction(frame.vm(), &channel, direction) {
        return Ok(script);
    }
    Ok(Value::EMPTY)
}
