//! `clock scan` without a format: `5 March 2004 10:30 pm`, `next monday`, `2 days ago`.
//!
//! The string is a row of phrases in any order. The date and time are settled first, then what is
//! relative to them, and then any weekday or month that is to be moved on to.

mod token;

use super::calendar::{self, Date};
use super::region::{Local, Region, Unit};
use super::zone;
use crate::value::{Outcome, error, integer_too_large, size};
use token::Token::{self, *};

/// The zone that the letter `T` names when it is not between a date and a time.
const TANGO: i64 = -7 * 3600;

pub(super) fn read(text: &str, base: i64, region: Region) -> Outcome<i64> {
    let refuse = |reason: &str| error!("unable to convert date-time string \"{text}\": {reason}");
    size::check_elements(text.len())?;
    let (tokens, places) = token::tokens(text);
    let (mut phrases, mut rest) = (Phrases::default(), &tokens[..]);
    while !rest.is_empty() {
        rest = phrases.take(rest).ok_or_else(|| {
            let place = &places[tokens.len() - rest.len()];
            refuse(&format!("syntax error (characters {}-{})", place.start, place.end - 1))
        })?;
    }
    match phrases.repeated {
        Some(what) => Err(refuse(&format!("more than one {what} in string"))),
        None => phrases.instant(base, region),
    }
}

/// What the string has said so far.
#[derive(Default)]
struct Phrases {
    year: Option<i64>,
    month_and_day: Option<(i64, i64)>,
    seconds: Option<i64>,
    offset: Option<i64>,
    /// Which occurrence, and of which weekday.
    weekday: Option<(i64, i64)>,
    /// Which occurrence, and of which month.
    month: Option<(i64, i64)>,
    /// How many of each [`Unit`] to add.
    relative: Option<[i64; 3]>,
    repeated: Option<&'static str>,
}

/// The tokens after a phrase, if there was one.
type After<'t> = Option<&'t [Token]>;

