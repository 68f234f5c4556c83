//! How Tcl spells numbers and booleans.
//!
//! An integer has any size and is decimal, or has a prefix: `0x`, `0b`, `0o`, or a bare `0` for
//! octal. A double is printed with the fewest digits that read back as the same double.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::{Pow, ToPrimitive};

use crate::list::is_space;

/// A parsed number.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    /// An integer that fits 64 bits.
    Int(i64),
    /// An integer that does not.
    Big(BigInt),
    /// A floating-point number, which may be infinite or NaN.
    Double(f64),
}

impl From<BigInt> for Number {
    fn from(big: BigInt) -> Number {
        big.to_i64().map_or(Number::Big(big), Number::Int)
    }
}

/// The size of the largest integer. Arithmetic and conversion to decimal take more than linear
/// time, so integers have a tighter bound than other values: about 1.26 million digits.
pub const MAX_INTEGER_BITS: u64 = 1 << 22;

/// The bits of a NaN that `NaN(hex)` spells.
const NAN_PAYLOAD: u64 = (1 << 51) - 1;

/// Reads all of `text` as a number, which may have a sign and white space around it.
pub fn parse(text: &str) -> Option<Number> {
    let (negative, digits) = split_sign(trim(text));
    let (number, length) = parse_prefix(digits)?;
    if length != digits.len() {
        return None;
    }
    Some(match number {
        _ if !negative => number,
        Number::Int(int) => Number::Int(-int),
        Number::Big(big) => Number::from(-big),
        Number::Double(double) => Number::Double(-double),
    })
}

/// Reads the longest unsigned number that `text` starts with, and gives its length in bytes.
pub fn parse_prefix(text: &str) -> Option<(Number, usize)> {
    let bytes = text.as_bytes();
    let radix = match bytes {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        [b'0'..=b'9' | b'.', ..] => return parse_decimal(text),
        [b'i' | b'I' | b'n' | b'N', ..] => return parse_non_finite(bytes),
        _ => return None,
    };
    match count_digits(&bytes[2..], radix) {
        0 => Some((Number::Int(0), 1)),
        count => Some((integer(&bytes[2..2 + count], radix)?, 2 + count)),
    }
}

fn parse_decimal(text: &str) -> Option<(Number, usize)> {
    let bytes = text.as_bytes();
    let whole = count_digits(bytes, 10);
    let mut end = whole;
    if bytes.get(end) == Some(&b'.') {
        end += 1 + count_digits(&bytes[end + 1..], 10);
        if end == 1 {
            return None;
        }
    }
    if let Some(b'e' | b'E') = bytes.get(end) {
        let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        let count = count_digits(&bytes[start..], 10);
        if count > 0 {
            end = start + count;
        }
    }
    if end > whole {
        return Some((Number::Double(text[..end].parse().ok()?), end));
    }
    let (count, radix) = if bytes[0] == b'0' { (count_digits(bytes, 8), 8) } else { (whole, 10) };
    Some((integer(&bytes[..count], radix)?, count))
}

fn parse_non_finite(bytes: &[u8]) -> Option<(Number, usize)> {
    let starts = |word: &&str| {
        bytes.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
    };
    if let Some(word) = ["infinity", "inf"].into_iter().find(starts) {
        return Some((Number::Double(f64::INFINITY), word.len()));
    }
    starts(&"nan").then(|| {
        let (payload, length) = nan_payload(&bytes[3..]).unwrap_or((0, 0));
        (Number::Double(f64::from_bits(f64::NAN.to_bits() | payload & NAN_PAYLOAD)), 3 + length)
    })
}

/// Reads `(hex)`: up to 13 digits, with white space anywhere.
fn nan_payload(bytes: &[u8]) -> Option<(u64, usize)> {
    let (mut payload, mut digits) = (0, 0);
    for (at, &byte) in bytes.strip_prefix(b"(")?.iter().enumerate() {
        match byte {
            b')' if digits > 0 => return Some((payload, at + 2)),
            _ if is_space(byte) => {}
            _ if digits == 13 => return None,
            _ => {
                payload = payload << 4 | u64::from(char::from(byte).to_digit(16)?);
                digits += 1;
            }
        }
    }
    None
}

fn count_digits(bytes: &[u8], radix: u32) -> usize {
    bytes.iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count()
}

/// The value of `digits`, unless it has more than [`MAX_INTEGER_BITS`].
fn integer(digits: &[u8], radix: u32) -> Option<Number> {
    let small = digits.iter().try_fold(0i64, |value, &byte| {
        value.checked_mul(radix.into())?.checked_add(char::from(byte).to_digit(radix)?.into())
    });
    if let Some(int) = small {
        return Some(Number::Int(int));
    }
    let digits = &digits[digits.iter().take_while(|&&byte| byte == b'0').count()..];
    if (digits.len() - 1) as f64 * f64::from(radix).log2() > MAX_INTEGER_BITS as f64 {
        return None;
    }
    Some(Number::Big(magnitude(digits, radix)?.into()))
}

