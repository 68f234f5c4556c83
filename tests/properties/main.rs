//! Seeded property tests of lists, numbers and `expr`.
//!
//! Each draws the same inputs on every run. Those that compare with `tclsh` are ignored unless
//! asked for. `PROPTEST_CASES` sets how many inputs each test draws.

mod commands;
mod excess;
mod expr;
mod lists;
mod numbers;
mod oracle;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// The inputs of one test.
fn samples<S: Strategy>(strategy: S) -> Vec<S::Value> {
    let count = std::env::var("PROPTEST_CASES").map_or(2000, |count| count.parse().unwrap());
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// One of the words of `choices`.
fn one_of(choices: &'static str) -> impl Strategy<Value = String> + Clone {
    proptest::sample::select(choices.split_whitespace().map(String::from).collect::<Vec<_>>())
}

/// Up to `most` of the characters of `alphabet`.
fn text_of(alphabet: &str, most: usize) -> impl Strategy<Value = String> + Clone + use<> {
    let letter = proptest::sample::select(alphabet.chars().collect::<Vec<_>>());
    proptest::collection::vec(letter, 0..=most).prop_map(String::from_iter)
}

/// A word whose value is `text`, written without relying on the quoting under test.
fn word(text: &str) -> String {
    let escape = |c: char| match c {
        ' ' | '+' | '-' | '.' | 'a'..='z' | 'A'..='Z' | '0'..='9' => c.to_string(),
        _ => format!("\\u{:04x}", u32::from(c)),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
