//! The encodings of China, Japan and Korea, in which most characters take two bytes.
//!
//! encoding_rs has the tables of the WHATWG standard, where one large table stands for a national
//! standard and every vendor's additions to it. Tcl keeps them apart. So each encoding here is such
//! a table, less the codes that Tcl's lacks, and with the few characters that Tcl reads otherwise.

use std::mem::ManuallyDrop;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use encoding_rs as web;

/// A byte, or two with the first on top.
type Code = u16;

pub(super) struct Table {
    source: &'static web::Encoding,
    /// The least that each of two bytes can be.
    least_byte: u8,
    /// What only the source has.
    lacks: &'static [RangeInclusive<Code>],
    /// Runs of codes, and the characters that they stand for in place of the source's.
    differs: &'static [(Code, RangeInclusive<char>)],
    /// Characters that are written as a code which is read as another, or as the first of several.
    written_as: &'static [(char, Code)],
    /// The control characters above ASCII that are written as their own numbers.
    controls: &'static [RangeInclusive<u8>],
    /// Every character with its code, in order. Without a destructor, statics can use [`table`].
    codes: ManuallyDrop<OnceLock<Vec<(char, Code)>>>,
}

const fn table(source: &'static web::Encoding) -> Table {
    let codes = ManuallyDrop::new(OnceLock::new());
    let controls = &[0x80..=0x9f];
    Table { source, least_byte: 0, lacks: &[], differs: &[], written_as: &[], controls, codes }
}

/// A run of one code.
const fn one(code: Code, character: char) -> (Code, RangeInclusive<char>) {
    (code, character..=character)
}

#[rustfmt::skip]
pub(super) static SHIFT_JIS: Table = Table {
    lacks: &[0x8740..=0x879c, 0xed40..=0xfcfc],
    differs: &[
        one(0x8160, '\u{301c}'), one(0x8161, '\u{2016}'), one(0x817c, '\u{2212}'),
        one(0x8191, '\u{a2}'), one(0x8192, '\u{a3}'), one(0x81ca, '\u{ac}'),
        one(0x96ff, '\u{ff5e}'),
    ],
    written_as: &[
        ('\u{2225}', 0x8161), ('\u{ff0d}', 0x817c), ('\u{ff5e}', 0x8160), ('\u{ffe0}', 0x8191),
        ('\u{ffe1}', 0x8192), ('\u{ffe2}', 0x81ca),
    ],
    controls: &[0x80..=0x80, 0x85..=0x87],
    ..table(&web::SHIFT_JIS_INIT)
};

#[rustfmt::skip]
pub(super) static CP932: Table = Table {
    written_as: &[
        ('\u{a2}', 0x8191), ('\u{a3}', 0x8192), ('\u{ac}', 0x81ca), ('\u{2016}', 0x8161),
        ('\u{2212}', 0x817c), ('\u{221a}', 0x81e3), ('\u{2220}', 0x81da), ('\u{2229}', 0x81bf),
        ('\u{222a}', 0x81be), ('\u{222b}', 0x81e7), ('\u{2235}', 0x81e6), ('\u{2252}', 0x81e0),
        ('\u{2261}', 0x81df), ('\u{22a5}', 0x81db), ('\u{301c}', 0x8160), ('\u{ffe2}', 0x81ca),
    ],
    controls: &[0x80..=0x80, 0x85..=0x86],
    ..table(&web::SHIFT_JIS_INIT)
};

#[rustfmt::skip]
pub(super) static EUC_JP: Table = Table {
    least_byte: 0xa1,
    lacks: &[0xada1..=0xadfe, 0xf9a1..=0xfcfe],
    differs: &[
        one(0xa1c1, '\u{301c}'), one(0xa1c2, '\u{2016}'), one(0xa1dd, '\u{2212}'),
        one(0xa1f1, '\u{a2}'), one(0xa1f2, '\u{a3}'), one(0xa2cc, '\u{ac}'),
    ],
    written_as: &[
        ('\u{2225}', 0xa1c2), ('\u{ff0d}', 0xa1dd), ('\u{ff5e}', 0xa1c1), ('\u{ffe0}', 0xa1f1),
        ('\u{ffe1}', 0xa1f2), ('\u{ffe2}', 0xa2cc),
    ],
    controls: &[0x80..=0x8d, 0x8f..=0x9f],
    ..table(&web::EUC_JP_INIT)
};

#[rustfmt::skip]
pub(super) static EUC_CN: Table = Table {
    least_byte: 0xa1,
    lacks: &[0xa2a1..=0xa2aa, 0xa2e3..=0xa2e3, 0xa6d9..=0xa6f5, 0xa8bb..=0xa8c0],
    differs: &[one(0xa1a4, '\u{30fb}'), one(0xa1aa, '\u{2015}'), one(0xa1ac, '\u{2225}')],
    ..table(&web::GBK_INIT)
};

#[rustfmt::skip]
pub(super) static CP936: Table = Table {
    lacks: &[
        0xa2e3..=0xa2e3, 0xa3a0..=0xa3a0, 0xa6d9..=0xa6df, 0xa6ec..=0xa6ed, 0xa6f3..=0xa6f3,
        0xa8bc..=0xa8bc, 0xa8bf..=0xa8bf, 0xa989..=0xa995, 0xfe50..=0xfea0,
    ],
    controls: &[],
    ..table(&web::GBK_INIT)
};

#[rustfmt::skip]
pub(super) static EUC_KR: Table = Table {
    least_byte: 0xa1,
    lacks: &[0xa2e6..=0xa2e7],
    ..table(&web::EUC_KR_INIT)
};

