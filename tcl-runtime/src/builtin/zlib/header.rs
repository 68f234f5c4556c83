//! The header of the gzip format (RFC 1952), as bytes and as a script's dictionary.

use super::Format;
use crate::system::encoding::Encoding;
use crate::text::option::choose_exact;
use crate::value::{Outcome, Value};

const MAGIC: [u8; 3] = [0x1f, 0x8b, 8];

const IS_TEXT: u8 = 1;
const HAS_CRC: u8 = 2;
const HAS_EXTRA: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;

const UNIX: u8 = 3;
const UNKNOWN_SYSTEM: u8 = 255;

/// The most that tclsh keeps of each text.
const LONGEST_NAME: usize = 4095;
const LONGEST_COMMENT: usize = 255;

#[derive(Clone, Default)]
pub(super) struct Header {
    /// In ISO 8859-1, as is `name`.
    comment: Option<Vec<u8>>,
    has_crc: bool,
    name: Option<Vec<u8>>,
    system: u8,
    time: u32,
    is_text: bool,
}

impl Header {
    /// What is written if the script gives no header.
    pub(super) fn plain() -> Header {
        Header { system: UNIX, ..Header::default() }
    }

    /// What a script is told before the header has been read.
    pub(super) fn unread() -> Header {
        Header { comment: Some(Vec::new()), name: Some(Vec::new()), ..Header::default() }
    }

    pub(super) fn from_dict(dict: &Value) -> Outcome<Header> {
        let dict = dict.dict()?;
        let text = |key, most| -> Outcome<_> {
            let Some(value) = dict.get_str(key) else { return Ok(None) };
            let bytes = Encoding::LATIN1.encode(&value.try_text()?).into_owned();
            Ok(Some(bytes.into_iter().take_while(|&byte| byte != 0).take(most).collect()))
        };
        let is_text = |word| choose_exact(word, "type", &[("binary", false), ("text", true)]);
        Ok(Header {
            comment: text("comment", LONGEST_COMMENT)?,
            has_crc: dict.get_str("crc").map_or(Ok(false), Value::boolean)?,
            name: text("filename", LONGEST_NAME)?,
            system: dict.get_str("os").map_or(Ok(0), Value::int32)? as u8,
            time: dict.get_str("time").map_or(Ok(0), Value::int)? as u32,
            is_text: dict.get_str("type").map_or(Ok(false), is_text)?,
        })
    }

    /// The keys and values of the dictionary, in turn.
    pub(super) fn entries(&self) -> Vec<Value> {
        let text = |bytes: &Vec<u8>| Value::from(&*Encoding::LATIN1.decode(bytes));
        [
            ("comment", self.comment.as_ref().map(text)),
            ("crc", Some(self.has_crc.into())),
            ("filename", self.name.as_ref().map(text)),
            ("os", (self.system != UNKNOWN_SYSTEM).then(|| i64::from(self.system).into())),
            ("time", (self.time != 0).then(|| i64::from(self.time).into())),
            ("type", Some(if self.is_text { "text" } else { "binary" }.into())),
        ]
        .into_iter()
        .filter_map(|(key, value)| Some([key.into(), value?]))
        .flatten()
        .collect()
    }

    pub(super) fn to_bytes(&self, level: i32) -> Vec<u8> {
        let flags = [
            (IS_TEXT, self.is_text),
            (HAS_CRC, self.has_crc),
            (HAS_NAME, self.name.is_some()),
            (HAS_COMMENT, self.comment.is_some()),
        ];
        let effort = match level {
            ..2 => 4,
            9 => 2,
            _ => 0,
        };
        let mut bytes = MAGIC.to_vec();
        bytes.push(flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum());
        bytes.extend(self.time.to_le_bytes());
        bytes.extend([effort, self.system]);
        for text in [&self.name, &self.comment].into_iter().flatten() {
            bytes.extend(text.iter().chain(&[0]));
        }
        if self.has_crc {
            bytes.extend((Format::Gzip.next_checksum(0, &bytes) as u16).to_le_bytes());
        }
        bytes
    }

    /// The header that some data starts with, if all of it is there.
    pub(super) fn from_bytes(bytes: &[u8]) -> Option<Header> {
        let (&[flags, a, b, c, d, _, system], mut rest) =
            bytes.strip_prefix(&MAGIC)?.split_first_chunk()?;
        if flags & HAS_EXTRA != 0 {
            let (&length, extra) = rest.split_first_chunk()?;
            rest = extra.get(usize::from(u16::from_le_bytes(length))..)?;
        }
        let mut text = |flag: u8, most: usize| {
            if flags & flag == 0 {
                return Some(None);
            }
            let (text, after) = rest.split_at(memchr::memchr(0, rest)?);
            rest = &after[1..];
            Some(Some(text[..most.min(text.len())].to_vec()))
        };
        Some(Header {
            name: text(HAS_NAME, LONGEST_NAME)?,
            comment: text(HAS_COMMENT, LONGEST_COMMENT)?,
            has_crc: flags & HAS_CRC != 0,
            system,
            time: u32::from_le_bytes([a, b, c, d]),
            is_text: flags & IS_TEXT != 0,
        })
    }
}
