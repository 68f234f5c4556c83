//! `string tolower`, `string toupper` and `string totitle`.

use std::ops::Range;

use compact_str::CompactString;

use super::{position, span};
use crate::text::unicode;
use crate::value::{Outcome, Value};

#[derive(Clone, Copy)]
enum Style {
    Lower,
    Upper,
    Title,
}

pub(super) fn tolower(args: &[Value]) -> Outcome {
    convert(args, Style::Lower)
}

pub(super) fn toupper(args: &[Value]) -> Outcome {
    convert(args, Style::Upper)
}

pub(super) fn totitle(args: &[Value]) -> Outcome {
    convert(args, Style::Title)
}

fn convert(args: &[Value], style: Style) -> Outcome {
    let string = &args[0];
    if let ([_], Style::Lower | Style::Upper) = (args, style)
        && let Some(converted) = string.short_in_case(matches!(style, Style::Upper))
    {
        return Ok(converted);
    }
    let text = string.try_text()?;
    let Range { start, end } = match args.get(1) {
        None => 0..text.len(),
        Some(first) => {
            let first = position(string, first)?.max(0);
            let last = args.get(2).map_or(Ok(first), |last| position(string, last))?;
            let chosen = span(first, last);
            string.byte_offset(chosen.start)..string.byte_offset(chosen.end)
        }
    };
    if start >= end {
        return Ok(string.clone());
    }
    let mut result;
    if text[start..end].is_ascii() {
        result = CompactString::from(&*text);
        style.apply_to_ascii(&mut result[start..end]);
    } else {
        let mut mixed = String::with_capacity(text.len());
        mixed.push_str(&text[..start]);
        for (at, c) in text[start..end].char_indices() {
            mixed.push(style.apply(c, at == 0));
        }
        result = (mixed + &text[end..]).into();
    }
    Ok(if *result == *text { string.clone() } else { result.into() })
}

impl Style {
    fn apply_to_ascii(self, text: &mut str) {
        match self {
            Style::Lower => text.make_ascii_lowercase(),
            Style::Upper => text.make_ascii_uppercase(),
            Style::Title => {
                text.make_ascii_lowercase();
                text[..1].make_ascii_uppercase();
            }
        }
    }

    #[inline]
    fn apply(self, c: char, is_first: bool) -> char {
        let converted = match self {
            Style::Upper => unicode::upper(c),
            Style::Title if is_first => unicode::title(c),
            // A Georgian word in capitals stays so.
            Style::Title if ('\u{1c90}'..='\u{1cbf}').contains(&c) => c,
            Style::Lower | Style::Title => unicode::lower(c),
        };
        // Tcl leaves alone the few letters whose other case takes more bytes.
        if converted.len_utf8() > c.len_utf8() { c } else { converted }
    }
}
