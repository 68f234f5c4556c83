//! What a word holds: braces, quotes and the three kinds of substitution.

use super::command::{Enclosure, is_blank};
use super::{Parsed, Parser, Substitutions, backslash, braced_value};
use crate::tree::{Part, Quoting, Script, Variable, Word};
use std::borrow::Cow;

/// What ends a run of parts.
#[derive(Clone, Copy)]
pub(super) enum Until {
    /// A separator of words or commands.
    WordEnd(Enclosure),
    /// A closing quote or parenthesis.
    Closer(u8),
    /// Only the end of the text.
    End,
}

impl Until {
    fn stops_at(self, byte: u8) -> bool {
        match self {
            Until::WordEnd(enclosure) if byte == b']' => enclosure == Enclosure::Brackets,
            Until::WordEnd(_) => is_blank(byte) || matches!(byte, b'\n' | b';'),
            Until::Closer(closer) => byte == closer,
            Until::End => false,
        }
    }
}

/// Whether `byte` may be in a variable's name, or in a bare word of an expression.
pub(super) const fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The bytes that are plain text wherever they stand in a word.
static PLAIN: [bool; 256] = {
    let mut plain = [false; 256];
    let mut index = 0;
    while index < plain.len() {
        let byte = index as u8;
        plain[index] = !is_blank(byte)
            && !matches!(byte, b'\n' | b';' | b'$' | b'[' | b']' | b'\\' | b'"' | b')');
        index += 1;
    }
    plain
};