/// Splits long decimal text in halves, because reading it digit by digit takes quadratic time.
fn magnitude(digits: &[u8], radix: u32) -> Option<BigUint> {
    if radix != 10 || digits.len() < 4096 {
        return BigUint::parse_bytes(digits, radix);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(
        magnitude(high, radix)? * Pow::pow(BigUint::from(radix), low.len())
            + magnitude(low, radix)?,
    )
}

fn trim(text: &str) -> &str {
    let spaces = |bytes: &mut dyn Iterator<Item = u8>| bytes.take_while(|&b| is_space(b)).count();
    match text.as_bytes() {
        [first, .., last] if *first > b' ' && *last > b' ' => text,
        _ => {
            let text = &text[spaces(&mut text.bytes())..];
            &text[..text.len() - spaces(&mut text.bytes().rev())]
        }
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.as_bytes().first() {
        Some(b'-') => (true, &text[1..]),
        Some(b'+') => (false, &text[1..]),
        _ => (false, text),
    }
}

/// Whether `text`, which is not a number, is digits after an octal prefix, such as `08` or `0o9`.
pub fn is_bad_octal(text: &str) -> bool {
    let Some(rest) = split_sign(trim(text)).1.strip_prefix('0') else { return false };
    rest.strip_prefix(['o', 'O']).unwrap_or(rest).bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether reading `text` as a number stops in a bare octal with an 8 or a 9, as in `08` or `09x`.
pub fn starts_with_bad_octal(text: &str) -> bool {
    let bytes = split_sign(trim(text)).1.as_bytes();
    let count = count_digits(bytes, 10);
    bytes.first() == Some(&b'0')
        && count_digits(bytes, 8) < count
        && !matches!(bytes.get(count), Some(b'.' | b'e' | b'E'))
}

/// Reads a boolean word: `true`, `false`, `yes`, `no`, `on` or `off` in any case, a unique prefix
/// of one, `0` or `1`. Conditions also accept any other number.
#[inline]
pub fn boolean(text: &(impl AsRef<[u8]> + ?Sized)) -> Option<bool> {
    let text = text.as_ref();
    let (word, truth): (&[u8], _) = match text {
        [b'1'] => return Some(true),
        [b'0'] => return Some(false),
        [b't' | b'T', ..] => (b"true", true),
        [b'f' | b'F', ..] => (b"false", false),
        [b'y' | b'Y', ..] => (b"yes", true),
        [b'n' | b'N', ..] => (b"no", false),
        [_, b'n' | b'N'] => (b"on", true),
        [_, _, ..] => (b"off", false),
        _ => return None,
    };
    word.get(..text.len())?.eq_ignore_ascii_case(text).then_some(truth)
}

/// The integer that prints as exactly `text`, if there is one.
#[inline]
pub fn canonical_int(text: &str) -> Option<i64> {
    match text.as_bytes() {
        [b'0'] => Some(0),
        [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..] => text.parse().ok(),
        _ => None,
    }
}

/// Prints `double` with the fewest digits that identify it.
pub fn write_double(double: f64, out: &mut impl fmt::Write) -> fmt::Result {
    if !double.is_finite() {
        return write_non_finite(double, out);
    }
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(double);
    if double == 0.0 || (1e-4..1e16).contains(&double.abs()) {
        // In this range the crate's layout is Tcl's.
        return out.write_str(text);
    }
    write_digits(text, 1, out)
}

/// Prints `double` rounded to `precision` significant digits, as a nonzero `tcl_precision` asks.
pub fn write_rounded_double(double: f64, precision: u8, out: &mut impl fmt::Write) -> fmt::Result {
    if !double.is_finite() || double == 0.0 || precision == 0 {
        return write_double(double, out);
    }
    write_digits(&format!("{double:.*e}", usize::from(precision) - 1), 2, out)
}

/// Lays out a nonzero decimal `text` as Tcl does, padding any exponent to `exponent_width`.
fn write_digits(text: &str, exponent_width: usize, out: &mut impl fmt::Write) -> fmt::Result {
    let (negative, text) = split_sign(text);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = [whole, fraction].concat();
    let significant = all.trim_start_matches('0');
    let exponent = exponent.parse::<isize>().map_err(|_| fmt::Error)? - 1
        + significant.len().cast_signed()
        - fraction.len().cast_signed();
    let digits = significant.trim_end_matches('0');
    let places = exponent.unsigned_abs();
    out.write_str(if negative { "-" } else { "" })?;
    match exponent {
        -4..0 => write!(out, "0.{digits:0>width$}", width = digits.len() + places - 1),
        0..=16 if digits.len() <= places + 1 => write!(out, "{digits:0<0$}.0", places + 1),
        0..=16 => write!(out, "{}.{}", &digits[..=places], &digits[places + 1..]),
        _ => {
            let (first, rest) = digits.split_at(1);
            let point = if rest.is_empty() { "" } else { "." };
            write!(out, "{first}{point}{rest}e{exponent:+0width$}", width = exponent_width + 1)
        }
    }
}

fn write_non_finite(double: f64, out: &mut impl fmt::Write) -> fmt::Result {
    out.write_str(if double.is_sign_negative() { "-" } else { "" })?;
    match double.to_bits() & NAN_PAYLOAD {
        _ if double.is_infinite() => out.write_str("Inf"),
        0 => out.write_str("NaN"),
        payload => write!(out, "NaN({payload:x})"),
    }
}
