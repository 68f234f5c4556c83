//! Scripts as commands and comments, and commands as words.

use super::word::Until;
use super::{Parsed, Parser, Substitutions};
use crate::tree::{Command, Quoting, Span, Word};

/// What surrounds a script, and so whether `]` ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosure {
    None,
    Brackets,
}

/// Whether `byte` separates words. A newline does not: it separates commands.
pub(super) const fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0b' | b'\x0c' | b'\r')
}

impl<'s> Parser<'s> {
    /// Adds commands to `commands`, up to the end of the text or the closing bracket.
    pub(super) fn commands(
        &mut self,
        enclosure: Enclosure,
        commands: &mut Vec<Command<'s>>,
    ) -> Parsed<()> {
        loop {
            let comments = self.comments();
            if self.at_command_end(enclosure) {
                return Ok(());
            }
            let start = self.position;
            let words = self.words(enclosure).map_err(|mut error| {
                error.quoted.start = start;
                error
            })?;
            // In brackets, a command that the end of the text cuts short must never run.
            if enclosure == Enclosure::None || self.peek().is_some() {
                commands.push(Command { span: self.span_from(start), comments, words });
            }
        }
    }

    /// Moves to the next command, past separators and comments.
    fn comments(&mut self) -> Vec<Span> {
        let mut comments = Vec::new();
        loop {
            self.skip_blanks();
            match self.peek() {
                Some(b'\n' | b';') => self.position += 1,
                Some(b'#') => comments.push(self.comment()),
                _ => return comments,
            }
        }
    }

    fn comment(&mut self) -> Span {
        let start = self.position;
        while let Some(offset) = memchr::memchr2(b'\n', b'\\', self.rest()) {
            self.position += offset;
            if self.peek() == Some(b'\n') {
                return self.span_from(start);
            }
            self.position = self.source.len().min(self.position + 2);
        }
        self.position = self.source.len();
        self.span_from(start)
    }

    fn words(&mut self, enclosure: Enclosure) -> Parsed<Vec<Word<'s>>> {
        let mut words = Vec::new();
        while !self.at_command_end(enclosure) {
            words.push(self.word(enclosure)?);
            self.skip_blanks();
        }
        Ok(words)
    }

    fn word(&mut self, enclosure: Enclosure) -> Parsed<Word<'s>> {
        let expand = self.expansion_prefix(enclosure);
        let (word, complaint) = match self.peek() {
            Some(b'{') => (self.braced()?, "extra characters after close-brace"),
            Some(b'"') => (self.quoted()?, "extra characters after close-quote"),
            _ => {
                let (start, mut parts) = (self.position, Vec::with_capacity(1));
                self.parts(Until::WordEnd(enclosure), Substitutions::ALL, &mut parts)?;
                let span = self.span_from(start);
                return Ok(Word { span, expand, quoting: Quoting::Bare, parts });
            }
        };
        if !self.at_word_end(enclosure) {
            return Err(self.error(complaint, self.position));
        }
        Ok(Word { expand, ..word })
    }

    /// Moves past `{*}`, unless that is the whole word.
    fn expansion_prefix(&mut self, enclosure: Enclosure) -> bool {
        if !self.rest().starts_with(b"{*}") {
            return false;
        }
        self.position += 3;
        let alone = self.at_word_end(enclosure);
        if alone {
            self.position -= 3;
        }
        !alone
    }

    pub(super) fn skip_blanks(&mut self) {
        loop {
            self.skip_while(is_blank);
            if !self.at_continuation() {
                return;
            }
            self.position += 2;
        }
    }

    /// Whether a backslash-newline comes next.
    pub(super) fn at_continuation(&self) -> bool {
        self.rest().starts_with(b"\\\n")
    }

    fn at_word_end(&self, enclosure: Enclosure) -> bool {
        self.at_command_end(enclosure)
            || self.peek().is_some_and(is_blank)
            || self.at_continuation()
    }

    fn at_command_end(&self, enclosure: Enclosure) -> bool {
        match self.peek() {
            None | Some(b'\n' | b';') => true,
            Some(b']') => enclosure == Enclosure::Brackets,
            Some(_) => false,
        }
    }
}