impl<'s> Parser<'s> {
    /// Reads a word that starts with `{`.
    pub(super) fn braced(&mut self) -> Parsed<Word<'s>> {
        let start = self.position;
        let mut depth = 0usize;
        while let Some(offset) = memchr::memchr3(b'{', b'}', b'\\', self.rest()) {
            let found = self.rest()[offset];
            self.position += offset + 1;
            match found {
                b'{' => depth += 1,
                b'}' => depth -= 1,
                _ => self.position = self.source.len().min(self.position + 1),
            }
            if depth == 0 {
                let value = braced_value(&self.source[start + 1..self.position - 1]);
                let parts = if value.is_empty() { Vec::new() } else { vec![Part::Text(value)] };
                let span = self.span_from(start);
                return Ok(Word { span, expand: false, quoting: Quoting::Braced, parts });
            }
        }
        // The last skip may have ended inside a character.
        self.position = self.source.len();
        let message = if has_brace_in_comment(&self.source[start..]) {
            "missing close-brace: possible unbalanced brace in comment"
        } else {
            "missing close-brace"
        };
        Err(self.unclosed(message, start))
    }

    /// Reads a word that starts with `"`.
    pub(super) fn quoted(&mut self) -> Parsed<Word<'s>> {
        let start = self.position;
        let parts = self.enclosed(b'"', "missing \"")?;
        Ok(Word { span: self.span_from(start), expand: false, quoting: Quoting::Quoted, parts })
    }

    /// Reads an opening delimiter, parts, and `closer`.
    fn enclosed(&mut self, closer: u8, missing: &str) -> Parsed<Vec<Part<'s>>> {
        let (opener, mut parts) = (self.position, Vec::new());
        self.position += 1;
        self.parts(Until::Closer(closer), Substitutions::ALL, &mut parts)?;
        if self.peek().is_none() {
            return Err(self.unclosed(missing, opener));
        }
        self.position += 1;
        Ok(parts)
    }

    /// Adds text and substitutions to `parts`. What was read before an error stays there.
    pub(super) fn parts(
        &mut self,
        until: Until,
        enabled: Substitutions,
        parts: &mut Vec<Part<'s>>,
    ) -> Parsed<()> {
        loop {
            let start = self.position;
            let next = self.skip_text(until, enabled);
            push_text(parts, &self.source[start..self.position]);
            match next {
                Some(b'$') => parts.push(Part::Variable(self.variable()?)),
                Some(b'[') => self.bracketed(parts)?,
                Some(b'\\') => {
                    let (character, length) = backslash(&self.source[self.position..]);
                    push_character(parts, character);
                    self.position += length;
                }
                _ => return Ok(()),
            }
        }
    }

    /// Moves past literal text, and gives the first byte of the substitution after it, if any.
    fn skip_text(&mut self, until: Until, enabled: Substitutions) -> Option<u8> {
        loop {
            self.skip_while(|byte| PLAIN[usize::from(byte)]);
            match self.peek()? {
                b'\\' if matches!(until, Until::WordEnd(_)) && self.at_continuation() => {
                    return None;
                }
                b'\\' if enabled.backslashes => return Some(b'\\'),
                b'[' if enabled.commands => return Some(b'['),
                b'$' if enabled.variables && self.at_variable() => return Some(b'$'),
                byte if until.stops_at(byte) => return None,
                _ => self.position += 1,
            }
        }
    }

    /// Whether the dollar sign here starts a substitution, or is only a character.
    pub(super) fn at_variable(&self) -> bool {
        match self.peek_at(1) {
            Some(b'{' | b'(') => true,
            Some(b':') => self.peek_at(2) == Some(b':'),
            other => other.is_some_and(is_name_byte),
        }
    }

    /// Reads `$name`, `$name(index)` or `${name}`.
    pub(super) fn variable(&mut self) -> Parsed<Variable<'s>> {
        let start = self.position;
        self.position += 1;
        if self.peek() == Some(b'{') {
            let length = memchr::memchr(b'}', self.rest())
                .ok_or_else(|| self.unclosed("missing close-brace for variable name", start + 1))?;
            self.position += length + 1;
            let name = &self.source[start + 2..self.position - 1];
            return Ok(Variable { span: self.span_from(start), name, index: None });
        }
        self.skip_while(is_name_byte);
        while self.rest().starts_with(b"::") {
            self.skip_while(|byte| byte == b':');
            self.skip_while(is_name_byte);
        }
        let name = &self.source[start + 1..self.position];
        let index = match self.peek() {
            Some(b'(') => Some(self.nested(|parser| parser.enclosed(b')', "missing )"))?),
            _ => None,
        };
        Ok(Variable { span: self.span_from(start), name, index })
    }

    /// Adds `[script]` to `parts`. A broken script leaves its whole commands, which `subst` runs.
    pub(super) fn bracketed(&mut self, parts: &mut Vec<Part<'s>>) -> Parsed<()> {
        let (opener, mut commands) = (self.position, Vec::with_capacity(1));
        let parsed = self.nested(|parser| {
            parser.position += 1;
            parser.commands(Enclosure::Brackets, &mut commands)?;
            parser.peek().ok_or_else(|| parser.unclosed("missing close-bracket", opener))
        });
        if parsed.is_ok() || !commands.is_empty() {
            let span = self.span_from(opener + 1);
            parts.push(Part::Script(Script { span, commands, error: None }));
        }
        parsed?;
        self.position += 1;
        Ok(())
    }
}

fn push_text<'s>(parts: &mut Vec<Part<'s>>, text: &'s str) {
    match parts.last_mut() {
        _ if text.is_empty() => {}
        Some(Part::Text(last)) => last.to_mut().push_str(text),
        _ => parts.push(Part::Text(Cow::Borrowed(text))),
    }
}

fn push_character(parts: &mut Vec<Part<'_>>, character: char) {
    match parts.last_mut() {
        Some(Part::Text(last)) => last.to_mut().push(character),
        _ => parts.push(Part::Text(Cow::Owned(character.into()))),
    }
}

/// tclsh's guess at why a brace is unclosed: a `{` after a `#` that follows white space.
fn has_brace_in_comment(text: &str) -> bool {
    text.as_bytes().split_inclusive(|&byte| byte == b'\n').enumerate().any(|(number, line)| {
        let starts_comment = |&at: &usize| {
            line[at] == b'#' && if at == 0 { number > 0 } else { is_blank(line[at - 1]) }
        };
        (0..line.len()).find(starts_comment).is_some_and(|at| line[at..].contains(&b'{'))
    })
}
