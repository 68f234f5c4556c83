//! The smallest pieces of an expression.

use super::Parser;
use super::expr_error::Fault;
use super::word::is_name_byte;
use crate::number::{self, Number};
use crate::tree::{BinaryOp, Span, UnaryOp};

/// What comes next in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lexeme {
    /// A number or a boolean word.
    Constant,
    /// A name that a parenthesis follows.
    Function,
    /// The first character of a variable, a script, or text in quotes or braces.
    Word,
    /// `!` or `~`. Whether `+` and `-` are unary is for the grammar to say.
    Unary(UnaryOp),
    Binary(BinaryOp),
    And,
    Or,
    Question,
    Colon,
    Comma,
    Open,
    Close,
    End,
}

impl Parser<'_> {
    /// Moves past white space and identifies what follows, without moving past it.
    pub(super) fn lexeme(&mut self) -> Result<(Lexeme, Span), (Fault, Span)> {
        self.skip_white_space();
        let start = self.position;
        if let Some((lexeme, length)) = symbol(self.rest()) {
            return Ok((lexeme, Span { start, end: start + length }));
        }
        let text = &self.source[start..];
        if let Some(length) = number_length(text) {
            return Ok((Lexeme::Constant, Span { start, end: start + length }));
        }
        match self.peek() {
            Some(b'=') => Err((Fault::IncompleteOperator, self.character_at(start))),
            Some(byte) if byte.is_ascii_alphanumeric() => self.bareword(),
            _ => Err((Fault::InvalidCharacter, self.character_at(start))),
        }
    }

    fn bareword(&mut self) -> Result<(Lexeme, Span), (Fault, Span)> {
        let start = self.position;
        self.skip_while(is_name_byte);
        let span = self.span_from(start);
        self.skip_white_space();
        let is_call = self.peek() == Some(b'(');
        self.position = start;
        if is_call {
            Ok((Lexeme::Function, span))
        } else if number::boolean(span.of(self.source)).is_some() {
            Ok((Lexeme::Constant, span))
        } else {
            Err((Fault::InvalidBareword, span))
        }
    }

    fn skip_white_space(&mut self) {
        self.skip_blanks();
        while self.peek() == Some(b'\n') {
            self.position += 1;
            self.skip_blanks();
        }
    }
}

/// The operator or punctuation that starts `text`, and its length.
fn symbol(text: &[u8]) -> Option<(Lexeme, usize)> {
    use BinaryOp::*;
    let binary = |operator: BinaryOp| (Lexeme::Binary(operator), operator.symbol().len());
    let stands_alone = || !text.get(2).is_some_and(u8::is_ascii_alphabetic);
    Some(match text {
        [] => (Lexeme::End, 0),
        [b'$' | b'[' | b'"' | b'{', ..] => (Lexeme::Word, 1),
        [b'(', ..] => (Lexeme::Open, 1),
        [b')', ..] => (Lexeme::Close, 1),
        [b',', ..] => (Lexeme::Comma, 1),
        [b'?', ..] => (Lexeme::Question, 1),
        [b':', ..] => (Lexeme::Colon, 1),
        [b'&', b'&', ..] => (Lexeme::And, 2),
        [b'|', b'|', ..] => (Lexeme::Or, 2),
        [b'*', b'*', ..] => binary(Pow),
        [b'<', b'<', ..] => binary(Shl),
        [b'>', b'>', ..] => binary(Shr),
        [b'<', b'=', ..] => binary(Le),
        [b'>', b'=', ..] => binary(Ge),
        [b'=', b'=', ..] => binary(Eq),
        [b'!', b'=', ..] => binary(Ne),
        [b'!', ..] => (Lexeme::Unary(UnaryOp::Not), 1),
        [b'~', ..] => (Lexeme::Unary(UnaryOp::BitNot), 1),
        [b'*', ..] => binary(Mul),
        [b'/', ..] => binary(Div),
        [b'%', ..] => binary(Rem),
        [b'+', ..] => binary(Add),
        [b'-', ..] => binary(Sub),
        [b'<', ..] => binary(Lt),
        [b'>', ..] => binary(Gt),
        [b'&', ..] => binary(BitAnd),
        [b'^', ..] => binary(BitXor),
        [b'|', ..] => binary(BitOr),
        [b'e', b'q', ..] if stands_alone() => binary(StrEq),
        [b'n', b'e', ..] if stands_alone() => binary(StrNe),
        [b'i', b'n', ..] if stands_alone() => binary(In),
        [b'n', b'i', ..] if stands_alone() => binary(NotIn),
        _ => return None,
    })
}

/// The length of the number that starts `text`, unless it only starts a longer word, as in `1x`
/// or `influence`. An operator may follow without a space: `1eq 1`.
fn number_length(text: &str) -> Option<usize> {
    let (value, length) = number::parse_prefix(text)?;
    let (spelling, after) = text.as_bytes().split_at(length);
    let stands_alone = !after.first().copied().is_some_and(is_name_byte)
        || matches!(value, Number::Double(_)) && !spelling.iter().copied().all(is_name_byte)
        || symbol(after).is_some();
    stands_alone.then_some(length)
}
