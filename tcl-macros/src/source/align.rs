//! Matching tokens with text, which proves the text and finds each token's place in it.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// A token's place in a text.
#[derive(Clone, Copy)]
pub(super) struct Token {
    /// One past its last byte.
    pub end: usize,
    pub span: Span,
}

/// A token or a delimiter, with its spelling.
pub(super) struct Piece {
    pub spelling: String,
    pub span: Span,
}

/// The pieces of `tokens` in the order in which they are written.
pub(super) fn flatten(tokens: impl IntoIterator<Item = TokenTree>) -> Vec<Piece> {
    let piece = |spelling: &str, span| Piece { spelling: spelling.to_owned(), span };
    let mut pieces = Vec::new();
    let mut open = vec![(Vec::from_iter(tokens).into_iter(), None)];
    while let Some((rest, _)) = open.last_mut() {
        match rest.next() {
            None => pieces.extend(open.pop().and_then(|(_, closer)| closer)),
            Some(TokenTree::Group(group)) => {
                let delimiters = match group.delimiter() {
                    Delimiter::Parenthesis => Some(("(", ")")),
                    Delimiter::Brace => Some(("{", "}")),
                    Delimiter::Bracket => Some(("[", "]")),
                    Delimiter::None => None,
                };
                pieces.extend(delimiters.map(|(opener, _)| piece(opener, group.span_open())));
                let closer = delimiters.map(|(_, closer)| piece(closer, group.span_close()));
                open.push((Vec::from_iter(group.stream()).into_iter(), closer));
            }
            Some(token) => pieces.push(Piece { spelling: spelling(&token), span: token.span() }),
        }
    }
    pieces
}

fn spelling(token: &TokenTree) -> String {
    let spelling = token.to_string();
    match token {
        // rustc normalises identifiers, and Tcl does not.
        TokenTree::Ident(_) if !spelling.is_ascii() => {
            token.span().source_text().unwrap_or(spelling)
        }
        _ => spelling,
    }
}

/// Finds `pieces` at the start of `text`, with only white space and Rust comments between them.
pub(super) fn align(mut pieces: &[Piece], text: &str) -> Option<Vec<Token>> {
    let (mut rest, mut tokens) = (text, Vec::new());
    while let Some(piece) = pieces.first() {
        rest = skip_trivia(rest);
        if is_doc_comment(rest) {
            // As in `file:///tmp`, which rustc hands over as a `#[doc = "tmp"]` attribute.
            let closer = pieces.iter().position(|piece| piece.spelling == "]");
            pieces = &pieces[closer.filter(|_| piece.spelling == "#")? + 1..];
            rest = skip_comment(rest)?;
        } else {
            pieces = &pieces[1..];
            rest = rest.strip_prefix(&piece.spelling)?;
        }
        tokens.push(Token { end: text.len() - rest.len(), span: piece.span });
    }
    Some(tokens)
}

/// Writes an attribute on one line.
pub(super) fn write(attribute: TokenStream, text: &mut String, tokens: &mut Vec<Token>) {
    for Piece { spelling, span } in flatten(attribute) {
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        if text.ends_with(',') || text.ends_with(is_word) && spelling.starts_with(is_word) {
            text.push(' ');
        }
        text.push_str(&spelling.replace('\n', " "));
        tokens.push(Token { end: text.len(), span });
    }
}

/// Skips what rustc makes no token of.
pub(super) fn skip_trivia(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{200e}' | '\u{200f}')
        });
        match skip_comment(text) {
            Some(rest) if !is_doc_comment(text) => text = rest,
            _ => return text,
        }
    }
}

fn is_doc_comment(text: &str) -> bool {
    match text.as_bytes() {
        [b'/', b'/', b'/', b'/', ..] | [b'/', b'*', b'*', b'*' | b'/', ..] => false,
        [b'/', b'/', b'/' | b'!', ..] | [b'/', b'*', b'*' | b'!', ..] => true,
        _ => false,
    }
}

/// The text after the Rust comment that starts `text`, if one does.
pub(super) fn skip_comment(text: &str) -> Option<&str> {
    if text.starts_with("//") {
        return Some(&text[text.find('\n').unwrap_or(text.len())..]);
    }
    let (mut rest, mut depth) = (text.strip_prefix("/*")?.as_bytes(), 1usize);
    while depth > 0 {
        (rest, depth) = match rest {
            [b'/', b'*', after @ ..] => (after, depth + 1),
            [b'*', b'/', after @ ..] => (after, depth - 1),
            [_, after @ ..] => (after, depth),
            [] => return None,
        };
    }
    Some(&text[text.len() - rest.len()..])
}
