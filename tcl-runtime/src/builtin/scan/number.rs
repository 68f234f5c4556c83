//! The conversions of `scan` that read numbers.
//!
//! Each takes the longest number that its text starts with. If there is none, it gives the length
//! of what could still have become one, so that `scan` can tell whether the input just ran out.

use num_bigint::BigInt;
use tcl_syntax::number::{self, Number};

use super::template::Bounds;
use crate::text::cursor::Cursor;
use crate::value::{Value, paid_for};

/// A number and its length, or the length of a false start.
pub(super) type Reading = Result<(Value, usize), usize>;

/// How an integer is written.
#[derive(Clone, Copy)]
pub(super) enum Notation {
    Binary,
    Octal,
    Decimal,
    Hexadecimal,
    /// Hexadecimal after `0x`, octal after `0`, and otherwise decimal.
    Prefixed,
}

pub(super) fn integer(text: &str, notation: Notation, bounds: Bounds) -> Reading {
    let mut rest = Cursor(text);
    let negative = sign(&mut rest);
    let radix = match notation {
        Notation::Binary => {
            eat_prefix(&mut rest, "0b", 2);
            2
        }
        Notation::Hexadecimal | Notation::Prefixed if eat_prefix(&mut rest, "0x", 16) => 16,
        Notation::Hexadecimal => 16,
        Notation::Octal => 8,
        Notation::Prefixed if rest.peek() == Some('0') => 8,
        Notation::Prefixed | Notation::Decimal => 10,
    };
    let digits = rest.take_while(|c| c.is_digit(radix));
    let length = text.len() - rest.0.len();
    if digits.is_empty() {
        return Err(length);
    }
    if let Bounds::None = bounds {
        let magnitude = unbounded(digits, radix).ok_or(0usize)?;
        return Ok((if negative { -magnitude } else { magnitude }.into(), length));
    }
    // What fits 64 bits without its sign wraps, and anything larger is clamped.
    let int = match u64::from_str_radix(digits, radix).map(u64::cast_signed) {
        Ok(bits) if negative => bits.wrapping_neg(),
        Ok(bits) => bits,
        Err(_) if negative => i64::MIN,
        Err(_) => i64::MAX,
    };
    match bounds {
        Bounds::Unsigned if int < 0 => Ok((BigInt::from(int.cast_unsigned()).into(), length)),
        _ => Ok((int.into(), length)),
    }
}

/// The value of `digits`, unless it is beyond the largest integer.
fn unbounded(digits: &str, radix: u32) -> Option<BigInt> {
    let spelt = match radix {
        2 => format!("0b{digits}"),
        8 => format!("0o{digits}"),
        16 => format!("0x{digits}"),
        _ if digits.bytes().all(|digit| digit == b'0') => return Some(BigInt::ZERO),
        _ => digits.trim_start_matches('0').to_owned(),
    };
    Value::from(number::parse(paid_for(&spelt)?)?).number()?.to_big().map(|big| big.into_owned())
}

pub(super) fn double(text: &str) -> Reading {
    let mut rest = Cursor(text);
    let negative = sign(&mut rest);
    let (start, unsigned) = (text.len() - rest.0.len(), rest.0);
    let whole = rest.take_while(|c| c.is_ascii_digit());
    let (magnitude, length) = match paid_for(whole).and_then(|_| number::parse_prefix(unsigned)) {
        Some((Number::Double(double), _)) if double.is_nan() => return Err(0),
        Some((Number::Double(double), length)) => (double, length),
        // An integer has no negative zero.
        Some(_) if whole.bytes().all(|digit| digit == b'0') => {
            return Ok((0.0.into(), start + whole.len()));
        }
        _ => (whole.parse().map_err(|_| start + false_start(unsigned))?, whole.len()),
    };
    Ok((if negative { -magnitude } else { magnitude }.into(), start + length))
}

fn false_start(text: &str) -> usize {
    let shared = |word: &str| {
        word.bytes().zip(text.bytes()).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
    };
    [".", "inf", "nan"].map(shared).into_iter().sum()
}

/// Takes any sign, and says whether it was a minus.
fn sign(text: &mut Cursor) -> bool {
    !text.eat("+") && text.eat("-")
}

/// Takes `prefix`, in either case, if a digit follows it.
fn eat_prefix(text: &mut Cursor, prefix: &str, radix: u32) -> bool {
    let split = text.0.split_at_checked(prefix.len()).filter(|(start, rest)| {
        start.eq_ignore_ascii_case(prefix) && rest.starts_with(|c: char| c.is_digit(radix))
    });
    split.map(|(_, rest)| text.0 = rest).is_some()
}
