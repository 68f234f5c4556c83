//! `clock`. Reading the time needs nothing, and dates and time zones need the feature `clock`.

#[cfg_attr(not(feature = "clock"), path = "absent.rs")]
mod civil;

use std::time::{SystemTime, UNIX_EPOCH};

use crate::engine::command::Builtin;
use crate::limit::HAS_CLOCK;
use crate::system::lacking;
use crate::text::option;
use crate::value::{Outcome, Value};

pub(super) const COMMANDS: &[Builtin] = &[
    Builtin::framed("clock add", civil::add),
    Builtin::pure("clock clicks", clicks),
    Builtin::framed("clock format", civil::format),
    Builtin::pure("clock microseconds", |_| Ok(now("clock microseconds", MICROSECOND)?.into())),
    Builtin::pure("clock milliseconds", |_| Ok(now("clock milliseconds", MILLISECOND)?.into())),
    Builtin::framed("clock scan", civil::scan),
    Builtin::pure("clock seconds", |_| Ok(now("clock seconds", SECOND)?.into())),
];

const MICROSECOND: i64 = 1;
const MILLISECOND: i64 = 1000;
const SECOND: i64 = 1_000_000;

/// The time since the epoch, in units of this many microseconds.
fn now(command: &str, unit: i64) -> Outcome<i64> {
    if !HAS_CLOCK {
        return Err(lacking(command, "clock"));
    }
    let microseconds = match SystemTime::now().duration_since(UNIX_EPOCH) {
        Ok(since) => since.as_micros() as i64,
        Err(before) => -(before.duration().as_micros() as i64),
    };
    Ok(microseconds.div_euclid(unit))
}

fn clicks(args: &[Value]) -> Outcome {
    const UNITS: &[(&str, i64)] = &[("-milliseconds", MILLISECOND), ("-microseconds", MICROSECOND)];
    let unit =
        args.first().map_or(Ok(MICROSECOND), |word| option::choose(word, "option", UNITS))?;
    Ok(now("clock clicks", unit)?.into())
}
