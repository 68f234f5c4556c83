//! What scripts cannot see of values: sharing, depth and the work that is saved.

use std::ptr;

use tcl_syntax::list;

use super::{Dict, Table, Value};
use crate::limit::running;
use crate::value::size;

/// A fixed stream of numbers below `bound`.
fn numbers(bound: usize) -> impl FnMut() -> usize {
    let mut state = 1usize;
    move || {
        state = state * 48271 % 2_147_483_647;
        state % bound
    }
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

fn nest(depth: usize, wrap: impl Fn(Value) -> Value) -> Value {
    (0..depth).fold("x y".into(), |inner, _| wrap(inner))
}

#[test]
fn a_list_a_million_deep_is_printed_compared_and_dropped() {
    on_a_small_stack(|| {
        let deep = nest(1_000_000, |inner| [inner].into_iter().collect());
        let text = format!("{}x y{}", "{".repeat(1_000_000), "}".repeat(1_000_000));
        assert!(deep == Value::from(text));
    });
}

#[test]
fn deep_dictionaries_and_lazy_text_are_printed_and_dropped() {
    on_a_small_stack(|| {
        let dict = nest(100_000, |inner| Dict::from_pairs(&['k'.into(), inner]).unwrap().into());
        assert_eq!(dict.text().len(), 400_003);
        let lazy = nest(20_000, |inner| Value::lazy(std::rc::Rc::new(inner)));
        assert_eq!(lazy, "x y");
    });
}

#[test]
fn the_text_of_a_list_that_doubles_is_refused_without_being_written() {
    let huge = nest(200, |inner| [inner.clone(), inner].into_iter().collect());
    assert!(huge.try_text().is_err());
    let outer = running::swap(running::Saved::new(&Default::default()));
    assert!(size::check_pending().is_ok());
    assert_eq!(&*huge.text(), "{{{{{{{{{{{{{{{{{{{{{{{{{...");
    assert!(size::check_pending().is_err());
    assert!(size::check_pending().is_ok());
    running::swap(outer);
    assert_eq!(huge.list().unwrap().len(), 2);
}

#[test]
fn a_nested_list_has_the_text_that_quoting_each_level_gives() {
    const WORDS: [&str; 12] =
        ["", "a", "#", "#]", "{", "a b", "\\", "\"", "a]", "{a}", "\\\n", "7"];
    fn build(depth: usize, next: &mut impl FnMut() -> usize) -> (Value, String) {
        if depth == 0 || next().is_multiple_of(4) {
            let word = WORDS[next()];
            return (word.into(), word.into());
        }
        let (values, texts): (Vec<_>, Vec<_>) =
            (0..[0, 1, 1, 2][next() % 4]).map(|_| build(depth - 1, next)).unzip();
        (values.into_iter().collect(), list::join(texts))
    }
    let mut next = numbers(WORDS.len());
    for _ in 0..5000 {
        let (value, text) = build(4, &mut next);
        assert_eq!(value.to_string(), text);
    }
}

#[test]
fn an_unshared_list_changes_in_place_and_a_shared_one_is_copied() {
    let mut list = Value::from("a b c");
    let parsed = list.list().unwrap().as_ptr();
    assert!(ptr::eq(list.list_mut().unwrap().as_ptr(), parsed));
    let copy = list.clone();
    list.list_mut().unwrap().pop();
    assert_eq!((list, copy), ("a b".into(), "a b c".into()));
}

#[test]
fn characters_are_found_between_appends() {
    let (mut value, mut chars) = (Value::EMPTY, Vec::new());
    let mut next = numbers(1000);
    for round in 0..600 {
        let piece = if round < 40 { "ab" } else { ["a", "é", "語", "😀😀"][next() % 4] };
        value.append(&piece.into()).unwrap();
        chars.extend(piece.chars());
        let at = next() % (chars.len() + 1);
        let before: String = chars[..at].iter().collect();
        assert_eq!(value.char_count(), chars.len());
        assert_eq!(value.char_at(at), chars.get(at).copied());
        assert_eq!(value.char_range(0, at), before.as_str());
        assert_eq!((value.byte_offset(at), value.char_offset(before.len())), (before.len(), at));
    }
}

#[test]
fn binary_data_stays_binary_until_it_cannot() {
    let mut data = Value::from_bytes(vec![0, 255]);
    data.append(&"é".into()).unwrap();
    assert_eq!(data.pure_bytes(), Some(&[0, 255, 0xe9][..]));
    data.append(&'\u{141}'.into()).unwrap();
    assert_eq!(data, "\0ÿé\u{141}");
    assert_eq!(*data.bytes(), [0, 255, 0xe9, 0x41]);
}

#[test]
fn a_table_agrees_with_a_list_of_pairs() {
    let (mut table, mut model) = (Table::<usize>::new(), Vec::<(String, usize)>::new());
    let mut next = numbers(10_000);
    for step in 0..6000 {
        let name = format!("{}{}", ["", "k"][next() % 2], next() % 30);
        let (key, at) = (Value::from(name.as_str()), model.iter().position(|(k, _)| *k == name));
        assert_eq!(table.get_str(&name), at.map(|at| &model[at].1));
        // Phases of growth and of decline take the table across the size where it has an index.
        if next() % 20 < [2, 19][step / 500 % 2] {
            assert_eq!(table.remove(&key), at.map(|at| model.remove(at).1));
        } else {
            table.insert(key, step);
            match at {
                Some(at) => model[at].1 = step,
                None => model.push((name, step)),
            }
        }
        assert!(table.iter().map(|(key, &step)| (key.to_string(), step)).eq(model.iter().cloned()));
        assert_eq!(table.len(), model.len());
    }
}

#[test]
fn text_is_short_exactly_when_its_characters_allow() {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || ",-./<=>?@_`".contains(c);
    for (length, c) in (1..=9).flat_map(|length| ('\0'..='\u{17f}').map(move |c| (length, c))) {
        for (at, filler) in (0..length).flat_map(|at| ['x', '-', '7'].map(|it| (at, it))) {
            let text: String = (0..length).map(|it| if it == at { c } else { filler }).collect();
            let digits = text.strip_prefix('-').unwrap_or(&text);
            let is_numeric = digits.starts_with(|c| ".0123456789".contains(c));
            let qualifies = (2..=8).contains(&length)
                && text.chars().all(is_plain)
                && (!is_numeric || text.contains(','));
            let value = Value::from(text.as_str());
            assert_eq!((value.is_short(), &*value.text()), (qualifies, text.as_str()));
            let letters: Vec<Value> = text.chars().map(Value::from).collect();
            assert_eq!(Value::join(&letters).unwrap(), Value::never_short(&text));
        }
    }
}
