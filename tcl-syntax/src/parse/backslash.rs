//! Backslash substitution, and the one case of it that also happens inside braces.

use std::borrow::Cow;

/// Reads the backslash sequence that starts `text`: its character, and its length in bytes.
///
/// Strings hold Unicode scalar values, so an escaped surrogate pair is one character and a lone
/// surrogate is U+FFFD.
pub fn backslash(text: &str) -> (char, usize) {
    let Some(first) = text.get(1..).and_then(|rest| rest.chars().next()) else {
        return ('\\', 1);
    };
    let after = &text.as_bytes()[2..];
    let hexadecimal = |most| match digits(after, 16, most, u32::from(char::MAX)) {
        (_, 0) => (first, 2),
        (code, length) => (scalar(code), 2 + length),
    };
    match first {
        'a' => ('\x07', 2),
        'b' => ('\x08', 2),
        'f' => ('\x0c', 2),
        'n' => ('\n', 2),
        'r' => ('\r', 2),
        't' => ('\t', 2),
        'v' => ('\x0b', 2),
        'x' => hexadecimal(2),
        'u' => surrogate_pair(after).unwrap_or_else(|| hexadecimal(4)),
        'U' => hexadecimal(8),
        '0'..='7' => {
            let (code, length) = digits(&text.as_bytes()[1..], 8, 3, 0xff);
            (scalar(code), 1 + length)
        }
        '\n' => (' ', 2 + after.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()),
        other => (other, 1 + other.len_utf8()),
    }
}

/// The value of the text between braces: each backslash-newline and its indent become one space.
pub fn braced_value(raw: &str) -> Cow<'_, str> {
    let bytes = raw.as_bytes();
    let mut folded = String::new();
    let (mut copied, mut position) = (0, 0);
    while let Some(offset) = bytes.get(position..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        position += offset;
        if bytes.get(position + 1) == Some(&b'\n') {
            folded.push_str(&raw[copied..position]);
            folded.push(' ');
            position += backslash(&raw[position..]).1;
            copied = position;
        } else {
            position += 2;
        }
    }
    if copied == 0 { Cow::Borrowed(raw) } else { Cow::Owned(folded + &raw[copied..]) }
}

/// Reads up to `most` digits, stopping before one that would take the value past `largest`.
fn digits(text: &[u8], radix: u32, most: usize, largest: u32) -> (u32, usize) {
    let (mut value, mut length) = (0, 0);
    for digit in text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix)) {
        if value * radix + digit > largest {
            break;
        }
        value = value * radix + digit;
        length += 1;
    }
    (value, length)
}

/// Reads `D83D\uDE00`, given the text after the first `\u`.
fn surrogate_pair(text: &[u8]) -> Option<(char, usize)> {
    let (high @ 0xd800..=0xdbff, _) = digits(text, 16, 4, 0xffff) else { return None };
    let second = text[4..].strip_prefix(b"\\u")?;
    let (low @ 0xdc00..=0xdfff, _) = digits(second, 16, 4, 0xffff) else { return None };
    Some((scalar(0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff)), r"\uD83D\uDE00".len()))
}

fn scalar(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}
