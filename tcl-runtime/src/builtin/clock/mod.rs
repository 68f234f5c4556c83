//! `clock`. Reading the time needs nothing, and dates and time zones need the feature `clock`.

#[cfg_attr(not(feature = "clock"), path = "absent.rs")]
mod civil;

use std::time::{SystemTime, UNIX_EPOCH};

use crate::engine::command::Builtin;
use crate::text::option;
use crate::value::{Outcome, Value};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("clock add", civil::add),
    Builtin::pure("clock clicks", clicks),
    Builtin::framed("clock format", civil::format),
    Builtin::pure("clock microseconds", |_| Ok(now(MICROSECOND).into())),
    Builtin::pure("clock milliseconds", |_| Ok(now(MILLISECOND).into())),
    Builtin::framed("clock scan", civil::scan),
    Builtin::pure("clock seconds", |_| Ok(now(SECOND).into())),
];

const MICROSECOND: i64 = 1;
const MILLISECOND: i64 = 1000;
const SECOND: i64 = 1_000_000;

/// The time since the epoch, in units of this many microseconds.
fn now(unit: i64) -> i64 {
    let microseconds = match SystemTime::now().duration_since(UNIX_EPOCH) {
        Ok(since) => since.as_micros() as i64,
        Err(before) => -(before.duration().as_micros() as i64),
    };
    microseconds.div_euclid(unit)
}

fn clicks(args: &[Value]) -> Outcome {
    const UNITS: &[(&str, i64)] = &[("-milliseconds", MILLISECOND), ("-microseconds", MICROSECOND)];
    let unit =
        args.first().map_or(Ok(MICROSECOND), |word| option::choose(word, "option", UNITS))?;
    Ok(now(unit).into())
}
