//! Literal lists whose elements are code: the cases of `switch` and the parts of a lambda.

use crate::list::{self, ListError};
use crate::tree::{Quoting, Span};

/// One element of a list that is written in the source.
pub struct Item {
    /// Its value.
    pub text: String,
    /// Where it stands, with its braces or quotes.
    pub span: Span,
    /// Where it can be parsed in place, as with [`Word::content`](crate::tree::Word::content).
    pub content: Option<Span>,
}

/// The elements of the list that stands at `list`.
pub fn items(source: &str, list: Span) -> Result<Vec<Item>, ListError> {
    let text = without_continuations(list.of(source));
    let item = |element: list::Element<'_>| {
        let (start, end) = (list.start + element.span.start, list.start + element.span.end);
        let inside = match element.quoting {
            Quoting::Bare => Span { start, end },
            _ => Span { start: start + 1, end: end - 1 },
        };
        let is_verbatim = element.quoting == Quoting::Braced || inside.of(source) == element.value;
        let content = is_verbatim.then_some(inside);
        Item { text: element.value.into_owned(), span: Span { start, end }, content }
    };
    list::elements(&text, Span::whole(&text)).map(|element| element.map(item)).collect()
}

/// Tcl turns backslash-newline into a space before it sees the list. Two keep the offsets.
fn without_continuations(text: &str) -> String {
    let pieces = text.split("\\\\").map(|piece| piece.replace("\\\n", "  "));
    pieces.collect::<Vec<_>>().join("\\\\")
}
