//! Conversions between strings and bytes, for channels and for script files.
//!
//! No conversion fails, as in Tcl 8.6: a character that an encoding lacks becomes `?`, and a byte
//! that it gives no meaning becomes the character with the same number.

#[cfg(feature = "encodings")]
mod asian;
#[cfg(feature = "encodings")]
mod legacy;

use std::borrow::Cow;

/// A way of writing characters as bytes.
#[derive(Clone, Copy)]
pub struct Encoding {
    /// What Tcl calls it.
    pub name: &'static str,
    scheme: Scheme,
}

#[derive(Clone, Copy)]
enum Scheme {
    Utf8,
    /// Two or four bytes a character, in the machine's order.
    Utf16,
    /// A byte is the character with its number, up to this one.
    Direct(char),
    /// A character is cut to its low byte.
    Binary,
    #[cfg(feature = "encodings")]
    Legacy(legacy::Table),
}

const BUILT_IN: &[Encoding] = &[
    Encoding::UTF8,
    Encoding { name: "identity", scheme: Scheme::Utf8 },
    Encoding { name: "unicode", scheme: Scheme::Utf16 },
    Encoding::LATIN1,
    Encoding { name: "ascii", scheme: Scheme::Direct('\u{7f}') },
];

impl Encoding {
    /// The encoding of source files.
    pub const UTF8: Encoding = Encoding { name: "utf-8", scheme: Scheme::Utf8 };
    /// A byte is the character with its number.
    pub const LATIN1: Encoding = Encoding { name: "iso8859-1", scheme: Scheme::Direct('\u{ff}') };
    /// What a channel has when it has no encoding.
    pub const BINARY: Encoding = Encoding { name: "binary", scheme: Scheme::Binary };

    /// Every encoding that has a name.
    pub fn all() -> impl Iterator<Item = Encoding> {
        let all = BUILT_IN.iter().copied();
        #[cfg(feature = "encodings")]
        let all = all.chain(
            legacy::tables().map(|(name, table)| Encoding { name, scheme: Scheme::Legacy(table) }),
        );
        all
    }

    /// The encoding with this name.
    pub fn named(name: &str) -> Option<Encoding> {
        Encoding::all().find(|encoding| encoding.name == name)
    }

    /// Whether it is [`Encoding::BINARY`].
    pub fn is_binary(self) -> bool {
        matches!(self.scheme, Scheme::Binary)
    }

    /// The bytes for a text.
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self.scheme {
            Scheme::Utf16 => text.encode_utf16().flat_map(u16::to_ne_bytes).collect(),
            Scheme::Utf8 => text.as_bytes().into(),
            _ if text.is_ascii() => text.as_bytes().into(),
            Scheme::Direct(last) => {
                text.chars().map(|c| if c <= last { c as u8 } else { b'?' }).collect()
            }
            Scheme::Binary => text.chars().map(|c| c as u8).collect(),
            #[cfg(feature = "encodings")]
            Scheme::Legacy(table) => table.encode(text).into(),
        }
    }

    /// The text for some bytes, which end where a character does.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match (self.scheme, str::from_utf8(bytes)) {
            (Scheme::Utf16, _) => {
                let units = bytes.as_chunks().0.iter().copied().map(u16::from_ne_bytes);
                char::decode_utf16(units).map(|c| c.unwrap_or('\u{fffd}')).collect()
            }
            (Scheme::Utf8, Ok(text)) => text.into(),
            (Scheme::Utf8, Err(_)) => decode_broken_utf8(bytes).into(),
            (_, Ok(text)) if text.is_ascii() => text.into(),
            (Scheme::Direct(_) | Scheme::Binary, _) => {
                bytes.iter().map(|&b| char::from(b)).collect()
            }
            #[cfg(feature = "encodings")]
            (Scheme::Legacy(table), _) => table.decode(bytes).into(),
        }
    }

    /// How many bytes an ASCII character takes.
    pub fn unit(self) -> usize {
        if matches!(self.scheme, Scheme::Utf16) { 2 } else { 1 }
    }

    /// The position and the identity of the first of some ASCII characters in encoded text.
    pub fn find(self, bytes: &[u8], wanted: [u8; 3]) -> Option<(usize, u8)> {
        if self.unit() == 1 {
            let at = memchr::memchr3(wanted[0], wanted[1], wanted[2], bytes)?;
            return Some((at, bytes[at]));
        }
        bytes.as_chunks().0.iter().enumerate().find_map(|(index, &unit)| {
            let found = u8::try_from(u16::from_ne_bytes(unit)).ok()?;
            wanted.contains(&found).then_some((index * 2, found))
        })
    }

    /// The length in bytes and in characters of the whole characters that `bytes` starts with, up
    /// to `limit` of them.
    pub fn measure(self, bytes: &[u8], limit: usize) -> (usize, usize) {
        let most = limit.min(bytes.len());
        if self.unit() == 1 && bytes[..most].is_ascii() {
            return (most, most);
        }
        let (mut length, mut count) = (0, 0);
        while count < limit && length < bytes.len() {
            let width = self.width(&bytes[length..]);
            if length + width > bytes.len() {
                break;
            }
            (length, count) = (length + width, count + 1);
        }
        (length, count)
    }

    /// The length of the character that some bytes start with, which may be more than there are.
    fn width(self, bytes: &[u8]) -> usize {
        match (self.scheme, bytes) {
            (Scheme::Utf16, &[a, b, ..]) if u16::from_ne_bytes([a, b]) & 0xfc00 == 0xd800 => 4,
            (Scheme::Utf16, _) => 2,
            (Scheme::Utf8, [0xed, 0xa0..=0xaf, ..])
                if bytes.len() < 6 || surrogate_pair(bytes).is_some() =>
            {
                6
            }
            (Scheme::Utf8, &[lead @ 0xc2..=0xf4, ..]) => {
                let width = lead.leading_ones() as usize;
                let fault = str::from_utf8(&bytes[..width.min(bytes.len())]).err();
                if fault.and_then(|fault| fault.error_len()).is_some() { 1 } else { width }
            }
            (Scheme::Utf8, [0xc0] | [0xc0, 0x80, ..]) => 2,
            #[cfg(feature = "encodings")]
            (Scheme::Legacy(table), _) => table.width(bytes),
            _ => 1,
        }
    }
}

fn decode_broken_utf8(mut bytes: &[u8]) -> String {
    let mut text = String::new();
    while let Some(chunk) = bytes.utf8_chunks().next() {
        text.push_str(chunk.valid());
        let (character, rest) = match &bytes[chunk.valid().len()..] {
            // Tcl's own spelling of NUL.
            [0xc0, 0x80, rest @ ..] => ('\0', rest),
            rest if let Some(character) = surrogate_pair(rest) => (character, &rest[6..]),
            [byte, rest @ ..] => (char::from(*byte), rest),
            [] => break,
        };
        text.push(character);
        bytes = rest;
    }
    text
}

/// The character that some bytes start with, if its two halves in UTF-16 were each written as UTF-8.
fn surrogate_pair(bytes: &[u8]) -> Option<char> {
    let &[0xed, a @ 0xa0..=0xaf, b @ 0x80..=0xbf, 0xed, c @ 0xb0..=0xbf, d @ 0x80..=0xbf, ..] =
        bytes
    else {
        return None;
    };
    let half = |high: u8, low: u8| u32::from(high & 0xf) << 6 | u32::from(low & 0x3f);
    char::from_u32(0x1_0000 + (half(a, b) << 10 | half(c, d)))
}
