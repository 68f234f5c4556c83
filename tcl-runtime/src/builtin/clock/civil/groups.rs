//! The format groups of `clock format` and `clock scan`.

use smallvec::{SmallVec, smallvec};

use crate::text::cursor::Cursor;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Piece {
    Literal(char),
    /// `%x`.
    Group(char),
    /// `%Ex`, which is about eras.
    Era(char),
    /// `%Ox`: a number in the locale's numerals, which here are always two digits.
    Numeral(char),
}

/// The pieces of `format`, with each group that stands for others replaced by them. A group that
/// means nothing stands for itself.
pub(super) fn pieces(format: &str) -> impl Iterator<Item = Piece> {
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
            match expansion(group) {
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

fn expansion(group: Piece) -> Option<&'static str> {
    Some(match group {
        Piece::Group('c') | Piece::Era('c') => "%a %b %e %H:%M:%S %Y",
        Piece::Group('+') => "%a %b %e %H:%M:%S %Z %Y",
        Piece::Group('D' | 'x') | Piece::Era('x') => "%m/%d/%Y",
        Piece::Group('T' | 'X') | Piece::Era('X') => "%H:%M:%S",
        Piece::Group('r') => "%I:%M:%S %P",
        Piece::Group('R') => "%H:%M",
        Piece::Group('h') => "%b",
        Piece::Era('Y') => "%EC%Ey",
        _ => return None,
    })
}
