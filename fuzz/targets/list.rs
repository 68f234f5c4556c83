//! Any text splits as a list or is refused at a place in it, and any elements, once quoted, come
//! back both from the list parser and as the words of one command.

#![no_main]

use tcl_syntax::tree::Span;
use tcl_syntax::{list, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match list::split(text) {
        Ok(elements) => round_trip(&elements.iter().map(AsRef::as_ref).collect::<Vec<_>>()),
        Err(error) => assert!(text.is_char_boundary(error.at), "{error:?}"),
    }
    round_trip(&text.split(',').collect::<Vec<_>>());
});

fn round_trip(elements: &[&str]) {
    let joined = list::join(elements);
    assert_eq!(list::split(&joined).expect("a joined list is a list"), elements);

    let script = parse::script(&joined, Span::whole(&joined));
    assert!(script.error.is_none() && script.commands.len() <= 1, "{joined:?}");
    let words = script.commands.iter().flat_map(|command| &command.words);
    let words: Option<Vec<&str>> = words.map(|word| word.literal()).collect();
    assert_eq!(words.as_deref(), Some(elements), "{joined:?}");
}
