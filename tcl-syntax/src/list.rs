//! Lists as text: splitting a list into elements, and quoting elements to make one.
//!
//! A list is words separated by white space. Braces, quotes and backslashes work as in a command,
//! but there is no other substitution. The text made here is also safe to run as a command.

use std::borrow::Cow;
use std::fmt;

use crate::parse;
use crate::tree::{Quoting, Span};

/// One element of a list.
#[derive(Clone, Debug, PartialEq)]
pub struct Element<'s> {
    /// The element, after backslash substitution.
    pub value: Cow<'s, str>,
    /// Where it stands, with its braces or quotes.
    pub span: Span,
    /// What surrounds it.
    pub quoting: Quoting,
}

/// Text that is not a list, described as tclsh describes it.
#[derive(Clone, Debug, PartialEq)]
pub struct ListError {
    /// tclsh's message.
    pub message: String,
    /// tclsh's `errorCode`.
    pub code: [&'static str; 4],
    /// The byte where the broken element starts.
    pub at: usize,
}

impl ListError {
    /// The same fault, as it is reported when the text was meant as a dictionary.
    pub fn in_dict(mut self) -> ListError {
        self.message = self.message.replacen("list", "dict", 1);
        self.code[2] = "DICTIONARY";
        self
    }
}

/// Whether `byte` is white space between elements or around a number.
#[inline]
pub const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The elements of the list at `span` in `source`. An error is the last item.
pub fn elements(source: &str, span: Span) -> impl Iterator<Item = Result<Element<'_>, ListError>> {
    let source = &source[..span.end];
    let mut at = span.start;
    std::iter::from_fn(move || {
        at += source.as_bytes()[at..].iter().position(|&byte| !is_space(byte))?;
        let element = element_at(source, at);
        at = element.as_ref().map_or(source.len(), |element| element.span.end);
        Some(element)
    })
}

/// The values of the elements of `list`.
pub fn split(list: &str) -> Result<Vec<Cow<'_, str>>, ListError> {
    elements(list, Span::whole(list)).map(|element| Ok(element?.value)).collect()
}

fn element_at(source: &str, start: usize) -> Result<Element<'_>, ListError> {
    let fault =
        |message, kind| ListError { message, code: ["TCL", "VALUE", "LIST", kind], at: start };
    let (quoting, value, end, delimiters) = match source.as_bytes()[start] {
        b'{' => {
            let close = closing_brace(source.as_bytes(), start)
                .ok_or_else(|| fault("unmatched open brace in list".into(), "BRACE"))?;
            (Quoting::Braced, Cow::Borrowed(&source[start + 1..close]), close + 1, "braces")
        }
        b'"' => {
            let (value, close) = unescape_until(source, start + 1, |byte| byte == b'"');
            if close == source.len() {
                return Err(fault("unmatched open quote in list".into(), "QUOTE"));
            }
            (Quoting::Quoted, value, close + 1, "quotes")
        }
        _ => {
            let (value, end) = unescape_until(source, start, is_space);
            return Ok(Element { value, span: Span { start, end }, quoting: Quoting::Bare });
        }
    };
    let rest = &source[end..];
    match rest.bytes().take(20).take_while(|&byte| !is_space(byte)).count() {
        0 => Ok(Element { value, span: Span { start, end }, quoting }),
        length => {
            let junk = &rest[..rest.floor_char_boundary(length)];
            let message =
                format!("list element in {delimiters} followed by \"{junk}\" instead of space");
            Err(fault(message, "JUNK"))
        }
    }
}

fn closing_brace(bytes: &[u8], open: usize) -> Option<usize> {
    let (mut at, mut depth) = (open, 0usize);
    loop {
        at += memchr::memchr3(b'{', b'}', b'\\', bytes.get(at..)?)?;
        match bytes[at] {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Some(at),
            b'}' => depth -= 1,
            _ => at += 1,
        }
        at += 1;
    }
}

