//! Writing an instant.

use compact_str::CompactString;

use super::calendar::{self, Date, MONTHS, WEEKDAYS};
use super::groups::{self, Piece};
use super::region::{Local, Region};
use crate::value::{Outcome, size};

pub(super) fn write(instant: i64, format: &str, region: &Region) -> Outcome {
    let offset = region.zone.offset(instant);
    let local = Local::at(instant, offset);
    let moment = Moment { region, instant, offset, local, date: region.calendar.date(local.day) };
    let mut out = CompactString::default();
    for piece in groups::pieces(format) {
        match piece {
            Piece::Literal(c) => out.push(c),
            Piece::Group(letter) => moment.write(letter, &mut out),
            Piece::Era('E') => out.push_str(if moment.date.year > 0 { "C.E." } else { "B.C.E." }),
            Piece::Era(letter) | Piece::Numeral(letter) => {
                write_number(moment.number(letter), 2, '0', &mut out);
            }
        }
        size::check_size(out.len())?;
    }
    Ok(out.into())
}

/// An instant, as it is told in a region.
struct Moment<'a> {
    region: &'a Region,
    instant: i64,
    offset: i64,
    local: Local,
    date: Date,
}

impl Moment<'_> {
    fn write(&self, letter: char, out: &mut CompactString) {
        let weekday = WEEKDAYS[calendar::weekday(self.local.day) as usize - 1];
        let month = MONTHS[self.date.month as usize - 1];
        let is_morning = self.number('H') < 12;
        match letter {
            'a' => out.push_str(&weekday[..3]),
            'A' => out.push_str(weekday),
            'b' => out.push_str(&month[..3]),
            'B' => out.push_str(month),
            'n' => out.push('\n'),
            't' => out.push('\t'),
            'p' => out.push_str(if is_morning { "AM" } else { "PM" }),
            'P' => out.push_str(if is_morning { "am" } else { "pm" }),
            'Z' if let Some(name) = self.region.zone.abbreviation(self.instant) => {
                out.push_str(&name)
            }
            'z' | 'Z' => self.write_offset(out),
            'e' | 'k' | 'l' | 'N' => write_number(self.number(letter), 2, ' ', out),
            's' | 'u' | 'w' => write_number(self.number(letter), 1, '0', out),
            'j' => write_number(self.number(letter), 3, '0', out),
            'Y' => write_number(self.number(letter), 4, '0', out),
            'J' => write_number(self.number(letter), 7, '0', out),
            _ => write_number(self.number(letter), 2, '0', out),
        }
    }

    fn number(&self, letter: char) -> i64 {
        let (calendar, Local { day, seconds }) = (self.region.calendar, self.local);
        let weekday = calendar::weekday(day);
        let within_era = |year: i64| if year > 0 { year } else { 1 - year };
        let weeks_since = |days_into_week| (calendar.day_of_year(day) + 6 - days_into_week) / 7;
        match letter {
            'C' => within_era(self.date.year) / 100,
            'y' => within_era(self.date.year) % 100,
            'Y' => within_era(self.date.year),
            'm' | 'N' => self.date.month,
            'd' | 'e' => self.date.day,
            'j' => calendar.day_of_year(day),
            'J' => day,
            'g' => within_era(calendar.week(day).0) % 100,
            'G' => within_era(calendar.week(day).0),
            'V' => calendar.week(day).1,
            'U' => weeks_since(weekday % 7),
            'W' => weeks_since(weekday - 1),
            'u' => weekday,
            'w' => weekday % 7,
            'H' | 'k' => seconds / 3600,
            'I' | 'l' => (seconds / 3600 + 11) % 12 + 1,
            'M' => seconds / 60 % 60,
            'S' => seconds % 60,
            _ => self.instant,
        }
    }

    fn write_offset(&self, out: &mut CompactString) {
        let seconds = self.offset.abs();
        out.push(if self.offset < 0 { '-' } else { '+' });
        write_number(seconds / 3600, 2, '0', out);
        write_number(seconds / 60 % 60, 2, '0', out);
        if seconds % 60 != 0 {
            write_number(seconds % 60, 2, '0', out);
        }
    }
}

fn write_number(number: i64, width: usize, filler: char, out: &mut CompactString) {
    let mut buffer = itoa::Buffer::new();
    let (sign, digits) = (if number < 0 { "-" } else { "" }, buffer.format(number.unsigned_abs()));
    out.push_str(sign);
    (sign.len() + digits.len()..width).for_each(|_| out.push(filler));
    out.push_str(digits);
}
