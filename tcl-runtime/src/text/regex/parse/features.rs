//! What `regexp -about` says of a pattern.

#[derive(Clone, Copy)]
pub(super) enum Feature {
    Reference,
    Lookahead,
    Bounds,
    Braces,
    QuotedAlphanumeric,
    UnmatchedParenthesis,
    BackslashInBrackets,
    NonPosix,
    Unspecified,
    Unportable,
    Locale,
    EmptyMatch,
    Shortest,
}

/// In the order of [`Feature`].
const NAMES: [&str; 13] = [
    "REG_UBACKREF",
    "REG_ULOOKAHEAD",
    "REG_UBOUNDS",
    "REG_UBRACES",
    "REG_UBSALNUM",
    "REG_UPBOTCH",
    "REG_UBBS",
    "REG_UNONPOSIX",
    "REG_UUNSPEC",
    "REG_UUNPORT",
    "REG_ULOCALE",
    "REG_UEMPTYMATCH",
    "REG_USHORTEST",
];

/// A set of features.
#[derive(Clone, Copy, Default)]
pub(in crate::text::regex) struct Features(u16);

impl Features {
    pub(super) fn note(&mut self, feature: Feature) {
        self.note_if(true, feature);
    }

    pub(super) fn note_all(&mut self, features: [Feature; 2]) {
        features.into_iter().for_each(|feature| self.note(feature));
    }

    pub(super) fn note_if(&mut self, used: bool, feature: Feature) {
        self.0 |= u16::from(used) << feature as u8;
    }

    pub(in crate::text::regex) fn names(self) -> impl Iterator<Item = &'static str> {
        (0..).zip(NAMES).filter(move |(bit, _)| self.0 >> bit & 1 == 1).map(|(_, name)| name)
    }
}