/// Substitutes backslashes from `start` to the first unescaped byte that `stops`, or to the end.
fn unescape_until(source: &str, start: usize, stops: impl Fn(u8) -> bool) -> (Cow<'_, str>, usize) {
    let bytes = source.as_bytes();
    let run_end = |from: usize| {
        let length = bytes[from..].iter().position(|&byte| byte == b'\\' || stops(byte));
        length.map_or(bytes.len(), |length| from + length)
    };
    let mut end = run_end(start);
    let mut value = Cow::Borrowed(&source[start..end]);
    while bytes.get(end) == Some(&b'\\') {
        let (escaped, length) = parse::backslash(&source[end..]);
        let run = end + length;
        end = run_end(run);
        value.to_mut().push(escaped);
        value.to_mut().push_str(&source[run..end]);
    }
    (value, end)
}

/// How an element must be written to read back as itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protection {
    /// As it is.
    None,
    /// In braces.
    Braces,
    /// With a backslash before each `]` and `"`, which are its only special characters.
    SomeBackslashes,
    /// With a backslash before every special character, because braces cannot hold it.
    Backslashes,
}

const fn is_special(byte: u8) -> bool {
    is_space(byte) || matches!(byte, b'{' | b'}' | b'[' | b']' | b'$' | b';' | b'"' | b'\\')
}

const SPECIAL: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = is_special(byte as u8);
        byte += 1;
    }
    table
};

impl Protection {
    /// What `element` needs. The `first` of a list must not look like a comment.
    pub fn of(element: &str, first: bool) -> Protection {
        let mut braces = match element.as_bytes().first() {
            None | Some(b'{' | b'"') => true,
            Some(&byte) => first && byte == b'#',
        };
        let (mut escapes, mut depth) = (false, 0usize);
        let mut bytes = element.bytes();
        while let Some(byte) = bytes.find(|&byte| SPECIAL[usize::from(byte)]) {
            match byte {
                b'{' => depth += 1,
                b'}' if depth == 0 => return Protection::Backslashes,
                b'}' => depth -= 1,
                b']' | b'"' => escapes = true,
                // Braces cannot hold a final backslash, and a command folds backslash-newline.
                b'\\' if matches!(bytes.next(), None | Some(b'\n')) => {
                    return Protection::Backslashes;
                }
                _ => braces = true,
            }
        }
        match (depth, braces, escapes) {
            (1.., _, _) => Protection::Backslashes,
            (_, true, _) => Protection::Braces,
            (_, _, true) => Protection::SomeBackslashes,
            _ => Protection::None,
        }
    }
}

/// Writes `element` so that it reads back as one element. It writes no separator.
pub fn write_element(out: &mut impl fmt::Write, element: &str, first: bool) -> fmt::Result {
    let protection = Protection::of(element, first);
    match protection {
        Protection::None => out.write_str(element),
        Protection::Braces => ["{", element, "}"].into_iter().try_for_each(|s| out.write_str(s)),
        _ => element.char_indices().try_for_each(|(at, c)| match c {
            '\t' => out.write_str("\\t"),
            '\n' => out.write_str("\\n"),
            '\x0b' => out.write_str("\\v"),
            '\x0c' => out.write_str("\\f"),
            '\r' => out.write_str("\\r"),
            '#' if first && at == 0 => out.write_str("\\#"),
            '{' | '}' if protection == Protection::SomeBackslashes => out.write_char(c),
            _ if u8::try_from(c).is_ok_and(is_special) => write!(out, "\\{c}"),
            _ => out.write_char(c),
        }),
    }
}

/// Adds `element` to `list`, after a space unless it is the `first`.
pub fn push_element(list: &mut String, element: &str, first: bool) {
    if !first {
        list.push(' ');
    }
    // Writing to a `String` cannot fail.
    let _ = write_element(list, element, first);
}

/// The list of `elements`.
pub fn join(elements: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut list = String::new();
    for (position, element) in elements.into_iter().enumerate() {
        push_element(&mut list, element.as_ref(), position == 0);
    }
    list
}