impl Phrases {
    fn take<'t>(&mut self, tokens: &'t [Token]) -> After<'t> {
        self.take_time(tokens)
            .or_else(|| self.take_date(tokens))
            .or_else(|| self.take_relative(tokens))
            .or_else(|| self.take_word(tokens))
    }

    fn take_time<'t>(&mut self, tokens: &'t [Token]) -> After<'t> {
        let (parts, rest) = match *tokens {
            [Number(h), Mark(':'), Number(m), Mark(':'), Number(s), ref rest @ ..] => {
                ([h, m, s], rest)
            }
            [Number(h), Mark(':'), Number(m), ref rest @ ..] => ([h, m, 0], rest),
            [Number(h), Half(_), ..] => ([h, 0, 0], &tokens[1..]),
            _ => return None,
        };
        let (half, rest) = match *rest {
            [Half(half), ref rest @ ..] => (Some(half), rest),
            [Mark('+' | '-'), Number(_), Amount(..) | Weekday(_), ..] => (None, rest),
            [Mark(sign @ ('+' | '-')), Number(zone), ref rest @ ..] => {
                self.set_offset(signed(sign, zone / 100 * 3600 + zone % 100 * 60));
                (None, rest)
            }
            _ => (None, rest),
        };
        self.set_time(parts, half);
        Some(rest)
    }

    fn take_date<'t>(&mut self, tokens: &'t [Token]) -> After<'t> {
        let (year, month, day, rest) = match *tokens {
            [Number(m), Mark('/'), Number(d), Mark('/'), Number(y), ref rest @ ..]
            | [Number(y), Mark('-'), Number(m), Mark('-'), Number(d), ref rest @ ..]
            | [Number(d), Mark('-'), Month(m), Mark('-'), Number(y), ref rest @ ..]
            | [Month(m), Number(d), Mark(','), Number(y), ref rest @ ..]
            | [Number(d), Month(m), Number(y), ref rest @ ..] => (Some(y), m, d, rest),
            [Number(m), Mark('/'), Number(d), ref rest @ ..]
            | [Month(m), Number(d), ref rest @ ..]
            | [Number(d), Month(m), ref rest @ ..] => (None, m, d, rest),
            [Packed(date), ref rest @ ..] => {
                let [year, month, day] = unpack(date);
                (Some(year), month, day, rest)
            }
            [Epoch, ref rest @ ..] => (Some(1970), 1, 1, rest),
            _ => return None,
        };
        if matches!(tokens, [Packed(_), Amount(..), ..]) {
            return None;
        }
        self.year = year;
        note(&mut self.month_and_day, (month, day), "date", &mut self.repeated);
        Some(match *rest {
            [Tee, Packed(time), ref rest @ ..] | [Packed(time), ref rest @ ..]
                if !matches!(rest, [Amount(..), ..]) =>
            {
                self.set_time(unpack(time), None);
                rest
            }
            [Tee, Number(_), Mark(':'), ..] => &rest[1..],
            _ => rest,
        })
    }

    fn take_relative<'t>(&mut self, tokens: &'t [Token]) -> After<'t> {
        let (count, rest) = match *tokens {
            [Mark(sign @ ('+' | '-')), Number(count) | Packed(count), ref rest @ ..] => {
                (Some(signed(sign, count)), rest)
            }
            [Next, Number(count), ref rest @ ..]
            | [Number(count) | Packed(count), ref rest @ ..] => (Some(count), rest),
            [Next, ref rest @ ..] => (None, rest),
            _ => (None, tokens),
        };
        let is_next = matches!(tokens, [Next, ..]);
        match *rest {
            [Amount(unit, multiple), ref rest @ ..] => {
                let amounts = self.relative.get_or_insert_default();
                amounts[unit as usize] =
                    amounts[unit as usize].saturating_add(count.unwrap_or(1) * multiple);
                let [Ago, rest @ ..] = rest else { return Some(rest) };
                *amounts = amounts.map(i64::saturating_neg);
                Some(rest)
            }
            [Weekday(day), Mark(','), ref rest @ ..] | [Weekday(day), ref rest @ ..] => {
                let which = count.unwrap_or(if is_next { 2 } else { 1 });
                note(&mut self.weekday, (which, day), "weekday", &mut self.repeated);
                Some(rest)
            }
            [Month(month), ref rest @ ..] if is_next => {
                note(
                    &mut self.month,
                    (count.unwrap_or(1), month),
                    "ordinal month",
                    &mut self.repeated,
                );
                Some(rest)
            }
            _ => None,
        }
    }

    /// A zone, or a lone number, which is the year if all else is known and otherwise a time.
    fn take_word<'t>(&mut self, tokens: &'t [Token]) -> After<'t> {
        let has_all =
            self.seconds.is_some() && self.month_and_day.is_some() && self.relative.is_none();
        match *tokens {
            [Zone(offset), Summer, ref rest @ ..] => {
                self.set_offset(offset + 3600);
                return Some(rest);
            }
            [Zone(offset), ..] => self.set_offset(offset),
            [Tee, ..] => self.set_offset(TANGO),
            [Number(year), ..] if has_all => self.year = Some(year),
            [Number(hour @ ..100), ..] => self.set_time([hour, 0, 0], None),
            [Number(time), ..] => self.set_time([time / 100, time % 100, 0], None),
            _ => return None,
        }
        Some(&tokens[1..])
    }

    fn set_offset(&mut self, offset: i64) {
        note(&mut self.offset, offset, "time zone", &mut self.repeated);
    }

    /// Tcl reads an impossible time as the second before the day starts.
    fn set_time(&mut self, [hour, minute, second]: [i64; 3], half: Option<i64>) {
        let hour = match half {
            Some(half) => (1..=12).contains(&hour).then_some(hour % 12 + half),
            None => (0..24).contains(&hour).then_some(hour),
        };
        let hour = hour.filter(|_| (0..60).contains(&minute) && (0..60).contains(&second));
        let seconds = hour.map_or(-1, |hour| hour * 3600 + minute * 60 + second);
        note(&mut self.seconds, seconds, "time of day", &mut self.repeated);
    }

    fn instant(&self, base: i64, mut region: Region) -> Outcome<i64> {
        let (calendar, mut local) = (region.calendar, region.local(base));
        if let Some((month, day)) = self.month_and_day {
            let year =
                self.year.map(|year| if year < 100 { calendar::widen_year(year) } else { year });
            let year = year.unwrap_or_else(|| calendar.date(local.day).year);
            local.day = calendar.day(Date { year, month, day });
        }
        let [months, days, seconds] = self.relative.unwrap_or_default();
        if [months, days].iter().any(|count| count.unsigned_abs() >> 40 > 0) {
            return Err(integer_too_large());
        }
        let names_a_day = self.month_and_day.or(self.weekday).or(self.month).is_some();
        let midnight = (names_a_day || months != 0 || days != 0).then_some(0);
        local.seconds = self.seconds.or(midnight).unwrap_or(local.seconds);
        if let Some(offset) = self.offset {
            region.zone = zone::Zone::fixed(offset);
        }
        let mut instant = region.instant(local)?;
        for (count, unit) in [(months, Unit::Month), (days, Unit::Day), (seconds, Unit::Second)] {
            instant = region.add(instant, count, unit)?;
        }
        if let (Some((which, weekday)), None) = (self.weekday, self.month_and_day) {
            let Local { day, .. } = region.local(instant);
            let weeks = if which > 0 { which - 1 } else { which };
            let days = (weekday - calendar::weekday(day)).rem_euclid(7) + 7 * weeks;
            instant = region.add(instant, days, Unit::Day)?;
        }
        if let Some((which, month)) = self.month {
            let ahead =
                (month - calendar.date(region.local(instant).day).month - 1).rem_euclid(12) + 1;
            instant = region.add(instant, ahead + 12 * (which - 1), Unit::Month)?;
        }
        Ok(instant)
    }
}

/// Fills `slot`, and names it in `repeated` if it was full.
fn note<T>(
    slot: &mut Option<T>,
    value: T,
    name: &'static str,
    repeated: &mut Option<&'static str>,
) {
    if slot.replace(value).is_some() {
        repeated.get_or_insert(name);
    }
}

fn signed(sign: char, magnitude: i64) -> i64 {
    if sign == '-' { -magnitude } else { magnitude }
}

/// Splits off two pairs of digits.
fn unpack(digits: i64) -> [i64; 3] {
    [digits / 10_000, digits / 100 % 100, digits % 100]
}
