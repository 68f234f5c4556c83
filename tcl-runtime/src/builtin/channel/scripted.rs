//! The subcommands of `chan` for channels and transformations that are written in Tcl.

use super::{DIRECTIONS, find};
use crate::engine::Frame;
use crate::system::channel::{self, Access, Direction, Scripted, Transform};
use crate::system::family;
use crate::text::option::choose;
use crate::value::{Outcome, Value, error};

/// Reads a list of `read` and `write`.
fn directions(list: &Value, what: &str) -> Outcome<Access> {
    let named = list.list()?.iter().map(|word| choose(word, what, DIRECTIONS));
    let named = named.collect::<Outcome<Vec<_>>>()?;
    Access::of(named.contains(&Direction::Read), named.contains(&Direction::Write))
        .ok_or_else(|| error!("bad {what} list: is empty"))
}

pub(super) fn create(frame: &Frame, args: &[Value]) -> Outcome {
    let channel = Scripted::open(frame, directions(&args[0], "mode")?, &args[1])?;
    Ok(channel.name.as_str().into())
}

pub(super) fn post_event(frame: &Frame, args: &[Value]) -> Outcome {
    let name = args[0].text();
    let found = find(frame, &args[0]).ok().and_then(|it| Some((Scripted::interest(&it)?, it)));
    let (interest, channel) = found.ok_or_else(|| {
        error!("can not find reflected channel named \"{name}\"")
            .with_code(["TCL", "LOOKUP", "CHANNEL", &name])
    })?;
    let events = directions(&args[1], "event")?;
    let mut events = DIRECTIONS.iter().map(|row| row.1).filter(|&event| events.allows(event));
    if !events.clone().all(|event| interest.contains(&event)) {
        return Err(error!("tried to post events channel \"{name}\" is not interested in"));
    }
    events.try_for_each(|event| family(frame.vm()).events.notify(frame, &channel, event))?;
    Ok(Value::EMPTY)
}

pub(super) fn push(frame: &Frame, args: &[Value]) -> Outcome {
    Transform::push(frame, &*find(frame, &args[0])?, &args[1]).map(|()| args[0].clone())
}

pub(super) fn pop(frame: &Frame, args: &[Value]) -> Outcome {
    let channel = find(frame, &args[0])?;
    if !channel.pop(frame)? {
        channel::close(frame, &channel)?;
    }
    Ok(Value::EMPTY)
}
