//! The patterns of `string match`: `*`, `?`, `[chars]` and `\x`.
//!
//! Everything but `*` matches exactly one character, so when a match fails only the latest `*` needs
//! another try. That bounds the time by the product of the two lengths.

use std::cmp::Ordering;

/// Whether letters must agree in case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    /// They must.
    Sensitive,
    /// They need not, as `-nocase` asks.
    Ignore,
}

impl Case {
    /// What `c` is compared as.
    #[inline]
    pub fn apply(self, c: char) -> char {
        match self {
            Case::Sensitive => c,
            Case::Ignore => fold(c),
        }
    }

    /// The order of two texts by their characters.
    pub fn compare(self, a: &str, b: &str) -> Ordering {
        if self == Case::Sensitive {
            // UTF-8 sorts as its characters do.
            return a.cmp(b);
        }
        let identical = a.floor_char_boundary(common_prefix(a.as_bytes(), b.as_bytes()));
        let (a, b) = (&a[identical..], &b[identical..]);
        let agrees = |(a, b): &(u8, u8)| a.is_ascii() && a.eq_ignore_ascii_case(b);
        let same = a.bytes().zip(b.bytes()).take_while(agrees).count();
        a[same..].chars().map(fold).cmp(b[same..].chars().map(fold))
    }

    /// How many bytes of `text` spell `prefix`, if it starts with that.
    pub fn prefix_length(self, prefix: &str, text: &str) -> Option<usize> {
        let mut rest = text.chars();
        let agrees = |c| rest.next().is_some_and(|found| self.apply(found) == self.apply(c));
        prefix.chars().all(agrees).then(|| text.len() - rest.as_str().len())
    }
}

/// How many bytes at the start of `a` and `b` are the same.
#[inline]
pub fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let whole = 8 * words.take_while(|(a, b)| a == b).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

/// The lower case of `c`, as one character. It is what `-nocase` compares.
#[inline]
pub fn fold(c: char) -> char {
    if c.is_ascii() { c.to_ascii_lowercase() } else { c.to_lowercase().next().unwrap_or(c) }
}

/// Whether `pattern` matches only itself.
pub fn is_literal(pattern: &str) -> bool {
    !pattern.bytes().any(is_special)
}

fn is_special(byte: u8) -> bool {
    matches!(byte, b'*' | b'?' | b'[' | b'\\')
}

/// Whether all of `text` matches `pattern`.
pub fn matches(pattern: &str, text: &str, case: Case) -> bool {
    let Ok(is_match) = try_matches(pattern, text, case, || Ok::<_, std::convert::Infallible>(()));
    is_match
}

/// As [`matches()`], but it asks `may_retry` each time before it goes back to a `*`.
pub fn try_matches<E>(
    mut pattern: &str,
    mut text: &str,
    case: Case,
    may_retry: impl Fn() -> Result<(), E>,
) -> Result<bool, E> {
    // The pattern after the latest star, and the text from where it was last tried.
    let mut retry = None;
    loop {
        if pattern.starts_with('*') {
            pattern = pattern.trim_start_matches('*');
            if pattern.is_empty() {
                return Ok(true);
            }
        } else if let Some(rest) = match_one(pattern, text, case) {
            (pattern, text) = rest;
            continue;
        } else if text.is_empty() {
            return Ok(pattern.is_empty());
        } else {
            let Some((after_star, tried)) = retry else { return Ok(false) };
            may_retry()?;
            (pattern, text) = (after_star, split_first(tried).map_or("", |(_, rest)| rest));
        }
        text = next_candidate(pattern, text, case);
        retry = Some((pattern, text));
    }
}

/// Skips the text where the first character of `pattern` cannot match.
fn next_candidate<'t>(pattern: &str, text: &'t str, case: Case) -> &'t str {
    match pattern.as_bytes() {
        &[first, ..] if case == Case::Sensitive && !is_special(first) => {
            &text[memchr::memchr(first, text.as_bytes()).unwrap_or(text.len())..]
        }
        &[first @ ..128, ..] if !is_special(first) => {
            // A few other characters fold to ASCII.
            let may_fit = |byte: u8| !byte.is_ascii() || byte.eq_ignore_ascii_case(&first);
            &text[text.bytes().position(may_fit).unwrap_or(text.len())..]
        }
        [b'[', set @ ..]
            if case == Case::Sensitive
                && let Some(members) = ascii_members(set) =>
        {
            let is_member = |byte: u8| byte.is_ascii() && members >> byte & 1 == 1;
            &text[text.bytes().position(is_member).unwrap_or(text.len())..]
        }
        _ => text,
    }
}

/// A bit for each character of a set that is closed, is all ASCII and has no range.
fn ascii_members(set: &[u8]) -> Option<u128> {
    let mut members = 0;
    for &byte in set {
        match byte {
            b']' => return Some(members),
            b'-' | 128.. => return None,
            _ => members |= 1 << byte,
        }
    }
    None
}

#[inline]
fn split_first(text: &str) -> Option<(char, &str)> {
    let mut chars = text.chars();
    Some((chars.next()?, chars.as_str()))
}

/// Matches one character, and gives what is left of the pattern and of the text.
#[inline]
fn match_one<'p, 't>(pattern: &'p str, text: &'t str, case: Case) -> Option<(&'p str, &'t str)> {
    let (found, text) = split_first(text)?;
    let (wanted, pattern) = match split_first(pattern)? {
        ('?', rest) => return Some((rest, text)),
        ('[', rest) => return Some((match_set(rest, case.apply(found), case)?, text)),
        ('\\', rest) => split_first(rest)?,
        plain => plain,
    };
    (wanted == found || case.apply(wanted) == case.apply(found)).then_some((pattern, text))
}

/// Looks for `found` in the set that `pattern` starts inside, and gives the pattern after it. A
/// range may run either way, a backslash is not special, and the last `]` may be left out.
fn match_set(mut pattern: &str, found: char, case: Case) -> Option<&str> {
    loop {
        let (first, rest) = split_first(pattern).filter(|&(first, _)| first != ']')?;
        let (last, rest) = rest.strip_prefix('-').map_or(Some((first, rest)), split_first)?;
        let (first, last) = (case.apply(first), case.apply(last));
        if (first.min(last)..=first.max(last)).contains(&found) {
            return Some(rest.split_once(']').map_or("", |(_, after)| after));
        }
        pattern = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_as_in_tclsh() {
        for (pattern, text, expected) in [
            ("", "", true),
            ("*", "", true),
            ("a*b*c", "aXbXbXc", true),
            ("*b", "abc", false),
            ("*é?", "èéé", true),
            ("[z-a]", "m", true),
            ("[a", "a", true),
            ("[]a]", "a", false),
            ("[a-]", "]", true),
            ("[\\]", "\\", true),
            ("*[,;]*", "é;x", true),
            ("*[,;]b", "a,a;b", true),
            ("*[,;]*", "éx", false),
            ("\\*", "*", true),
            ("a\\", "a\\", false),
        ] {
            assert_eq!(matches(pattern, text, Case::Sensitive), expected, "{pattern} on {text}");
        }
        assert!(matches("*[A-C]É", "xbé", Case::Ignore));
    }

    #[test]
    fn many_stars_do_not_multiply_the_work() {
        assert!(!matches(&format!("{}b", "*a".repeat(100)), &"a".repeat(10_000), Case::Sensitive));
    }
}
