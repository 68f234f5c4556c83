//! Choosing from a table of keywords, each of which may be shortened to a unique prefix.

use crate::value::{Exception, Outcome, Value, error, is_same_text};

/// Why a word chose nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    /// No keyword starts with it.
    Bad,
    /// Several do.
    Ambiguous,
}

/// The meaning of the keyword that `word` is or abbreviates. `what` is the noun in the error.
#[inline]
pub(crate) fn choose<T: Copy>(word: &Value, what: &str, table: &[(&str, T)]) -> Outcome<T> {
    exactly(word, table).map_or_else(|| complete(word, what, table), Ok)
}

/// Like [`choose`], where no abbreviation is allowed.
#[inline]
pub(crate) fn choose_exact<T: Copy>(word: &Value, what: &str, table: &[(&str, T)]) -> Outcome<T> {
    exactly(word, table).ok_or_else(|| refusal(Miss::Bad, word, what, &keywords(table)))
}

#[inline(never)]
fn exactly<T: Copy>(word: &Value, table: &[(&str, T)]) -> Option<T> {
    let found =
        word.with_utf8(|word| table.iter().find(|(keyword, _)| is_same_text(word, keyword)));
    found.map(|&(_, meaning)| meaning)
}

#[inline(never)]
fn complete<T: Copy>(word: &Value, what: &str, table: &[(&str, T)]) -> Outcome<T> {
    match position(&word.text(), table.iter().map(|(keyword, _)| *keyword)) {
        Ok(index) => Ok(table[index].1),
        Err(miss) => Err(refusal(miss, word, what, &keywords(table))),
    }
}

#[cold]
fn keywords<'k, T>(table: &[(&'k str, T)]) -> Vec<&'k str> {
    table.iter().map(|(keyword, _)| *keyword).collect()
}

/// The place of the keyword that `word` is or abbreviates.
pub(crate) fn position<'k>(
    word: &str,
    keywords: impl Iterator<Item = &'k str>,
) -> Result<usize, Miss> {
    let mut found = Err(Miss::Bad);
    // One byte rules out most keywords, and costs less than comparing strings.
    let last = word.len().wrapping_sub(1);
    let may_fit = |keyword: &str| keyword.as_bytes().get(last) == word.as_bytes().get(last);
    for (index, keyword) in keywords.enumerate().filter(|(_, keyword)| may_fit(keyword)) {
        match keyword.strip_prefix(word) {
            Some("") => return Ok(index),
            Some(_) if found == Err(Miss::Bad) => found = Ok(index),
            Some(_) => found = Err(Miss::Ambiguous),
            None => {}
        }
    }
    if word.is_empty() { found.and(Err(Miss::Bad)) } else { found }
}

/// `bad option "x": must be a, b, or c`.
#[cold]
pub(crate) fn refusal(miss: Miss, word: &Value, what: &str, keywords: &[&str]) -> Exception {
    let adjective = if miss == Miss::Ambiguous { "ambiguous" } else { "bad" };
    let mut named: Vec<&str> = keywords.iter().copied().filter(|word| !word.is_empty()).collect();
    // Empty keywords go unmentioned, except in last place.
    named.extend(keywords.last().filter(|last| last.is_empty()));
    let advice = match named.as_slice() {
        [] | [""] => "no valid options".to_owned(),
        [only] => format!("must be {only}"),
        [first, second] => format!("must be {first} or {second}"),
        [most @ .., last] => format!("must be {}, or {last}", most.join(", ")),
    };
    let code = ["TCL", "LOOKUP", "INDEX", what, &word.text()];
    error!("{adjective} {what} \"{word}\": {advice}").with_code(code)
}
