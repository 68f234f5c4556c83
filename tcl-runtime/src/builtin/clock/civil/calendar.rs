//! Dates. A day is known by its Julian Day Number.
//!
//! Tcl uses the Julian calendar for early dates and allows any year, so it cannot use jiff's dates,
//! which are Gregorian and have four digits. The year before 1 is 0 here.

/// The day of the epoch, 1 January 1970.
pub(super) const EPOCH: i64 = 2_440_588;

/// The days in the 400 years after which the Gregorian calendar repeats.
pub(super) const CYCLE: i64 = 146_097;

pub(super) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

pub(super) const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// The Julian calendar up to some day, and the Gregorian from then on.
#[derive(Clone, Copy)]
pub(super) struct Calendar {
    first_gregorian_day: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Date {
    pub(super) year: i64,
    pub(super) month: i64,
    pub(super) day: i64,
}

/// A rule for leap years. Years are counted from March, so that a leap day comes last.
#[derive(Clone, Copy)]
enum Style {
    Julian,
    Gregorian,
}

impl Style {
    fn first_of_march(self, year: i64) -> i64 {
        let julian = 1_721_118 + 365 * year + year.div_euclid(4);
        match self {
            Style::Julian => julian,
            Style::Gregorian => julian + 2 - year.div_euclid(100) + year.div_euclid(400),
        }
    }

    fn day(self, Date { year, month, day }: Date) -> i64 {
        let months = year * 12 + month - 3;
        self.first_of_march(months.div_euclid(12)) + days_from_march(months.rem_euclid(12)) + day
            - 1
    }

    fn date(self, day: i64) -> Date {
        let cycle = if let Style::Julian = self { 1461 * 100 } else { CYCLE };
        let mut year = ((day - self.first_of_march(0)) * 400).div_euclid(cycle) + 1;
        while self.first_of_march(year) > day {
            year -= 1;
        }
        let days = day - self.first_of_march(year);
        let months = (5 * days + 2) / 153;
        let day = days - days_from_march(months) + 1;
        Date { year: year + (months + 2) / 12, month: (months + 2) % 12 + 1, day }
    }
}

/// From March on, every five months have 153 days.
fn days_from_march(months: i64) -> i64 {
    (153 * months + 2) / 5
}

impl Calendar {
    /// Changes on 15 October 1582.
    pub(super) const ROMAN: Calendar = Calendar { first_gregorian_day: 2_299_161 };

    pub(super) fn reformed_on(first_gregorian_day: i64) -> Calendar {
        Calendar { first_gregorian_day }
    }

    fn style(self, day: i64) -> Style {
        if day >= self.first_gregorian_day { Style::Gregorian } else { Style::Julian }
    }

    pub(super) fn date(self, day: i64) -> Date {
        self.style(day).date(day)
    }

    /// The day of a date, whose month and day may be out of range.
    pub(super) fn day(self, date: Date) -> i64 {
        self.style(Style::Gregorian.day(date)).day(date)
    }

    /// Counted from 1.
    pub(super) fn day_of_year(self, day: i64) -> i64 {
        day - self.style(day).day(Date { month: 1, day: 0, ..self.date(day) })
    }

    /// The same day of a later month, or the last day of that month if it is too short.
    pub(super) fn add_months(self, day: i64, months: i64) -> i64 {
        let date = self.date(day);
        let date = Date { month: date.month + months, ..date };
        let last = Date { month: date.month + 1, day: 0, ..date };
        self.day(date).min(self.day(last))
    }

    /// The ISO 8601 year and week, which are those of the week's Thursday.
    pub(super) fn week(self, day: i64) -> (i64, i64) {
        let year = self.date(day - weekday(day) + 4).year;
        (year, (day - self.day_of_week(year, 1, 1)) / 7 + 1)
    }

    /// The day of an ISO 8601 week date.
    pub(super) fn day_of_week(self, year: i64, week: i64, day: i64) -> i64 {
        let in_first_week = self.day(Date { year, month: 1, day: 4 });
        in_first_week - weekday(in_first_week) + 7 * (week - 1) + day
    }
}

/// From 1 for Monday to 7 for Sunday.
pub(super) fn weekday(day: i64) -> i64 {
    day.rem_euclid(7) + 1
}

/// The year from 1938 to 2037 that ends in these two digits.
pub(super) fn widen_year(year: i64) -> i64 {
    year + if year < 38 { 2000 } else { 1900 }
}
