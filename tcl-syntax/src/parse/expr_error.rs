//! How tclsh words a broken expression: a complaint, then the text around the fault.

use crate::tree::{Span, SyntaxError};

/// Text this long is cut short in a message.
const TOO_LONG: usize = 25;
/// How much of such text is kept.
const KEPT: usize = 22;
const MARK: &str = "_@_";

/// A way in which an expression can be broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    EmptyExpression,
    EmptySubexpression,
    IncompleteOperator,
    InvalidBareword,
    InvalidCharacter,
    MissingColon,
    MissingFirstArgument,
    MissingLastArgument,
    MissingOperand,
    MissingOperator,
    StrayColon,
    StrayComma,
    UnbalancedClose,
    UnbalancedOpen,
}

impl Fault {
    /// The error for this fault at `at` in the expression `whole`.
    #[cold]
    pub(super) fn describe(self, source: &str, whole: Span, at: Span) -> Box<SyntaxError> {
        let word = head(at.of(source));
        let (complaint, kind) = self.complaint(&word);
        let mut code = vec!["TCL", "PARSE", "EXPR", kind];
        let mut message = if complaint.ends_with(MARK) {
            complaint + &context(source, whole, Span { end: at.start, ..at }, MARK)
        } else {
            complaint + &context(source, whole, at, &word)
        };
        if self == Fault::InvalidBareword {
            message +=
                &format!(";\nshould be \"${word}\" or \"{{{word}}}\" or \"{word}(...)\" or ...");
            if let Some((base, kind)) = intended_base(at.of(source)) {
                message += &format!(" (invalid {base} number?)");
                code.splice(3.., ["BADNUMBER", kind]);
            }
        }
        // At the end of the text there is no character to point at.
        let at = if at.start == at.end { whole } else { at };
        Box::new(SyntaxError { message, code, at, quoted: whole, incomplete: false })
    }

    /// The first line of the message, and the last word of the error code.
    fn complaint(self, word: &str) -> (String, &'static str) {
        let marked = |complaint| format!("{complaint} at {MARK}");
        match self {
            Fault::EmptyExpression => ("empty expression".into(), "EMPTY"),
            Fault::EmptySubexpression => (marked("empty subexpression"), "EMPTY"),
            Fault::IncompleteOperator => (format!("incomplete operator \"{word}\""), "PARTOP"),
            Fault::InvalidBareword => (format!("invalid bareword \"{word}\""), "BAREWORD"),
            Fault::InvalidCharacter => (format!("invalid character \"{word}\""), "BADCHAR"),
            Fault::MissingColon => (marked("missing operator \":\""), "MISSING"),
            Fault::MissingFirstArgument => (marked("missing function argument"), "UNBALANCED"),
            Fault::MissingLastArgument => (marked("missing function argument"), "MISSING"),
            Fault::MissingOperand => (marked("missing operand"), "MISSING"),
            Fault::MissingOperator => (marked("missing operator"), "MISSING"),
            Fault::StrayColon => {
                ("unexpected operator \":\" without preceding \"?\"".into(), "SURPRISE")
            }
            Fault::StrayComma => {
                ("unexpected \",\" outside function argument list".into(), "SURPRISE")
            }
            Fault::UnbalancedClose => ("unbalanced close paren".into(), "UNBALANCED"),
            Fault::UnbalancedOpen => ("unbalanced open paren".into(), "UNBALANCED"),
        }
    }
}

/// Turns an error in a word or a script into an error of the expression `whole` that holds it.
#[cold]
pub(super) fn enclose(mut error: Box<SyntaxError>, source: &str, whole: Span) -> Box<SyntaxError> {
    let mut at = error.at;
    if error.incomplete {
        error.code = vec!["TCL", "PARSE", "EXPR", "UNBALANCED"];
    } else {
        at.end = at.start;
    }
    error.message += &context(source, whole, at, at.of(source));
    error.quoted = whole;
    error
}

/// The line that quotes the expression, with `shown` in the place of `at`.
fn context(source: &str, whole: Span, at: Span, shown: &str) -> String {
    let (before, after) = (tail(&source[whole.start..at.start]), head(&source[at.end..whole.end]));
    format!("\nin expression \"{before}{shown}{after}\"")
}

fn head(text: &str) -> String {
    if text.len() < TOO_LONG {
        return text.to_owned();
    }
    format!("{}...", &text[..text.floor_char_boundary(KEPT)])
}

fn tail(text: &str) -> String {
    if text.len() < TOO_LONG {
        return text.to_owned();
    }
    format!("...{}", &text[text.ceil_char_boundary(text.len() - KEPT)..])
}

/// The base that a word such as `08` or `0b2` seems meant to be in, for the message and the code.
fn intended_base(word: &str) -> Option<(&'static str, &'static str)> {
    let spoilt = |digits: &[u8], largest: u8| {
        let valid = digits.iter().take_while(|digit| (b'0'..=largest).contains(digit)).count();
        valid == 0 || digits.get(valid).is_some_and(u8::is_ascii_digit)
    };
    match word.as_bytes() {
        [b'0', b'b', digits @ ..] if spoilt(digits, b'1') => Some(("binary", "BINARY")),
        [b'0', b'o', digits @ ..] if spoilt(digits, b'7') => Some(("octal", "OCTAL")),
        digits @ [b'0', b'0'..=b'9', ..] if spoilt(digits, b'7') => Some(("octal", "OCTAL")),
        _ => None,
    }
}
