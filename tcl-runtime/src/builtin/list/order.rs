//! What `lsort` and `lsearch` share: which part of an element to look at, and how to compare it.

use std::cmp::Ordering;

use arrayvec::ArrayVec;
use smallvec::SmallVec;
use tcl_syntax::glob::{Case, common_prefix, fold};
use tcl_syntax::index::Index;

use crate::value::list::last;
use crate::value::{Exception, Outcome, Value, error, size};

/// The indices that lead to the part of an element that counts.
pub(super) type Path = SmallVec<[Index; 2]>;

/// What elements are compared as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Collation {
    Ascii,
    Dictionary,
    Integer,
    Real,
}

/// Which way a list is sorted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Increasing,
    Decreasing,
}

impl Direction {
    #[inline]
    pub(super) fn apply(self, order: Ordering) -> Ordering {
        if self == Direction::Increasing { order } else { order.reverse() }
    }
}

impl Collation {
    /// A number that sorts as `value` does. Equal ranks of text say nothing of its order.
    #[inline]
    pub(super) fn rank(self, value: &Value, case: Case) -> Outcome<u64> {
        const SIGN: u64 = 1 << 63;
        Ok(match self {
            Collation::Integer => integer(value)?.cast_unsigned() ^ SIGN,
            Collation::Real => {
                // Adding zero makes the two zeros one.
                let bits = (value.double()? + 0.0).to_bits();
                if bits & SIGN == 0 { bits | SIGN } else { !bits }
            }
            Collation::Ascii if case == Case::Sensitive => match value.packed() {
                Some(rank) => rank,
                None => value.as_key()?.with_utf8(rank_of_bytes),
            },
            Collation::Ascii | Collation::Dictionary => {
                let mut prefix = ArrayVec::new();
                fold_into(&mut prefix, &value.as_key()?.text(), self == Collation::Dictionary);
                prefix.iter().chain(&[0; 8]).take(8).fold(0, |rank, &it| rank << 8 | u64::from(it))
            }
        })
    }

    /// The order of two texts, or of two numbers whose ranks are equal.
    #[inline]
    pub(super) fn break_tie(self, a: &Value, b: &Value, case: Case) -> Ordering {
        match (self, case) {
            (Collation::Integer | Collation::Real, _) => Ordering::Equal,
            _ if a.is_identical(b) => Ordering::Equal,
            (Collation::Dictionary, _)
                if let (Some(a @ 0..), Some(b @ 0..)) = (a.small_int(), b.small_int()) =>
            {
                a.cmp(&b)
            }
            (Collation::Dictionary, _) => dictionary_order(&a.text(), &b.text()),
            (Collation::Ascii, Case::Sensitive) => a.with_utf8(|a| {
                b.with_utf8(|b| {
                    let same = common_prefix(a, b);
                    a.get(same).copied().map(weight).cmp(&b.get(same).copied().map(weight))
                })
            }),
            (Collation::Ascii, Case::Ignore) => case.compare(&a.text(), &b.text()),
        }
    }
}

/// A number that sorts as the first eight of `bytes` do.
#[inline]
pub(super) fn rank_of_bytes(bytes: &[u8]) -> u64 {
    if let Some(first) = bytes.first_chunk().filter(|first| first.iter().all(|&byte| byte != 0)) {
        return u64::from_be_bytes(*first);
    }
    let rank = |(at, &byte): (usize, &u8)| u64::from(weight(byte)) << (56 - 8 * at);
    bytes.iter().take(8).enumerate().map(rank).sum()
}

/// Fills `prefix` with bytes that sort as `text` does without regard to case. Where digits count as
/// numbers, a run of them is a zero, how many are significant, and then those.
fn fold_into(prefix: &mut ArrayVec<u8, 8>, mut text: &str, has_numbers: bool) -> Option<()> {
    let mut push = |bytes: &[u8]| bytes.iter().try_for_each(|&byte| prefix.try_push(byte).ok());
    loop {
        let first = text.chars().next()?;
        if has_numbers && first.is_ascii_digit() {
            let digits;
            (digits, text) = split_digits(text);
            let digits = digits.trim_start_matches('0');
            let count = u8::try_from(digits.len()).unwrap_or(u8::MAX);
            push(&[b'0', count]).filter(|()| count < u8::MAX)?;
            push(digits.as_bytes())?;
        } else {
            push(fold(first).encode_utf8(&mut [0; 4]).as_bytes())?;
            text = &text[first.len_utf8()..];
        }
    }
}

