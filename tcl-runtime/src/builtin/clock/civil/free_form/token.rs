//! The words of a date in free form.

use std::ops::Range;

use super::super::calendar::{MONTHS, WEEKDAYS};
use super::super::region::Unit;
use super::super::zone;
use crate::text::cursor::Cursor;

#[derive(Clone, Copy)]
pub(super) enum Token {
    /// Fewer than six digits.
    Number(i64),
    /// Six digits or more, which are a date or a time run together.
    Packed(i64),
    Month(i64),
    Weekday(i64),
    /// Some multiple of a unit.
    Amount(Unit, i64),
    /// The hours that `am` or `pm` adds.
    Half(i64),
    /// An offset in seconds.
    Zone(i64),
    /// The `T` of ISO 8601, which is also a military zone.
    Tee,
    Summer,
    Next,
    Ago,
    Epoch,
    Mark(char),
    Unknown,
}

/// The tokens of `text`, and the bytes of each. Text in parentheses is a comment.
pub(super) fn tokens(text: &str) -> (Vec<Token>, Vec<Range<usize>>) {
    let (mut rest, mut depth) = (Cursor(text), 0usize);
    let mut all = (Vec::new(), Vec::new());
    while let Some(c) = rest.peek() {
        let start = text.len() - rest.0.len();
        let token = if depth == 0 && c.is_ascii_digit() {
            let digits = rest.take_while(|c| c.is_ascii_digit());
            let number = digits.parse::<i32>().map(i64::from);
            number.map_or(
                Token::Unknown,
                if digits.len() < 6 { Token::Number } else { Token::Packed },
            )
        } else if depth == 0 && c.is_ascii_alphabetic() {
            let letters = rest.take_while(|c| c.is_ascii_alphabetic() || c == '.');
            word(&letters.replace('.', "").to_ascii_lowercase())
        } else {
            rest.advance();
            match c {
                '(' => depth += 1,
                ')' if depth > 0 => depth -= 1,
                _ if depth > 0 || c.is_whitespace() => {}
                _ => all.extend([(Token::Mark(c), start..start + 1)]),
            }
            continue;
        };
        all.extend([(token, start..text.len() - rest.0.len())]);
    }
    all
}

fn word(word: &str) -> Token {
    let number_in = |names: &[&str]| {
        let is_name =
            |name: &&str| name.eq_ignore_ascii_case(word) || name[..3].eq_ignore_ascii_case(word);
        names.iter().position(is_name).map(|index| index as i64 + 1)
    };
    match word {
        "am" => Token::Half(0),
        "pm" => Token::Half(12),
        "t" => Token::Tee,
        "dst" => Token::Summer,
        "next" => Token::Next,
        "last" => Token::Number(-1),
        "ago" => Token::Ago,
        "epoch" => Token::Epoch,
        "sept" => Token::Month(9),
        "tues" => Token::Weekday(2),
        "wednes" => Token::Weekday(3),
        "thur" | "thurs" => Token::Weekday(4),
        "now" | "today" => Token::Amount(Unit::Day, 0),
        "tomorrow" => Token::Amount(Unit::Day, 1),
        "yesterday" => Token::Amount(Unit::Day, -1),
        "fortnight" | "fortnights" => Token::Amount(Unit::Day, 14),
        "min" | "mins" => Token::Amount(Unit::Second, 60),
        "sec" | "secs" => Token::Amount(Unit::Second, 1),
        _ if let Some(month) = number_in(&MONTHS) => Token::Month(month),
        _ if let Some(day) = number_in(&WEEKDAYS) => Token::Weekday(day),
        _ if let Some((unit, multiple)) = Unit::named(word) => Token::Amount(unit, multiple),
        _ => zone::abbreviated_offset(word).map_or(Token::Unknown, Token::Zone),
    }
}
