//! Code pages and East Asian encodings, under Tcl's names for them.

use encoding_rs as web;

use super::asian;

/// The source of an encoding's mapping.
#[derive(Clone, Copy)]
pub(super) enum Table {
    /// An encoding of the WHATWG standard in which each character is a byte.
    Web(&'static web::Encoding),
    /// The same, without the printable characters that Windows puts at 0x80 to 0x9f.
    Iso(&'static web::Encoding),
    /// The upper half of a DOS code page.
    Dos(&'static [char; 128]),
    Asian(&'static asian::Table),
}

/// Every table, with its name.
pub(super) fn tables() -> impl Iterator<Item = (&'static str, Table)> {
    use Table::{Asian, Dos, Iso, Web};
    use oem_cp::code_table as dos;
    [
        ("big5", Asian(&asian::BIG5)),
        ("cp437", Dos(&dos::DECODING_TABLE_CP437)),
        ("cp737", Dos(&dos::DECODING_TABLE_CP737)),
        ("cp775", Dos(&dos::DECODING_TABLE_CP775)),
        ("cp850", Dos(&dos::DECODING_TABLE_CP850)),
        ("cp852", Dos(&dos::DECODING_TABLE_CP852)),
        ("cp855", Dos(&dos::DECODING_TABLE_CP855)),
        ("cp860", Dos(&dos::DECODING_TABLE_CP860)),
        ("cp861", Dos(&dos::DECODING_TABLE_CP861)),
        ("cp862", Dos(&dos::DECODING_TABLE_CP862)),
        ("cp863", Dos(&dos::DECODING_TABLE_CP863)),
        ("cp865", Dos(&dos::DECODING_TABLE_CP865)),
        ("cp866", Web(web::IBM866)),
        ("cp869", Dos(&dos::DECODING_TABLE_CP869)),
        ("cp874", Web(web::WINDOWS_874)),
        ("cp932", Asian(&asian::CP932)),
        ("cp936", Asian(&asian::CP936)),
        ("cp949", Asian(&asian::CP949)),
        ("cp950", Asian(&asian::CP950)),
        ("cp1250", Web(web::WINDOWS_1250)),
        ("cp1251", Web(web::WINDOWS_1251)),
        ("cp1252", Web(web::WINDOWS_1252)),
        ("cp1253", Web(web::WINDOWS_1253)),
        ("cp1254", Web(web::WINDOWS_1254)),
        ("cp1255", Web(web::WINDOWS_1255)),
        ("cp1256", Web(web::WINDOWS_1256)),
        ("cp1257", Web(web::WINDOWS_1257)),
        ("cp1258", Web(web::WINDOWS_1258)),
        ("euc-cn", Asian(&asian::EUC_CN)),
        ("euc-jp", Asian(&asian::EUC_JP)),
        ("euc-kr", Asian(&asian::EUC_KR)),
        ("gb2312", Asian(&asian::EUC_CN)),
        ("iso8859-2", Web(web::ISO_8859_2)),
        ("iso8859-3", Web(web::ISO_8859_3)),
        ("iso8859-4", Web(web::ISO_8859_4)),
        ("iso8859-5", Web(web::ISO_8859_5)),
        ("iso8859-6", Web(web::ISO_8859_6)),
        ("iso8859-7", Web(web::ISO_8859_7)),
        ("iso8859-8", Web(web::ISO_8859_8)),
        ("iso8859-9", Iso(web::WINDOWS_1254)),
        ("iso8859-10", Web(web::ISO_8859_10)),
        ("iso8859-11", Iso(web::WINDOWS_874)),
        ("iso8859-13", Web(web::ISO_8859_13)),
        ("iso8859-14", Web(web::ISO_8859_14)),
        ("iso8859-15", Web(web::ISO_8859_15)),
        ("iso8859-16", Web(web::ISO_8859_16)),
        ("koi8-r", Web(web::KOI8_R)),
        ("koi8-u", Web(web::KOI8_U)),
        ("macCyrillic", Web(web::X_MAC_CYRILLIC)),
        ("macRoman", Web(web::MACINTOSH)),
        ("shiftjis", Asian(&asian::SHIFT_JIS)),
        ("tis-620", Iso(web::WINDOWS_874)),
    ]
    .into_iter()
}

impl Table {
    /// The length of the character that some bytes start with, which may be more than there are.
    pub(super) fn width(self, bytes: &[u8]) -> usize {
        match (self, bytes) {
            (Table::Asian(table), &[lead]) if table.leads(lead) => 2,
            (Table::Asian(table), [0x80..=0xff, ..]) => table.read(bytes).map_or(1, |read| read.1),
            _ => 1,
        }
    }

    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(text.len());
        for character in text.chars() {
            match self {
                _ if character.is_ascii() => bytes.push(character as u8),
                Table::Asian(table) => {
                    if !table.write(character, &mut bytes) {
                        bytes.push(b'?');
                    }
                }
                Table::Dos(upper) => {
                    let position = upper.iter().position(|&entry| entry == character);
                    bytes.push(position.map_or(b'?', |position| 0x80 + position as u8));
                }
                Table::Iso(_) if character < '\u{a0}' => bytes.push(character as u8),
                Table::Web(web) | Table::Iso(web) => {
                    let mut buffer = [0; 4];
                    let (encoded, _, lacking) = web.encode(character.encode_utf8(&mut buffer));
                    let windows_only = matches!((self, &*encoded), (Table::Iso(_), [..0xa0]));
                    bytes.extend(if lacking || windows_only { b"?" } else { &*encoded });
                }
            }
        }
        bytes
    }

    pub(super) fn decode(self, mut bytes: &[u8]) -> String {
        let mut text = String::with_capacity(bytes.len());
        while let Some(&lead) = bytes.first() {
            let read = match (self, lead) {
                (_, ..0x80) | (Table::Iso(_), ..0xa0) => None,
                (Table::Asian(table), _) => table.read(bytes),
                (Table::Dos(upper), _) => Some((upper[usize::from(lead - 0x80)], 1)),
                (Table::Web(web) | Table::Iso(web), _) => web
                    .decode_without_bom_handling_and_without_replacement(&bytes[..1])
                    .and_then(|decoded| Some((decoded.chars().next()?, 1))),
            };
            let (character, width) = read.unwrap_or((lead.into(), 1));
            text.push(character);
            bytes = &bytes[width..];
        }
        text
    }
}
