//! Going between instants and local time, and adding to either.

use super::calendar::{Calendar, EPOCH};
use super::zone::Zone;
use crate::value::{Outcome, integer_too_large};

pub(super) const DAY: i64 = 86_400;

/// How time is told in some place.
pub(super) struct Region {
    pub(super) zone: Zone,
    pub(super) calendar: Calendar,
}

/// A day, and the seconds since its midnight.
#[derive(Clone, Copy)]
pub(super) struct Local {
    pub(super) day: i64,
    pub(super) seconds: i64,
}

/// The amounts of time that are not multiples of each other.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    Month,
    Day,
    Second,
}

impl Unit {
    /// The unit that `word` is a multiple of, and that multiple.
    pub(super) fn named(word: &str) -> Option<(Unit, i64)> {
        Some(match word.strip_suffix('s').unwrap_or(word) {
            "year" => (Unit::Month, 12),
            "month" => (Unit::Month, 1),
            "week" => (Unit::Day, 7),
            "day" => (Unit::Day, 1),
            "hour" => (Unit::Second, 3600),
            "minute" => (Unit::Second, 60),
            "second" => (Unit::Second, 1),
            _ => return None,
        })
    }
}

impl Local {
    /// The time at `instant` on a clock that is `offset` seconds ahead of UTC.
    pub(super) fn at(instant: i64, offset: i64) -> Local {
        let seconds = instant.saturating_add(offset);
        Local { day: seconds.div_euclid(DAY) + EPOCH, seconds: seconds.rem_euclid(DAY) }
    }
}

impl Region {
    pub(super) fn local(&self, instant: i64) -> Local {
        Local::at(instant, self.zone.offset(instant))
    }

    pub(super) fn instant(&self, Local { day, seconds }: Local) -> Outcome<i64> {
        let on_clock =
            (day - EPOCH).checked_mul(DAY).and_then(|midnight| midnight.checked_add(seconds));
        let instant =
            on_clock.and_then(|time| time.checked_sub(self.zone.offset_when_showing(time)));
        instant.ok_or_else(integer_too_large)
    }

    /// Adding days or months keeps the time of day.
    pub(super) fn add(&self, instant: i64, count: i64, unit: Unit) -> Outcome<i64> {
        let Local { day, seconds } = self.local(instant);
        match unit {
            Unit::Second => instant.checked_add(count).ok_or_else(integer_too_large),
            Unit::Day => self.instant(Local { day: day + count, seconds }),
            Unit::Month => {
                self.instant(Local { day: self.calendar.add_months(day, count), seconds })
            }
        }
    }
}
