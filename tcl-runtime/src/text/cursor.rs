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
    #[inline]
    pub(crate) fn number(&mut self) -> Option<u32> {
        let mut number = None;
        while let [digit @ b'0'..=b'9', ..] = *self.0.as_bytes() {
            let tens = number.unwrap_or(0u32).saturating_mul(10);
            (number, self.0) = (Some(tens.saturating_add((digit - b'0').into())), &self.0[1..]);
        }
        number
    }

    /// Takes the `n$` of a numbered conversion specifier.
    pub(crate) fn position(&mut self) -> Option<usize> {
        let mut ahead = *self;
        let position = ahead.number().filter(|_| ahead.eat("$"))?;
        *self = ahead;
        Some(position as usize)
    }
}
