//! `source` reads script files as people save them.

use std::fs;

use crate::in_scratch_folder;

const CLEAN: &str = "set text {é\n😀}\nlist $text \\\n    end\n";
const RESULT: &str = "{é\n😀} end";

/// The result or the message of `source`, with these options, for a file of these bytes.
fn source(options: &str, bytes: &[u8]) -> String {
    let (mut interp, folder) = in_scratch_folder();
    fs::write(folder.path().join("saved.tcl"), bytes).unwrap();
    let outcome = interp.eval(&format!("source {options} saved.tcl"));
    outcome.map_or_else(|error| error.to_string(), |result| result.to_string())
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_saved_form_gives_the_clean_result() {
    let texts = [
        CLEAN.to_owned(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().to_owned(),
        format!("#!/usr/bin/env tclsh\n{CLEAN}"),
        format!("{CLEAN}\x1a"),
        format!("{}\x1aerror junk", CLEAN.trim_end()),
    ];
    for text in texts {
        let marked = format!("\u{feff}{text}");
        let wide = [u16::to_le_bytes, u16::to_be_bytes].map(|unit| utf16(&marked, unit));
        for bytes in [text.as_bytes(), marked.as_bytes(), &wide[0], &wide[1]] {
            assert_eq!(source("", bytes), RESULT, "{bytes:?}");
            assert_eq!(source("-encoding utf-8", bytes), RESULT, "{bytes:?}");
        }
        for bytes in &wide {
            assert_eq!(source("-encoding unicode", bytes), RESULT, "{bytes:?}");
        }
    }
}

#[test]
fn bytes_that_are_not_utf8_are_refused_with_their_line_and_the_remedy() {
    let bytes = b"set a 1\r\nlist caf\xe9 \x80\r\n";
    assert_eq!(
        source("", bytes),
        "couldn't read file \"saved.tcl\": line 2 is not valid UTF-8; save it as UTF-8, or name \
         its encoding with \"source -encoding\""
    );
    assert_eq!(source("-encoding cp1252", bytes), "café €");
}
