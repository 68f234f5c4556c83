//! Better remedies for findings whose cause shows in the text around them.

use super::finding::{Check, Finding};
use super::program::Program;
use crate::tree::Span;

/// How far around a finding the cause is looked for.
const REACH: usize = 4000;

pub(super) fn improve(finding: &mut Finding, program: &Program, source: &str, file: Span) {
    // When a call is blamed, its first note is the word that fails.
    let mut places = finding.notes.iter().take(1).map(|note| note.at).chain([finding.at]);
    let name = places.find(|at| {
        program.name_words.contains(at)
            && (*at == finding.at
                || finding
                    .message
                    .contains(&format!("\"{}\"", at.of(source).trim_start_matches('$'))))
    });
    match (finding.check, name.and_then(|at| at.of(source).strip_prefix('$'))) {
        (Check::UndefinedVariable | Check::ArrayMisuse, Some(name))
            if !finding.help.starts_with("did you mean") && !finding.help.contains("[list") =>
        {
            finding.help =
                format!("a variable's name is wanted here: write `{name}`, without the `$`");
        }
        (Check::Arity | Check::Syntax, _) => {
            // An unclosed brace is blamed at its start, and its cause comes later.
            let end = if finding.message.starts_with("missing close-brace") {
                file.end
            } else {
                finding.at.end
            };
            let end = source.floor_char_boundary(end.min(finding.at.start + REACH));
            if let Some(at) = unbalanced_comment(source, Span { end, ..finding.at }) {
                finding.help =
                    "braces count in a comment too: balance them, or put a backslash before each"
                        .to_owned();
                *finding = finding.clone().note(at, "this comment has a brace without its partner");
            }
        }
        _ => {}
    }
}

/// The first comment line of `text` whose braces do not pair up, if those of all its comments do not.
fn unbalanced_comment(source: &str, text: Span) -> Option<Span> {
    let (mut first, mut depth, mut start) = (None, 0isize, text.start);
    for line in text.of(source).split_inclusive('\n') {
        let comment = line.trim();
        let braces = comment.replace("\\{", "").replace("\\}", "");
        for brace in braces.matches(['{', '}']).filter(|_| comment.starts_with('#')) {
            let start = start + line.len() - line.trim_start().len();
            first.get_or_insert(Span { start, end: start + comment.len() });
            depth += if brace == "{" { 1 } else { -1 };
            if depth < 0 {
                return Some(Span { start, end: start + comment.len() });
            }
        }
        first = first.filter(|_| depth > 0);
        start += line.len();
    }
    first
}
