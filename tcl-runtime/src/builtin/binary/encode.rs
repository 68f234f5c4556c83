//! `binary encode`.

use super::field::{Digits, Endian};
use crate::text::option;
use crate::value::{Exception, Outcome, Value, size};

const BASE64_DIGITS: &[u8; 64] =
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub(super) fn hex(args: &[Value]) -> Outcome {
    let data = args[0].try_bytes()?;
    size::check_size(data.len().saturating_mul(2))?;
    Ok(Value::from_utf8(Digits { bits: 4, order: Endian::Big }.spell(&data)))
}

pub(super) fn base64(args: &[Value]) -> Outcome {
    let (lines, data) = Lines::parse(args, 0, |length| length >= 0)?;
    let (data, separator) = (data.try_bytes()?, lines.separator.try_text()?);
    let length = data.len().div_ceil(3) * 4;
    let line = if lines.length == 0 { usize::MAX } else { lines.length };
    size::check_size((length / line).saturating_mul(separator.len()).saturating_add(length))?;
    let (groups, rest) = data.as_chunks();
    let digit = |sextet: u8| BASE64_DIGITS[usize::from(sextet & 63)];
    let mut digits = Vec::with_capacity(length);
    digits.extend(groups.iter().flat_map(|&group| split(group).map(digit)));
    digits.extend(sextets(rest).map(digit));
    digits.resize(length, b'=');
    let mut text = Vec::with_capacity(length);
    for (number, digits) in digits.chunks(line).enumerate() {
        text.extend_from_slice(if number == 0 { b"" } else { separator.as_bytes() });
        text.extend_from_slice(digits);
    }
    Ok(Value::from_utf8(text))
}

pub(super) fn uuencode(args: &[Value]) -> Outcome {
    let (lines, data) = Lines::parse(args, 61, |length| (5..=85).contains(&length))?;
    let (data, separator) = (data.try_bytes()?, lines.separator.try_text()?);
    let before_newline = separator.strip_suffix('\n').unwrap_or(&separator);
    if !before_newline.bytes().all(|byte| b"\t\x0b\x0c\r".contains(&byte)) {
        let code = ["TCL", "BINARY", "ENCODE", "WRAPCHAR"];
        return Err(Exception::error("invalid wrapchar; will defeat decoding").with_code(code));
    }
    let digit = |sextet: u8| if sextet == 0 { '`' } else { char::from(b' ' + sextet) };
    let mut text = String::new();
    for line in data.chunks((lines.length - 1) / 4 * 3) {
        size::check_size(text.len() + lines.length + separator.len())?;
        text.push(digit(line.len() as u8));
        text.extend(sextets(line).map(digit));
        text.push_str(&separator);
    }
    Ok(text.into())
}

/// `data` in groups of six bits, the last filled up with zeros.
fn sextets(data: &[u8]) -> impl Iterator<Item = u8> {
    data.chunks(3).flat_map(|group| {
        let byte = |index| group.get(index).copied().unwrap_or(0);
        split([byte(0), byte(1), byte(2)]).into_iter().take(group.len() + 1)
    })
}

#[inline]
fn split([first, second, third]: [u8; 3]) -> [u8; 4] {
    let bits = u32::from_be_bytes([0, first, second, third]);
    [18, 12, 6, 0].map(|shift| (bits >> shift & 63) as u8)
}

/// How the text is broken into lines.
struct Lines {
    length: usize,
    separator: Value,
}

#[derive(Clone, Copy)]
enum Switch {
    MaxLen,
    WrapChar,
}

const SWITCHES: &[(&str, Switch)] = &[("-maxlen", Switch::MaxLen), ("-wrapchar", Switch::WrapChar)];

impl Lines {
    /// Reads the options, and gives the data that follows them.
    fn parse(args: &[Value], length: usize, allowed: fn(i32) -> bool) -> Outcome<(Lines, &Value)> {
        let mut lines = Lines { length, separator: '\n'.into() };
        for [switch, value] in args.as_chunks().0 {
            match option::choose_exact(switch, "option", SWITCHES)? {
                Switch::WrapChar => lines.separator = value.clone(),
                Switch::MaxLen if allowed(value.int32()?) => lines.length = value.int32()? as usize,
                Switch::MaxLen => {
                    let code = ["TCL", "BINARY", "ENCODE", "LINE_LENGTH"];
                    return Err(Exception::error("line length out of range").with_code(code));
                }
            }
        }
        Ok((lines, &args[args.len() - 1]))
    }
}
