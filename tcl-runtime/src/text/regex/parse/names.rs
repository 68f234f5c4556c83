//! The names that POSIX gives to characters, as in `[[.comma.]]`.

/// Each row names the characters from the given one on. A character's names are joined by `/`.
const NAMES: &[(u8, &str)] = &[
    (0, "NUL SOH STX ETX EOT ENQ ACK BEL/alert BS/backspace HT/tab LF/newline VT/vertical-tab"),
    (12, "FF/form-feed CR/carriage-return SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC"),
    (28, "IS4/FS IS3/GS IS2/RS IS1/US space exclamation-mark quotation-mark number-sign"),
    (b'$', "dollar-sign percent-sign ampersand apostrophe left-parenthesis right-parenthesis"),
    (b'*', "asterisk plus-sign comma hyphen/hyphen-minus period/full-stop slash/solidus"),
    (b'0', "zero one two three four five six seven eight nine colon semicolon less-than-sign"),
    (b'=', "equals-sign greater-than-sign question-mark commercial-at"),
    (b'[', "left-square-bracket backslash/reverse-solidus right-square-bracket"),
    (b'^', "circumflex/circumflex-accent underscore/low-line grave-accent"),
    (b'{', "left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde DEL"),
];

pub(super) fn character(name: &str) -> Option<u8> {
    NAMES.iter().find_map(|&(first, row)| {
        let offset =
            row.split(' ').position(|names| names.split('/').any(|known| known == name))?;
        Some(first + offset as u8)
    })
}
