//! Glob matching, within the budget.

use tcl_syntax::glob;
pub(crate) use tcl_syntax::glob::{Case, is_literal};

use crate::limit::{Halt, running, work};
use crate::value::list::SHORT_TEXT;
use crate::value::{Outcome, Value, is_same_text};

const STARTING_WORK: usize = 8;

/// Whether all of `text` matches `pattern`.
#[inline]
pub(crate) fn try_matches(pattern: &str, text: &str, case: Case) -> Outcome<bool> {
    Ok(metered(pattern, text, case)?)
}

/// As [`try_matches`], for a filter. Once the script must stop nothing matches, and the command fails
/// when it returns.
pub(crate) fn matches(pattern: &str, text: &str, case: Case) -> bool {
    !running::is_bound_to_fail()
        && metered(pattern, text, case).map_err(|halt| running::fail(halt.into())).unwrap_or(false)
}

/// A pattern that is to be tried on many values.
pub(crate) struct Pattern<'p> {
    text: &'p str,
    case: Case,
    /// The plain text before and after a star, if that is all there is and is short.
    ends: Option<(&'p str, &'p str)>,
}

impl<'p> Pattern<'p> {
    pub(crate) fn new(text: &'p str, case: Case) -> Pattern<'p> {
        let is_simple = case == Case::Sensitive && text.len() <= SHORT_TEXT;
        let star = is_simple.then(|| text.bytes().position(|byte| byte == b'*')).flatten();
        let ends = star.map(|at| (&text[..at], &text[at + 1..]));
        Pattern { text, case, ends: ends.filter(|ends| is_literal(ends.0) && is_literal(ends.1)) }
    }

    /// Whether all of `value` matches.
    #[inline]
    pub(crate) fn matches(&self, value: &Value) -> Outcome<bool> {
        let Some((start, end)) = self.ends else {
            return try_matches(self.text, &value.try_text()?, self.case);
        };
        work::spend(STARTING_WORK + self.text.len() + value.least_text_length()?)?;
        Ok(has_ends(value, start, end))
    }

    /// As [`matches()`], for a filter that has paid for reading the pattern.
    #[inline]
    pub(crate) fn admits(&self, value: &Value) -> bool {
        match self.ends {
            Some((start, end)) => has_ends(value, start, end),
            None => matches(self.text, &value.text(), self.case),
        }
    }
}

#[inline(always)]
fn has_ends(value: &Value, start: &str, end: &str) -> bool {
    value.with_utf8(|text| {
        text.len() >= start.len() + end.len()
            && (start.is_empty() || is_same_text(&text[..start.len()], start))
            && (end.is_empty() || is_same_text(&text[text.len() - end.len()..], end))
    })
}

#[inline]
fn metered(pattern: &str, text: &str, case: Case) -> Result<bool, Halt> {
    work::spend(STARTING_WORK + pattern.len() + text.len())?;
    glob::try_matches(pattern, text, case, || work::spend(pattern.len()))
}
