//! Guesses which name was meant.

use foldhash::HashMap;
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

/// Whether `word` is one slip of the fingers from `meant`: two letters swapped, or one dropped,
/// added or changed. This alone is grounds for a warning, so it leaves out the differences that
/// people make on purpose: in short words, in digits, and a letter more or less at either end.
pub(super) fn is_slip(word: &str, meant: &str) -> bool {
    let (word, meant) = (word.as_bytes(), meant.as_bytes());
    let at = word.iter().zip(meant).take_while(|(ours, theirs)| ours == theirs).count();
    let is_letter = u8::is_ascii_lowercase;
    match (&word[at..], &meant[at..]) {
        ([a, b, ours @ ..], [c, d, theirs @ ..]) if (a, b, ours) == (d, c, theirs) => {
            word.len() >= 3 && is_letter(a) && is_letter(b)
        }
        _ if at == 0 || word.len() < 4 || meant.ends_with(word) => false,
        ([added, ours @ ..], theirs) if ours == theirs => {
            is_letter(added) && (*added == word[at - 1] || word.len() >= 6 && !ours.is_empty())
        }
        (ours, [dropped, theirs @ ..]) if ours == theirs => {
            let may_be_suffix = ours.is_empty() && (word.len() < 6 || b"rs".contains(dropped));
            is_letter(dropped) && (*dropped == word[at - 1] || !may_be_suffix)
        }
        ([a, ours @ ..], [b, theirs @ ..]) => {
            ours == theirs && word.len() >= 6 && is_letter(a) && is_letter(b)
        }
        _ => false,
    }
}

/// Finds the names that a word is a slip of, in a time that does not grow with their number. Two
/// words that are one slip apart are the same once each has lost at most one letter.
pub(super) struct Dictionary(HashMap<Vec<u8>, Vec<String>>);

impl Dictionary {
    pub fn new<'n>(names: impl Iterator<Item = &'n str>) -> Dictionary {
        let mut by_remnant = HashMap::<_, Vec<_>>::default();
        for name in names {
            for remnant in remnants(name) {
                by_remnant.entry(remnant).or_default().push(name.to_owned());
            }
        }
        Dictionary(by_remnant)
    }

    pub fn meant_by(&self, word: &str) -> impl Iterator<Item = &String> {
        let near = remnants(word).filter_map(|remnant| self.0.get(&remnant)).flatten();
        near.filter(move |name| is_slip(word, name))
    }
}

/// `word` itself, and `word` without each one of its letters.
fn remnants(word: &str) -> impl Iterator<Item = Vec<u8>> {
    let word = if word.len() <= LONGEST { word.as_bytes() } else { &[] };
    let without = move |at: usize| [&word[..at], word.get(at + 1..).unwrap_or_default()].concat();
    let is_droppable = move |&at: &usize| word.get(at).is_none_or(u8::is_ascii_lowercase);
    (0..=word.len()).filter(is_droppable).map(without)
}
