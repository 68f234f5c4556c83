//! Script files as people save them.
//!
//! Editors add byte-order marks, end lines in three ways and sometimes write UTF-16. None of that
//! may change what a script means, so `include_tcl!` and `source` both read files through here. A
//! `#!` line needs nothing: it is a comment.

use std::fmt;

/// Where a script ends, if the file goes on: control-Z, as in tclsh.
const END_OF_SCRIPT: u8 = 0x1a;

/// Bytes that are not text in the encoding that the file was read in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// The line of the first such byte, from 1.
    pub line: usize,
    /// `UTF-8` or `UTF-16`.
    pub encoding: &'static str,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {} is not valid {}", self.line, self.encoding)
    }
}

impl std::error::Error for DecodeError {}

/// The script in a file of UTF-8, or of UTF-16 with a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    text.map(|text| normalise(&text))
}

/// The script in a file that is already decoded: without a byte-order mark, up to any control-Z,
/// and with every line ending a newline.
pub fn normalise(text: &str) -> String {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let text = &text[..script_length(text.as_bytes())];
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

fn script_length(bytes: &[u8]) -> usize {
    memchr::memchr(END_OF_SCRIPT, bytes).unwrap_or(bytes.len())
}

fn utf8(bytes: &[u8]) -> Result<String, DecodeError> {
    match bytes[..script_length(bytes)].utf8_chunks().next() {
        None => Ok(String::new()),
        Some(chunk) if chunk.invalid().is_empty() => Ok(chunk.valid().to_owned()),
        Some(chunk) => Err(error_after(chunk.valid(), "UTF-8")),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) if character == char::from(END_OF_SCRIPT) => return Ok(text),
            Ok(character) => text.push(character),
            Err(_) => return Err(error_after(&text, "UTF-16")),
        }
    }
    match odd_byte {
        [] | [END_OF_SCRIPT] => Ok(text),
        _ => Err(error_after(&text, "UTF-16")),
    }
}

fn error_after(valid: &str, encoding: &'static str) -> DecodeError {
    DecodeError { line: normalise(valid).matches('\n').count() + 1, encoding }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "#!/usr/bin/env tclsh\nlist é \\\n  😀";

    fn wide(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_clean_script() {
        let windows = CLEAN.replace('\n', "\r\n");
        for bytes in [
            CLEAN.into(),
            CLEAN.replace('\n', "\r").into(),
            format!("\u{feff}{windows}").into(),
            [windows.as_bytes(), b"\x1a\xff\xfe binary data"].concat(),
            wide(&windows, u16::to_le_bytes),
            wide(&format!("{windows}\x1a"), u16::to_be_bytes),
        ] {
            assert_eq!(decode(&bytes).as_deref(), Ok(CLEAN));
        }
    }

    #[test]
    fn bad_bytes_are_reported_with_their_line() {
        let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert_eq!(message(b"a\r\nb\ncaf\xe9"), "line 3 is not valid UTF-8");
        assert_eq!(message(b"\xff\xfea\0\n\0\0\xd8a\0"), "line 2 is not valid UTF-16");
        assert_eq!(message(b"\xff\xfea\0b"), "line 1 is not valid UTF-16");
    }
}
