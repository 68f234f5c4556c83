//! Matching a string against the format of `clock scan`.
//!
//! Each group takes as much as it can while the rest still matches, so `%Y%m%d` reads `2004115` as
//! the 5th of November. Case is ignored, and white space stands for any amount of it.

use foldhash::{HashSet, HashSetExt};
use tcl_syntax::glob::Case;

use super::fields::{Field, Fields};
use super::groups::{self, Piece};
use super::locale::{Key, Locale};
use super::zone;
use crate::text::unicode::Class;
use crate::value::{Exception, Outcome, error, integer_too_large};

/// More digits than any instant has.
const LONGEST_NUMBER: usize = 40;
/// More bytes than the name of any month has.
const LONGEST_NAME: usize = 80;
/// How often a match may back up. Only a format with hundreds of adjacent numbers comes near.
const MOST_DEAD_ENDS: usize = 100_000;

const ERAS: [(&str, i64); 4] = [("b.c.e.", 0), ("b.c.", 0), ("c.e.", 1), ("a.d.", 1)];

pub(super) fn read(text: &str, format: &str, locale: &Locale) -> Outcome<Fields> {
    let mut pieces: Vec<Piece> = groups::pieces(format, locale).collect();
    pieces.dedup_by(|a, b| is_gap(*a) && is_gap(*b));
    let words = divide(text, &pieces, locale).ok_or_else(|| {
        Exception::error("input string does not match supplied format")
            .with_code(["CLOCK", "badInputString"])
    })?;
    let mut fields = Fields::default();
    for (piece, word) in pieces.into_iter().zip(words) {
        record(piece, word, locale, &mut fields)?;
    }
    Ok(fields)
}

fn is_space(c: char) -> bool {
    Class::SPACE.contains(c)
}

fn is_gap(piece: Piece) -> bool {
    matches!(piece, Piece::Literal(c) if is_space(c))
}

/// The word that each piece matches.
fn divide<'t>(text: &'t str, pieces: &[Piece], locale: &Locale) -> Option<Vec<&'t str>> {
    let starts_with_gap = pieces.first().is_some_and(|&piece| is_gap(piece));
    let mut rest = if starts_with_gap { text } else { text.trim_start_matches(is_space) };
    // For each piece so far, the text from its word on and the length of that word.
    let mut taken: Vec<(&str, usize)> = Vec::with_capacity(pieces.len());
    let (mut dead_ends, mut below) = (HashSet::new(), usize::MAX);
    while taken.len() < pieces.len() || !rest.chars().all(is_space) {
        let found =
            pieces.get(taken.len()).and_then(|&piece| longest_word(piece, rest, below, locale));
        match found.filter(|_| !dead_ends.contains(&(taken.len(), rest.len()))) {
            Some((from, length)) => {
                taken.push((from, length));
                (rest, below) = (&from[length..], usize::MAX);
            }
            None if dead_ends.len() == MOST_DEAD_ENDS => return None,
            None => {
                dead_ends.insert((taken.len(), rest.len()));
                (rest, below) = taken.pop()?;
            }
        }
    }
    Some(taken.into_iter().map(|(from, length)| &from[..length]).collect())
}

/// The text from where the word for `piece` starts, and its length, which is less than `below`.
fn longest_word<'t>(
    piece: Piece,
    text: &'t str,
    below: usize,
    locale: &Locale,
) -> Option<(&'t str, usize)> {
    let exactly = |length: usize| (length < below).then_some((text, length));
    let is_numeric = matches!(piece, Piece::Group(letter) if digits(letter).is_some());
    let text = if is_numeric { text.trim_start_matches(is_space) } else { text };
    match piece {
        Piece::Literal(c) if is_space(c) => {
            exactly(text.len() - text.trim_start_matches(is_space).len())
                .filter(|found| found.1 > 0)
        }
        Piece::Literal(c) => exactly(Case::Ignore.prefix_length(c.encode_utf8(&mut [0; 4]), text)?),
        _ => {
            let longest = text.len().min(if is_numeric { LONGEST_NUMBER } else { LONGEST_NAME });
            let fits =
                |&length: &usize| text.get(..length).is_some_and(|word| fits(piece, word, locale));
            let length = (1..below.min(longest + 1)).rfind(fits)?;
            Some((text, length))
        }
    }
}

/// The least and the most digits of a group that is a number.
fn digits(letter: char) -> Option<(usize, usize)> {
    Some(match letter {
        'u' | 'w' => (1, 1),
        'C' | 'd' | 'e' | 'H' | 'I' | 'k' | 'l' | 'm' | 'M' | 'N' | 'S' | 'U' | 'V' | 'W' | 'y' => {
            (1, 2)
        }
        'g' => (2, 2),
        'j' => (1, 3),
        'G' | 'Y' => (4, 4),
        'J' | 's' => (1, LONGEST_NUMBER),
        _ => return None,
    })
}