/// tclsh sorts NUL after the rest of ASCII, because of how it stores it.
#[inline]
fn weight(byte: u8) -> u8 {
    if byte == 0 { 0xc0 } else { byte }
}

#[inline]
pub(super) fn integer(value: &Value) -> Outcome<i64> {
    value.int().map_err(|failure| match value.number().is_some_and(|number| number.is_double()) {
        true => failure.with_code(["TCL", "VALUE", "NUMBER"]),
        false => failure,
    })
}

/// Compares without regard to case, and runs of digits as numbers. If that finds no difference, the
/// first capital or the first number with fewer leading zeros comes first.
fn dictionary_order(a: &str, b: &str) -> Ordering {
    let same = &a[..a.floor_char_boundary(common_prefix(a.as_bytes(), b.as_bytes()))];
    let skipped = same.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (mut a, mut b) = (&a[skipped..], &b[skipped..]);
    let mut tie = Ordering::Equal;
    loop {
        let (mut rest_a, mut rest_b) = (a.chars(), b.chars());
        let (Some(x), Some(y)) = (rest_a.next(), rest_b.next()) else {
            return a.len().cmp(&b.len()).then(tie);
        };
        let order = if x.is_ascii_digit() && y.is_ascii_digit() {
            let (m, n);
            ((m, a), (n, b)) = (split_digits(a), split_digits(b));
            tie = tie.then(m.len().cmp(&n.len()));
            let (m, n) = (m.trim_start_matches('0'), n.trim_start_matches('0'));
            m.len().cmp(&n.len()).then_with(|| m.bytes().cmp(n.bytes()))
        } else {
            (a, b) = (rest_a.as_str(), rest_b.as_str());
            if x == y {
                continue;
            }
            tie = tie.then(x.is_lowercase().cmp(&y.is_lowercase()));
            fold(x).cmp(&fold(y))
        };
        if order.is_ne() {
            return order;
        }
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Reads the word after `-index`.
pub(super) fn parse_path(word: Option<&Value>) -> Outcome<Path> {
    let parse = |word: &Value| match word.expect_index()? {
        Index::Start(..0) | Index::End(1..) => {
            Err(error!("index \"{word}\" cannot select an element from any list").with_code([
                "TCL",
                "VALUE",
                "INDEXOUTOFRANGE",
            ]))
        }
        index => Ok(index),
    };
    let words = word.ok_or_else(|| missing_argument("-index", "list index"))?.list()?;
    let numbered = words.iter().enumerate().map(|(number, word)| {
        parse(word).map_err(|bad| bad.with_context(format!("(-index option item number {number})")))
    });
    numbered.collect()
}

/// The part of `element` that `path` leads to.
#[inline(always)]
pub(super) fn select<'v>(element: &'v Value, path: &[Index]) -> Outcome<&'v Value> {
    if path.is_empty() { Ok(element) } else { descend(element, path) }
}

fn descend<'v>(mut element: &'v Value, path: &[Index]) -> Outcome<&'v Value> {
    size::spend(path.len())?;
    for (depth, index) in path.iter().enumerate() {
        let parts = element.descending(path.len() - depth)?.list()?;
        let at = index.resolve(last(parts));
        element = usize::try_from(at).ok().and_then(|at| parts.get(at)).ok_or_else(|| {
            error!("element {at} missing from sublist \"{element}\"").with_code([
                "TCL",
                "OPERATION",
                "LSORT",
                "INDEXFAILED",
            ])
        })?;
    }
    Ok(element)
}

/// The error for an option that lacks its word.
pub(super) fn missing_argument(option: &str, what: &str) -> Exception {
    error!("\"{option}\" option must be followed by {what}")
        .with_code(["TCL", "ARGUMENT", "MISSING"])
}