#[rustfmt::skip]
pub(super) static CP949: Table = Table {
    controls: &[0x80..=0x80],
    ..table(&web::EUC_KR_INIT)
};

#[rustfmt::skip]
pub(super) static BIG5: Table = Table {
    lacks: &[0x8740..=0xa0fe, 0xa3c0..=0xa3e1, 0xc6a1..=0xc8fe, 0xf9d6..=0xfefe],
    differs: &[
        one(0xa145, '\u{2022}'), one(0xa14e, '\u{ff64}'), one(0xa15a, '\u{fffd}'),
        one(0xa1c2, '\u{203e}'), one(0xa1c3, '\u{fffd}'), one(0xa1c5, '\u{fffd}'),
        one(0xa1e3, '\u{223c}'), one(0xa1f2, '\u{2641}'), one(0xa1f3, '\u{2609}'),
        one(0xa1fe, '\u{fffd}'), one(0xa240, '\u{fffd}'), one(0xa241, '\u{ff0f}'),
        one(0xa242, '\u{ff3c}'), one(0xa244, '\u{a5}'), one(0xa246, '\u{a2}'),
        one(0xa247, '\u{a3}'), one(0xa2cc, '\u{fffd}'), one(0xa2ce, '\u{fffd}'),
        one(0xc6a1, '\u{30fe}'), (0xc6a2, '\u{309d}'..='\u{309e}'), one(0xc6a4, '\u{3005}'),
        (0xc6a5, '\u{3041}'..='\u{3093}'), (0xc6f8, '\u{30a1}'..='\u{30a7}'),
        (0xc740, '\u{30a8}'..='\u{30e6}'), (0xc7a1, '\u{30e7}'..='\u{30f6}'),
        (0xc7b1, '\u{414}'..='\u{415}'), one(0xc7b3, '\u{401}'), (0xc7b4, '\u{416}'..='\u{41c}'),
        (0xc7bb, '\u{423}'..='\u{435}'), one(0xc7ce, '\u{451}'), (0xc7cf, '\u{436}'..='\u{44f}'),
        (0xc7e9, '\u{2460}'..='\u{2469}'), (0xc7f3, '\u{2474}'..='\u{247d}'),
    ],
    ..table(&web::BIG5_INIT)
};

#[rustfmt::skip]
pub(super) static CP950: Table = Table {
    lacks: &[0x8740..=0xa0fe, 0xa3c0..=0xa3e0, 0xc6a1..=0xc8fe, 0xfa40..=0xfefe],
    differs: &[one(0xf9fe, '\u{2593}')],
    ..table(&web::BIG5_INIT)
};

impl Table {
    /// Whether a byte is the first of two.
    pub(super) fn leads(&self, byte: u8) -> bool {
        match byte {
            0xa0..=0xdf if self.source == web::SHIFT_JIS => false,
            0x8e if self.source == web::EUC_JP => true,
            _ => (self.least_byte.max(0x81)..=0xfe).contains(&byte),
        }
    }

    /// The character with this code, which is not ASCII.
    fn character(&self, code: Code) -> Option<char> {
        let mut runs = self.differs.iter().filter(|run| run.0 <= code);
        if let Some(other) = runs.find_map(|(first, run)| run.clone().nth((code - first).into())) {
            return Some(other);
        }
        let bytes = code.to_be_bytes();
        let bytes = bytes.strip_prefix(&[0]).unwrap_or(&bytes);
        let is_lacking = self.lacks.iter().any(|range| range.contains(&code));
        if is_lacking
            || bytes.len() != 1 + usize::from(self.leads(bytes[0]))
            || bytes[bytes.len() - 1] < self.least_byte
        {
            return None;
        }
        let (mut decoder, mut units) = (self.source.new_decoder_without_bom_handling(), [0; 4]);
        let decoded = decoder.decode_to_utf16_without_replacement(bytes, &mut units, true);
        let is_private = (0xe000..0xf900).contains(&units[0]);
        let is_one = matches!(decoded, (web::DecoderResult::InputEmpty, _, 1));
        char::from_u32(units[0].into()).filter(|_| is_one && !is_private)
    }

    /// The character that some bytes start with, the first of which is not ASCII, and its length.
    pub(super) fn read(&self, bytes: &[u8]) -> Option<(char, usize)> {
        match *bytes {
            [lead, trail, ..] if self.leads(lead) => {
                Some((self.character(Code::from_be_bytes([lead, trail]))?, 2))
            }
            _ => Some((self.character(bytes[0].into())?, 1)),
        }
    }

    /// Appends the code of a character that is not ASCII, and says whether it has one.
    pub(super) fn write(&self, character: char, bytes: &mut Vec<u8>) -> bool {
        let codes = self.codes.get_or_init(|| self.list_codes());
        let Ok(index) = codes.binary_search_by_key(&character, |row| row.0) else { return false };
        bytes.extend(codes[index].1.to_be_bytes().into_iter().skip_while(|&byte| byte == 0));
        true
    }

    /// Where a character has several codes, the last is written.
    fn list_codes(&self) -> Vec<(char, Code)> {
        let all = (0x80..=0xff).chain(0x8100..=0xffff).rev();
        let controls =
            self.controls.iter().cloned().flatten().map(|byte| (byte.into(), byte.into()));
        let mut codes = self.written_as.to_vec();
        codes.extend(all.filter_map(|code| Some((self.character(code)?, code))).chain(controls));
        codes.sort_by_key(|row| row.0);
        codes.dedup_by_key(|row| row.0);
        codes
    }
}
