//! Text to [tree](crate::tree), by the twelve rules of `man 3tcl Tcl` and the grammar of `expr`.
//!
//! Every character with a meaning in Tcl is ASCII, so the parser walks bytes and cuts the source
//! only beside those. Text that needs no backslash substitution stays borrowed.

mod backslash;
mod command;
mod disposal;
mod expr;
mod expr_error;
mod lexeme;
#[cfg(test)]
mod tests;
mod word;

use crate::stack;
use crate::tree::{Expr, Part, Script, Span, SyntaxError};
use command::Enclosure;
use std::cell::Cell;

pub use backslash::{backslash, braced_value};

/// Which substitutions [`subst`] performs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Substitutions {
    /// `\n` and its kin.
    pub backslashes: bool,
    /// `[script]`.
    pub commands: bool,
    /// `$name`.
    pub variables: bool,
}

impl Substitutions {
    /// All three, as in a word of a command.
    pub const ALL: Self = Self { backslashes: true, commands: true, variables: true };
}

/// Parses `span` of `source` as a script.
pub fn script(source: &str, span: Span) -> Script<'_> {
    let mut commands = Vec::new();
    let error = Parser::new(source, span).commands(Enclosure::None, &mut commands).err();
    Script { span, commands, error }
}

/// Parses `span` of `source` as an expression.
pub fn expr(source: &str, span: Span) -> Result<Expr<'_>, Box<SyntaxError>> {
    expr::parse(source, span)
}

/// Parses the argument of `subst`. Tcl substitutes the parts before it reports the error.
pub fn subst(source: &str, enabled: Substitutions) -> (Vec<Part<'_>>, Option<Box<SyntaxError>>) {
    let mut parts = Vec::new();
    let mut parser = Parser::new(source, Span::whole(source));
    let error = parser.parts(word::Until::End, enabled, &mut parts).err();
    (parts, error)
}

/// Whether `source` leaves nothing open, which is what `info complete` asks.
pub fn is_complete(source: &str) -> bool {
    if let Some(error) = script(source, Span::whole(source)).error {
        return !error.incomplete;
    }
    let is_continued =
        |line: &str| line.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    !source.strip_suffix('\n').is_some_and(is_continued)
}

/// The nesting limit of a thread that has not set one.
pub const DEFAULT_NESTING_LIMIT: usize = 1000;

thread_local! {
    static NESTING_LIMIT: Cell<usize> = const { Cell::new(DEFAULT_NESTING_LIMIT) };
}

/// How deeply brackets, indices and subexpressions may nest on this thread.
#[inline]
pub fn nesting_limit() -> usize {
    // WebAssembly's stack cannot grow.
    if cfg!(target_family = "wasm") { NESTING_LIMIT.get().min(50) } else { NESTING_LIMIT.get() }
}

/// Changes [`nesting_limit`].
#[inline]
pub fn set_nesting_limit(levels: usize) {
    NESTING_LIMIT.set(levels);
}

type Parsed<T> = Result<T, Box<SyntaxError>>;

/// A position in the source. The grammar is in the methods that the submodules add.
struct Parser<'s> {
    /// The source as far as the end of the text being parsed.
    source: &'s str,
    position: usize,
    /// How many more levels may be entered.
    headroom: usize,
}

impl<'s> Parser<'s> {
    fn new(source: &'s str, span: Span) -> Self {
        Parser { source: &source[..span.end], position: span.start, headroom: nesting_limit() }
    }

    #[inline]
    fn peek(&self) -> Option<u8> {
        self.peek_at(0)
    }

    #[inline]
    fn peek_at(&self, ahead: usize) -> Option<u8> {
        self.source.as_bytes().get(self.position + ahead).copied()
    }

    #[inline]
    fn rest(&self) -> &'s [u8] {
        &self.source.as_bytes()[self.position..]
    }

    #[inline]
    fn skip_while(&mut self, mut skips: impl FnMut(u8) -> bool) {
        self.position += self.rest().iter().take_while(|&&byte| skips(byte)).count();
    }

    fn span_from(&self, start: usize) -> Span {
        Span { start, end: self.position }
    }

    /// The span of the one character at `start`, which is empty at the end of the text.
    fn character_at(&self, start: usize) -> Span {
        Span { start, end: self.source.ceil_char_boundary(start + 1) }
    }

    /// Runs `parse` one level deeper.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.headroom == 0 {
            return Err(self.too_deep());
        }
        self.headroom -= 1;
        let parsed = stack::guard(|| parse(self));
        self.headroom += 1;
        parsed
    }

    #[cold]
    fn too_deep(&self) -> Box<SyntaxError> {
        let message = format!("nested too deeply: the limit is {} levels", nesting_limit());
        let mut error = self.error(&message, self.position);
        error.code = vec!["TCL", "LIMIT", "NESTING"];
        error
    }

    /// An error at the character at `position`.
    #[cold]
    fn error(&self, message: &str, position: usize) -> Box<SyntaxError> {
        let at = self.character_at(position);
        let (message, code) = (message.to_owned(), vec!["NONE"]);
        Box::new(SyntaxError { message, code, at, quoted: at, incomplete: false })
    }

    /// An error for the delimiter at `opener`, which nothing closes.
    #[cold]
    fn unclosed(&self, message: &str, opener: usize) -> Box<SyntaxError> {
        let mut error = self.error(message, opener);
        error.incomplete = true;
        error
    }
}
