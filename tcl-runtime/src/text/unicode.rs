//! The classes and cases of characters.
//!
//! Every character is of one [`Kind`], and each class that `string is` or a regular expression can
//! name is a union of kinds.

use std::sync::OnceLock;

use tcl_syntax::glob;
use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};

/// Characters that no class tells apart.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Upper,
    Lower,
    OtherLetter,
    Digit,
    /// `_` and its like, which are both punctuation and part of a word.
    Connector,
    OtherPunctuation,
    /// Marks, symbols, and numbers that are not digits.
    OtherGraphic,
    Separator,
    /// A control character that is also white space, such as a tab.
    SpacingControl,
    OtherControl,
    Unassigned,
}

impl Kind {
    /// How many kinds there are.
    #[cfg(feature = "regex")]
    pub(crate) const COUNT: u8 = Kind::Unassigned as u8 + 1;

    #[inline]
    pub(crate) fn of(c: char) -> Kind {
        ASCII_KINDS.get(c as usize).copied().unwrap_or_else(|| Facts::of(c).kind)
    }

    fn beyond_ascii(c: char) -> Kind {
        if let '\u{85}' | '\u{180e}' | '\u{200b}' | '\u{2060}' | '\u{feff}' = c {
            return Kind::SpacingControl;
        }
        use Category::*;
        match c.general_category() {
            UppercaseLetter => Kind::Upper,
            LowercaseLetter => Kind::Lower,
            TitlecaseLetter | ModifierLetter | OtherLetter => Kind::OtherLetter,
            DecimalNumber => Kind::Digit,
            ConnectorPunctuation => Kind::Connector,
            DashPunctuation | OpenPunctuation | ClosePunctuation | InitialPunctuation
            | FinalPunctuation | OtherPunctuation => Kind::OtherPunctuation,
            SpaceSeparator | LineSeparator | ParagraphSeparator => Kind::Separator,
            Control | Format | PrivateUse => Kind::OtherControl,
            Surrogate | Unassigned => Kind::Unassigned,
            _ => Kind::OtherGraphic,
        }
    }
}

/// What the tables of Unicode say of a character. Searching them is slow, so the answers for the
/// first plane are kept, a page at a time.
#[derive(Clone, Copy)]
struct Facts {
    kind: Kind,
    lower: char,
    upper: char,
}

const PAGE: usize = 128;

static PAGES: [OnceLock<Box<[Facts; PAGE]>>; 512] = [const { OnceLock::new() }; 512];

impl Facts {
    #[inline]
    fn of(c: char) -> Facts {
        match PAGES.get(c as usize / PAGE) {
            Some(page) => page.get_or_init(|| Facts::page_of(c))[c as usize % PAGE],
            None => Facts::look_up(c),
        }
    }

    #[cold]
    fn page_of(c: char) -> Box<[Facts; PAGE]> {
        let first = c as usize / PAGE * PAGE;
        let character = |offset| char::from_u32((first + offset) as u32).unwrap_or(c);
        Box::new(std::array::from_fn(|offset| Facts::look_up(character(offset))))
    }

    #[inline(never)]
    fn look_up(c: char) -> Facts {
        Facts { kind: Kind::beyond_ascii(c), lower: glob::fold(c), upper: look_up_upper(c) }
    }
}

static ASCII_KINDS: [Kind; 128] = {
    let mut kinds = [Kind::OtherPunctuation; 128];
    let mut byte = 0u8;
    while byte < 128 {
        kinds[byte as usize] = match byte {
            b'A'..=b'Z' => Kind::Upper,
            b'a'..=b'z' => Kind::Lower,
            b'0'..=b'9' => Kind::Digit,
            b'_' => Kind::Connector,
            b'$' | b'+' | b'<' | b'=' | b'>' | b'^' | b'`' | b'|' | b'~' => Kind::OtherGraphic,
            b' ' => Kind::Separator,
            b'\t'..=b'\r' => Kind::SpacingControl,
            ..b' ' | 127 => Kind::OtherControl,
            _ => Kind::OtherPunctuation,
        };
        byte += 1;
    }
    kinds
};

/// A set of kinds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Class(u16);

impl Class {
    pub(crate) const UPPER: Class = Class::only(Kind::Upper);
    pub(crate) const LOWER: Class = Class::only(Kind::Lower);
    pub(crate) const ALPHA: Class = Class::UPPER.or(Class::LOWER).with(Kind::OtherLetter);
    pub(crate) const DIGIT: Class = Class::only(Kind::Digit);
    pub(crate) const ALNUM: Class = Class::ALPHA.or(Class::DIGIT);
    pub(crate) const WORD: Class = Class::ALNUM.with(Kind::Connector);
    pub(crate) const PUNCT: Class = Class::only(Kind::Connector).with(Kind::OtherPunctuation);
    pub(crate) const GRAPH: Class = Class::ALNUM.or(Class::PUNCT).with(Kind::OtherGraphic);
    pub(crate) const PRINT: Class = Class::GRAPH.with(Kind::Separator);
    pub(crate) const SPACE: Class = Class::only(Kind::Separator).with(Kind::SpacingControl);
    pub(crate) const CONTROL: Class = Class::only(Kind::SpacingControl).with(Kind::OtherControl);

    const fn only(kind: Kind) -> Class {
        Class(1 << kind as u8)
    }

    const fn with(self, kind: Kind) -> Class {
        self.or(Class::only(kind))
    }

    /// The characters that are in either class.
    pub(crate) const fn or(self, other: Class) -> Class {
        Class(self.0 | other.0)
    }

    /// Whether the class has the kind with this discriminant.
    #[inline]
    pub(crate) fn has_kind(self, kind: u8) -> bool {
        self.0 >> kind & 1 == 1
    }

    /// The members that are ASCII, as bits.
    #[cfg(feature = "regex")]
    pub(crate) fn ascii(self) -> u128 {
        ASCII_KINDS.iter().rfold(0, |bits, &kind| bits << 1 | u128::from(self.has_kind(kind as u8)))
    }

    #[inline]
    pub(crate) fn contains(self, c: char) -> bool {
        self.has_kind(Kind::of(c) as u8)
    }
}

/// The lower case of `c`.
#[inline]
pub(crate) fn lower(c: char) -> char {
    Facts::of(c).lower
}

/// The upper case of `c`, if that is one character.
#[inline]
pub(crate) fn upper(c: char) -> char {
    Facts::of(c).upper
}

fn look_up_upper(c: char) -> char {
    let shifted = |distance| char::from_u32(u32::from(c) + distance).unwrap_or(c);
    match c {
        // Greek letters with an iota below have a one-character capital besides the full one.
        '\u{1f80}'..='\u{1f87}' | '\u{1f90}'..='\u{1f97}' | '\u{1fa0}'..='\u{1fa7}' => shifted(8),
        '\u{1fb3}' | '\u{1fc3}' | '\u{1ff3}' => shifted(9),
        _ if c.to_uppercase().len() == 1 => c.to_uppercase().next().unwrap_or(c),
        _ => c,
    }
}

/// The form that `c` has at the start of a capitalised word.
pub(crate) fn title(c: char) -> char {
    match c {
        'Ǆ'..='ǆ' => 'ǅ',
        'Ǉ'..='ǉ' => 'ǈ',
        'Ǌ'..='ǌ' => 'ǋ',
        'Ǳ'..='ǳ' => 'ǲ',
        // Georgian capitals are only for whole words.
        '\u{10d0}'..='\u{10ff}' => c,
        _ => upper(c),
    }
}
