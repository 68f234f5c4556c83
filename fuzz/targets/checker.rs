//! The checker ends on any text, and each finding has a message and points at pieces of that text.

#![no_main]

use tcl_syntax::check;

libfuzzer_sys::fuzz_target!(|source: &str| {
    for finding in check::check(source, &["given".into()]) {
        assert!(!finding.message.is_empty(), "{finding:?}");
        for span in finding.notes.iter().map(|note| note.at).chain([finding.at]) {
            assert!(source.get(span.start..span.end).is_some(), "{finding:?}");
        }
    }
});
