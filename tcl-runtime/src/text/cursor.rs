//! Reading a format string from left to right.

/// What is left of a format.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'t>(pub(crate) &'t str);

impl<'t> Cursor<'t> {
    #[inline]
    pub(crate) fn peek(&self) -> Option<char> {
        self.0.chars().next()
    }

    /// Takes one character.
    #[inline]
    pub(crate) fn advance(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.0 = &self.0[c.len_utf8()..])
    }

    /// Takes `prefix` if it comes next.
    #[inline]
    pub(crate) fn eat(&mut self, prefix: &str) -> bool {
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    /// Takes characters as long as they are `wanted`.
    #[inline]
    pub(crate) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.find(|c| !wanted(c)).unwrap_or(self.0.len()));
        taken
    }

    /// Takes a decimal number. One that is too large reads as the largest.
    pub(crate) fn number(&mut self) -> Option<u32> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    /// Takes the `n$` of a numbered conversion specifier.
    pub(crate) fn position(&mut self) -> Option<usize> {
        let mut ahead = *self;
        let position = ahead.number().filter(|_| ahead.eat("$"))?;
        *self = ahead;
        Some(position as usize)
    }
}
