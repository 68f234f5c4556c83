//! The format groups of `clock format` and `clock scan`.

use smallvec::{SmallVec, smallvec};

use super::locale::{Key, Locale};
use crate::text::cursor::Cursor;

/// How deep a locale's formats may refer to each other. They may do so in a circle.
const DEEPEST: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Piece {
    Literal(char),
    /// `%x`.
    Group(char),
    /// `%Ex`, which is about eras.
    Era(char),
    /// `%Ox`: a number in the locale's numerals.
    Numeral(char),
}

/// The pieces of `format`, with each group that stands for others replaced by them. A group that
/// means nothing stands for itself.
pub(super) fn pieces<'a>(format: &'a str, locale: &'a Locale) -> impl Iterator<Item = Piece> + 'a {
    let mut pending: SmallVec<[Cursor; 4]> = smallvec![Cursor(format)];
    std::iter::from_fn(move || {
        loop {
            let format = pending.last_mut()?;
            let Some(c) = format.advance() else {
                pending.pop();
                continue;
            };
            let mut ahead = *format;
            let Some(group) = (c == '%').then(|| group(&mut ahead)).flatten() else {
                return Some(Piece::Literal(c));
            };
            *format = ahead;
            match expansion(group, locale) {
                Some(_) if pending.len() > DEEPEST => {}
                Some(groups) => pending.push(Cursor(groups)),
                None => return Some(group),
            }
        }
    })
}

/// Reads on from a `%`.
fn group(format: &mut Cursor) -> Option<Piece> {
    let mut one_of = |letters: &str| format.advance().filter(|&letter| letters.contains(letter));
    match one_of("%+aAbBcCdDeEgGhHIjJklmMnNOpPrRsStTuUVwWxXyYzZ")? {
        '%' => Some(Piece::Literal('%')),
        'E' => one_of("cCExXyY").map(Piece::Era),
        'O' => one_of("deHIklmMSuwy").map(Piece::Numeral),
        letter => Some(Piece::Group(letter)),
    }
}

/// Whether a format has a group that locales word differently.
pub(super) fn is_worded(format: &str) -> bool {
    let mut format = Cursor(format);
    while let Some(c) = format.advance() {
        match (c == '%').then(|| group(&mut format)).flatten() {
            Some(Piece::Group(letter)) if "+aAbBchpPrxX".contains(letter) => return true,
            Some(Piece::Era(_) | Piece::Numeral(_)) => return true,
            _ => {}
        }
    }
    false
}

fn expansion(group: Piece, locale: &Locale) -> Option<&str> {
    Some(match group {
        Piece::Group('c') => locale.text(Key::DateTime),
        Piece::Group('x') => locale.text(Key::Date),
        Piece::Group('X') => locale.text(Key::Time),
        Piece::Group('r') => locale.text(Key::Time12),
        Piece::Era('c') => locale.text(Key::EraDateTime),
        Piece::Era('x') => locale.text(Key::EraDate),
        Piece::Era('X') => locale.text(Key::EraTime),
        Piece::Group('+') => "%a %b %e %H:%M:%S %Z %Y",
        Piece::Group('D') => "%m/%d/%Y",
        Piece::Group('T') => "%H:%M:%S",
        Piece::Group('R') => "%H:%M",
        Piece::Group('h') => "%b",
        Piece::Era('Y') => "%EC%Ey",
        _ => return None,
    })
}
