//! Glob matching, within the budget.

use tcl_syntax::glob;
pub(crate) use tcl_syntax::glob::{Case, is_literal};

use crate::limit::{Halt, running, work};
use crate::value::Outcome;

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

#[inline]
fn metered(pattern: &str, text: &str, case: Case) -> Result<bool, Halt> {
    work::spend(STARTING_WORK + pattern.len() + text.len())?;
    glob::try_matches(pattern, text, case, || work::spend(pattern.len()))
}