fn fits(piece: Piece, word: &str, locale: &Locale) -> bool {
    let is_number = |word: &str, (least, most)| {
        (least..=most).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_digit())
    };
    match piece {
        Piece::Group('n') => word == "\n",
        Piece::Group('t') => word == "\t",
        Piece::Group('z' | 'Z') => {
            word.len() <= 4 && word.bytes().all(|byte| byte.is_ascii_alphanumeric())
                || zone::numeric_offset(word).is_some()
        }
        Piece::Group(letter) if let Some(count) = digits(letter) => is_number(
            word.strip_prefix(['+', '-']).filter(|_| letter == 's').unwrap_or(word),
            count,
        ),
        _ => named(piece, word, locale).is_some(),
    }
}

/// The number of the month, weekday, half of the day, era or numeral that `word` is the name of, or
/// else starts the name of.
fn named(piece: Piece, word: &str, locale: &Locale) -> Option<i64> {
    let only = |names: &mut dyn Iterator<Item = (&str, i64)>| {
        let (mut started, mut is_ambiguous) = (None, false);
        for (name, number) in names {
            match Case::Ignore.prefix_length(word, name) {
                Some(length) if length == name.len() => return Some(number),
                Some(_) => is_ambiguous |= *started.get_or_insert(number) != number,
                None => {}
            }
        }
        started.filter(|_| !is_ambiguous)
    };
    let both = |short, full, first: i64| {
        only(&mut locale.list(short).zip(first..).chain(locale.list(full).zip(first..)))
    };
    let either = |first, second| [(locale.text(first), 0), (locale.text(second), 1)].into_iter();
    match piece {
        Piece::Group('a' | 'A') => both(Key::ShortWeekdays, Key::Weekdays, 0),
        Piece::Group('b' | 'B') => both(Key::ShortMonths, Key::Months, 1),
        Piece::Group('p' | 'P') => only(&mut either(Key::Am, Key::Pm)),
        Piece::Era('E') => only(&mut either(Key::Bce, Key::Ce).chain(ERAS)),
        Piece::Era('C') => {
            let eras: Vec<_> = locale.eras().collect();
            only(&mut eras.iter().map(|(_, name, base)| (name.as_str(), *base)))
        }
        Piece::Era(_) | Piece::Numeral(_) => only(&mut locale.list(Key::Numerals).zip(0..)),
        _ => None,
    }
}

fn record(piece: Piece, word: &str, locale: &Locale, fields: &mut Fields) -> Outcome<()> {
    let letter = match piece {
        Piece::Group(letter) | Piece::Numeral(letter) | Piece::Era(letter @ 'E') => letter,
        _ => return Ok(()),
    };
    let field = match letter {
        's' => Field::Instant,
        'J' => Field::JulianDay,
        'E' => Field::Era,
        'C' => Field::Century,
        'y' | 'Y' => Field::Year,
        'g' | 'G' => Field::WeekYear,
        'b' | 'B' | 'm' | 'N' => Field::Month,
        'V' => Field::Week,
        'j' => Field::DayOfYear,
        'd' | 'e' => Field::DayOfMonth,
        'a' | 'A' | 'u' | 'w' => Field::Weekday,
        'H' | 'k' => Field::Hour,
        'I' | 'l' => Field::HourOfHalf,
        'p' | 'P' => Field::Half,
        'M' => Field::Minute,
        'S' => Field::Second,
        'z' | 'Z' => Field::Offset,
        _ => return Ok(()),
    };
    let number = match field {
        Field::Offset => offset(&word.to_ascii_lowercase())?,
        Field::JulianDay => word.parse().unwrap_or(i64::MAX),
        _ => named(piece, word, locale)
            .or_else(|| word.parse().ok())
            .ok_or_else(integer_too_large)?,
    };
    match (letter, field) {
        ('Y' | 'G', _) => {
            fields
                .set(if letter == 'Y' { Field::Century } else { Field::WeekCentury }, number / 100);
            fields.set(field, number % 100);
        }
        (_, Field::Weekday) if number > 7 => {
            return Err(
                error!("day of week is greater than 7").with_code(["CLOCK", "badDayOfWeek"])
            );
        }
        (_, Field::Weekday) if number == 0 => fields.set(field, 7),
        _ => fields.set(field, number),
    }
    Ok(())
}

fn offset(name: &str) -> Outcome<i64> {
    let offset = zone::numeric_offset(name).or_else(|| zone::abbreviated_offset(name));
    offset.ok_or_else(|| {
        error!("time zone \"{name}\" not found").with_code(["CLOCK", "badTZName", name])
    })
}
