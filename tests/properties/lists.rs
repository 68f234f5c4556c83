//! Quoting elements, and reading them back.

use proptest::collection::vec;
use proptest::prelude::*;
use tcl_runtime::Interp;
use tcl_syntax::list;

use crate::{oracle, samples, text_of, word};

const AWKWARD: &str = "{{{}}}\"\\\\[]$;#   \t\n\r\x0b\x0c\0abnx4é語";

fn elements() -> impl Strategy<Value = Vec<String>> {
    vec(text_of(AWKWARD, 6), 0..4)
}

#[test]
fn a_list_splits_into_the_elements_that_were_joined() {
    let anything = vec(any::<char>(), 0..8).prop_map(String::from_iter);
    for elements in samples(prop_oneof![elements(), vec(anything, 0..4)]) {
        assert_eq!(list::split(&list::join(&elements)).unwrap(), elements);
    }
}

#[test]
fn a_list_is_a_command_whose_words_are_its_elements() {
    let mut interp = Interp::new();
    for elements in samples(elements()) {
        let text = list::join(&elements);
        assert_eq!(interp.eval(&format!("list {text}")).unwrap().to_string(), text);
    }
}

#[test]
#[ignore = "needs tclsh"]
fn elements_are_quoted_as_tclsh_quotes_them() {
    let nested =
        text_of(AWKWARD, 6).prop_map(|text| word(&text)).prop_recursive(3, 8, 2, |inner| {
            vec(inner, 0..3).prop_map(|words| format!("[list {}]", words.join(" ")))
        });
    oracle::agree(&samples(
        vec(nested, 0..3).prop_map(|words| format!("list {}", words.join(" "))),
    ));
}

#[test]
#[ignore = "needs tclsh"]
fn any_text_is_split_as_tclsh_splits_it() {
    let script = |text: String| format!("lmap element {} {{string cat <$element>}}", word(&text));
    oracle::agree(&samples(text_of(AWKWARD, 10).prop_map(script)));
}
