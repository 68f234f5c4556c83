//! Glob matching, within the budget.

use tcl_syntax::glob;
pub(crate) use tcl_syntax::glob::{Case, is_literal};

use crate::limit::work;
use crate::value::{Outcome, size};

/// Whether all of `text` matches `pattern`.
#[inline]
pub(crate) fn try_matches(pattern: &str, text: &str, case: Case) -> Outcome<bool> {
    if pattern.len().max(text.len()) <= work::NEGLIGIBLE_BYTES {
        return Ok(glob::matches(pattern, text, case));
    }
    work::spend(pattern.len() + text.len())?;
    Ok(glob::try_matches(pattern, text, case, || work::spend(pattern.len()))?)
}

/// As [`try_matches`], for a filter. Once the script must stop nothing matches, and the command fails
/// when it returns.
pub(crate) fn matches(pattern: &str, text: &str, case: Case) -> bool {
    !size::is_deferring()
        && try_matches(pattern, text, case).inspect_err(|_| size::defer_error()).unwrap_or(false)
}
