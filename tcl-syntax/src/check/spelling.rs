//! Guesses which name was meant.

use strsim::osa_distance;

/// Longer words are not names that somebody mistyped.
const LONGEST: usize = 64;

/// The candidate most like `word`, if one is close enough to suggest once an error is certain.
pub(super) fn nearest<'c>(
    word: &str,
    candidates: impl Iterator<Item = &'c str>,
) -> Option<&'c str> {
    let tolerance = word.len().div_ceil(3).min(3);
    candidates
        .filter(|name| word.len() <= LONGEST && name.len().abs_diff(word.len()) <= tolerance)
        .map(|name| (osa_distance(word, name), name))
        .filter(|&(distance, _)| (1..=tolerance).contains(&distance) && distance < word.len())
        .min()
        .map(|(_, name)| name)
}

/// The words one slip of the fingers away from `word`: two letters swapped, or one dropped, added
/// or changed. This alone is grounds for a warning, so it leaves out the differences that people
/// make on purpose: in short words, in digits, and a letter added at either end.
pub(super) fn slips(word: &str) -> Vec<String> {
    if !word.is_ascii() || word.len() > LONGEST {
        return Vec::new();
    }
    let is_letter = |at: usize| word.as_bytes()[at].is_ascii_lowercase();
    let splice = |from: usize, to: usize, new: &str| [&word[..from], new, &word[to..]].concat();
    let mut slips = Vec::new();
    for at in (1..word.len()).filter(|&at| word.len() >= 3 && is_letter(at) && is_letter(at - 1)) {
        slips.push(splice(at - 1, at + 1, &[&word[at..=at], &word[at - 1..at]].concat()));
    }
    for at in (1..word.len()).filter(|_| word.len() >= 4) {
        let is_doubled = word[at..=at] == word[at - 1..at];
        if is_letter(at) && (is_doubled || word.len() >= 6 && at + 1 < word.len()) {
            slips.push(splice(at, at + 1, ""));
        }
        for letter in "abcdefghijklmnopqrstuvwxyz".split_inclusive(|_| true) {
            slips.push(splice(at, at, letter));
            if is_letter(at) && word.len() >= 6 {
                slips.push(splice(at, at + 1, letter));
            }
        }
    }
    slips.retain(|slip| !slip.ends_with(word));
    slips
}
