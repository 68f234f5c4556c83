//! A script's text, and the way back from a byte of it to what the user wrote.
//!
//! rustc gives a macro tokens, but Tcl's meaning is in the white space between them, so the text
//! has to be recovered. It is never guessed: text counts only once it is matched with the tokens.
//! Only an editor, which builds no program, may get a `sketch` in its place.

mod align;
mod excerpt;
mod file;
mod path;
mod sketch;
mod tokens;

use align::Token;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use std::fmt::Display;
use syn::LitStr;
use tcl_syntax::tree;

pub(crate) use excerpt::Excerpt;
pub(crate) use file::read;
pub(crate) use path::{WrittenPath, crate_folder, watch};
pub(crate) use tokens::is_editor;

/// A script, with where it came from.
#[derive(Clone)]
pub(crate) struct Source {
    /// The Tcl text.
    pub text: String,
    /// The `.rs` or `.tcl` file, as errors name it.
    pub file: String,
    /// The line of that file on which the text starts, from 1.
    pub first_line: u32,
    /// Whether the text is only a guess at the script's definitions, for an editor.
    pub is_sketch: bool,
    /// The column at which the text starts, from 0.
    first_column: usize,
    /// The length of the attributes that [`Source::with_directives`] put before the script.
    preamble: usize,
    /// The Rust tokens that the text was written as, in order.
    tokens: Vec<Token>,
    /// The string or path, if the script itself has no tokens.
    literal: Option<Span>,
}

/// Where a piece of a script was written.
pub(crate) enum Location<'s> {
    /// Among Rust tokens, which rustc can underline.
    Tokens { first: Span, last: Span },
    /// Inside a string or a file, where it cannot.
    Text(Excerpt<'s>),
}

impl Source {
    /// The script that a string literal holds.
    pub fn from_string(literal: &LitStr) -> Source {
        let (span, spelling) = (literal.span(), literal.token().to_string());
        let opening = spelling.find('"').map_or(0, |quote| quote + 1);
        Source {
            first_line: line_number(span.start().line),
            first_column: span.start().column + opening,
            ..Source::from_text(literal.value(), span.file(), span)
        }
    }

    /// Text with no tokens of its own, whose errors underline `literal`.
    pub fn from_text(text: String, file: String, literal: Span) -> Source {
        let (tokens, literal) = (Vec::new(), Some(literal));
        Source {
            text,
            file,
            first_line: 1,
            is_sketch: false,
            first_column: 0,
            preamble: 0,
            tokens,
            literal,
        }
    }

    /// This script with Rust attributes put before it as the Tcl comments that they look like.
    pub fn with_directives(&self, directives: &[TokenStream]) -> Source {
        let (mut text, mut tokens) = (String::new(), Vec::new());
        for directive in directives {
            align::write(directive.clone(), &mut text, &mut tokens);
            text.push('\n');
        }
        let preamble = text.len();
        tokens
            .extend(self.tokens.iter().map(|token| Token { end: token.end + preamble, ..*token }));
        Source { text: text + &self.text, file: self.file.clone(), preamble, tokens, ..*self }
    }

    /// The line of the file on which the byte at `offset` stands.
    pub fn line(&self, offset: usize) -> u32 {
        let before = self.text.as_bytes().get(self.preamble..offset).unwrap_or_default();
        let newlines = before.iter().filter(|&&byte| byte == b'\n').count();
        self.first_line.saturating_add(u32::try_from(newlines).unwrap_or(u32::MAX))
    }

    /// Where `at` was written.
    pub fn locate(&self, at: tree::Span) -> Location<'_> {
        if let Some(literal) = self.literal.filter(|_| at.start >= self.preamble) {
            return Location::Text(Excerpt::new(self, at, literal));
        }
        let holding = |offset| {
            let token = self.tokens.get(self.tokens.partition_point(|token| token.end <= offset));
            token.or(self.tokens.last()).map_or_else(Span::call_site, |token| token.span)
        };
        let last = at.end.saturating_sub(1).max(at.start);
        Location::Tokens { first: holding(at.start), last: holding(last) }
    }

    /// The line that holds `at`, in any form of source, to be quoted in a message.
    pub fn excerpt(&self, at: tree::Span) -> Excerpt<'_> {
        Excerpt::new(self, at, self.literal.unwrap_or_else(Span::call_site))
    }

    /// An error that underlines `at`, or quotes it where it cannot be underlined.
    pub fn error(&self, at: tree::Span, message: impl Display) -> syn::Error {
        match self.locate(at) {
            Location::Tokens { first, last } => {
                syn::Error::new_spanned(TokenStream::from_iter([first, last].map(marker)), message)
            }
            Location::Text(excerpt) => {
                syn::Error::new(excerpt.literal, format!("{message}\n{excerpt}"))
            }
        }
    }
}

/// A token that stands at `span` and means nothing.
fn marker(span: Span) -> TokenTree {
    let mut group = Group::new(Delimiter::Parenthesis, TokenStream::new());
    group.set_span(span);
    group.into()
}

/// Editors may count lines from 0.
fn line_number(line: usize) -> u32 {
    u32::try_from(line).unwrap_or(u32::MAX).max(1)
}
