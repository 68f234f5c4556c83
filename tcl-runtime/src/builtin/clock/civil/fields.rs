//! Making an instant of the fields that were scanned, which may say too much or too little.

use std::cmp::Reverse;

use super::calendar::{self, Date};
use super::region::{Local, Region};
use super::zone::Zone;
use crate::value::{Exception, Outcome};
use Field::*;

/// The last day of the year 9999.
const LAST_DAY: i64 = 5_373_484;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Field {
    Instant,
    JulianDay,
    /// 0 before the year 1, and 1 from then on.
    Era,
    Century,
    /// Within its century, as is `WeekYear`.
    Year,
    Month,
    DayOfMonth,
    DayOfYear,
    WeekCentury,
    WeekYear,
    Week,
    Weekday,
    Hour,
    HourOfHalf,
    /// 0 before noon, and 1 after.
    Half,
    Minute,
    Second,
    Offset,
}

/// The sets of fields that give a day, best first. Among equals the rightmost in the string wins.
const WAYS: &[&[&[Field]]] = &[
    &[&[JulianDay]],
    &[&[Era, Century, Year, Month, DayOfMonth], &[Era, Century, Year, DayOfYear]],
    &[
        &[Century, Year, Month, DayOfMonth],
        &[Century, Year, DayOfYear],
        &[WeekCentury, WeekYear, Week, Weekday],
    ],
    &[&[Year, Month, DayOfMonth], &[Year, DayOfYear], &[WeekYear, Week, Weekday]],
    &[&[Month, DayOfMonth], &[DayOfYear], &[Week, Weekday]],
    &[&[DayOfMonth]],
    &[&[Weekday]],
];

/// Each field that was seen, with its place in the string and its value.
#[derive(Default)]
pub(super) struct Fields {
    seen: [Option<(usize, i64)>; Offset as usize + 1],
    count: usize,
}

impl Fields {
    pub(super) fn set(&mut self, field: Field, value: i64) {
        self.seen[field as usize] = Some((self.count, value));
        self.count += 1;
    }

    fn get(&self, field: Field) -> Option<i64> {
        self.seen[field as usize].map(|(_, value)| value)
    }

    /// Whether the fields leave nothing of the day open.
    pub(super) fn has_day(&self) -> bool {
        let settles = |field: &Field| matches!(field, JulianDay | Year | WeekYear);
        self.get(Instant).is_some() || self.best_way().iter().any(settles)
    }

    /// What the fields leave open is taken from the date of `base`, at midnight.
    pub(super) fn instant(&self, base: i64, mut region: Region) -> Outcome<i64> {
        if let Some(instant) = self.get(Instant) {
            return Ok(instant);
        }
        if let Some(offset) = self.get(Offset) {
            region.zone = Zone::fixed(offset);
        }
        let day = self.day(region.local(base).day, &region);
        if day > LAST_DAY {
            let message = "requested date too large to represent";
            return Err(Exception::error(message).with_code(["CLOCK", "dateTooLarge"]));
        }
        region.instant(Local { day, seconds: self.seconds() })
    }

    fn best_way(&self) -> &'static [Field] {
        let is_complete = |way: &&[Field]| way.iter().all(|&field| self.get(field).is_some());
        let places = |way: &&[Field]| {
            let mut places: Vec<_> = way.iter().map(|&field| self.seen[field as usize]).collect();
            places.sort_unstable_by_key(|&place| Reverse(place));
            places
        };
        let best = |equals: &&[&'static [Field]]| {
            equals.iter().copied().filter(is_complete).max_by(|a, b| places(a).cmp(&places(b)))
        };
        WAYS.iter().find_map(best).unwrap_or_default()
    }

    fn day(&self, base: i64, &Region { calendar, .. }: &Region) -> i64 {
        let way = self.best_way();
        let get = |field| self.get(field).filter(|_| way.contains(&field));
        let year = |century, year| {
            let year = get(year)?;
            let year =
                get(century).map_or(calendar::widen_year(year), |century| century * 100 + year);
            Some(if get(Era) == Some(0) { 1 - year } else { year })
        };
        if let Some(weekday) = get(Weekday) {
            let (base_year, base_week) = calendar.week(base);
            let year = year(WeekCentury, WeekYear).unwrap_or(base_year);
            return calendar.day_of_week(year, get(Week).unwrap_or(base_week), weekday);
        }
        let today = calendar.date(base);
        let (month, day) = match (get(DayOfMonth), get(DayOfYear)) {
            (Some(day), _) => (get(Month).unwrap_or(today.month), day),
            (_, Some(day)) => (1, day),
            _ => return get(JulianDay).unwrap_or(base),
        };
        calendar.day(Date { year: year(Century, Year).unwrap_or(today.year), month, day })
    }

    /// Minutes count only with hours, and seconds only with minutes.
    fn seconds(&self) -> i64 {
        let place = |field: Field| self.seen[field as usize].map(|(place, _)| place);
        let by_halves = self.get(HourOfHalf).zip(self.get(Half));
        let hour = match by_halves.filter(|_| place(HourOfHalf).max(place(Half)) > place(Hour)) {
            Some((hour, half)) => Some(if hour == 12 { 0 } else { hour } + 12 * half),
            None => self.get(Hour),
        };
        let parts = [hour, self.get(Minute), self.get(Second)].into_iter().map_while(|part| part);
        parts.zip([3600, 60, 1]).map(|(count, unit)| count * unit).sum()
    }
}
