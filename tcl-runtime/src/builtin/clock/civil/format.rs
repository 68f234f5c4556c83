//! Writing an instant.

use compact_str::CompactString;

use super::calendar::{self, Date};
use super::groups::{self, Piece};
use super::locale::{Key, Locale};
use super::region::{Local, Region};
use crate::text::unicode;
use crate::value::{Outcome, size};

pub(super) fn write(instant: i64, format: &str, region: &Region, locale: &Locale) -> Outcome {
    let offset = region.zone.offset(instant);
    let local = Local::at(instant, offset);
    let moment =
        Moment { region, locale, instant, offset, local, date: region.calendar.date(local.day) };
    let mut out = CompactString::default();
    for piece in groups::pieces(format, locale) {
        match piece {
            Piece::Literal(c) => out.push(c),
            Piece::Group(letter) => moment.write(letter, &mut out),
            Piece::Era(letter) => moment.write_era(letter, &mut out),
            Piece::Numeral(letter) => moment.write_numeral(moment.number(letter), &mut out),
        }
        size::check_size(out.len())?;
    }
    Ok(out.into())
}

/// An instant, as it is told in a region.
struct Moment<'a> {
    region: &'a Region,
    locale: &'a Locale,
    instant: i64,
    offset: i64,
    local: Local,
    date: Date,
}

impl Moment<'_> {
    fn write(&self, letter: char, out: &mut CompactString) {
        let weekday = |key| self.locale.item(key, self.number('w')).unwrap_or_default();
        let month = |key| self.locale.item(key, self.date.month - 1).unwrap_or_default();
        let half = || self.locale.text(if self.number('H') < 12 { Key::Am } else { Key::Pm });
        match letter {
            'a' => out.push_str(weekday(Key::ShortWeekdays)),
            'A' => out.push_str(weekday(Key::Weekdays)),
            'b' => out.push_str(month(Key::ShortMonths)),
            'B' => out.push_str(month(Key::Months)),
            'n' => out.push('\n'),
            't' => out.push('\t'),
            'p' => out.extend(half().chars().map(unicode::upper)),
            'P' => out.push_str(half()),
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

    /// Where the locale has no eras, the centuries stand for them.
    fn write_era(&self, letter: char, out: &mut CompactString) {
        let on_clock = self.instant.saturating_add(self.offset);
        let era = self.locale.eras().take_while(|era| era.0 <= on_clock).last();
        match (letter, era) {
            ('E', _) => {
                out.push_str(self.locale.text(if self.date.year > 0 { Key::Ce } else { Key::Bce }))
            }
            ('C', Some((_, name, _))) => out.push_str(&name),
            ('C', None) => write_number(self.number('C'), 2, '0', out),
            (_, Some((.., base))) => self.write_numeral(self.number('Y').saturating_sub(base), out),
            (_, None) => self.write_numeral(self.number('y'), out),
        }
    }

    fn write_numeral(&self, number: i64, out: &mut CompactString) {
        match self.locale.item(Key::Numerals, number) {
            Some(numeral) => out.push_str(numeral),
            None => write_number(number, 1, '0', out),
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
