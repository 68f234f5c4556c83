//! The end of the trace that tclsh prints for an error in its main file.
//!
//! tclsh compiles every script but that one, and compiled code names only the innermost command that
//! failed. So this trace also has the command at the top of the file, and any in brackets within it.

use tcl_syntax::tree::{Command, Part, Script, Span};
use tcl_syntax::{list, parse};

use crate::value::Exception;
use crate::value::exception::{Culprit, Listing, abridge};

/// Adds the commands of the main file's `text` that lie around the last one in an error's trace.
pub(super) fn complete(mut error: Exception, text: &str) -> Exception {
    let Some((listing, failed)) = error.last_command().filter(|last| last.0.text() == text) else {
        return error;
    };
    let script = parse::script(text, Span::whole(text));
    let first = command_around(&script, failed);
    let mut around = Vec::from_iter(std::iter::successors(first, |command| {
        command.words.iter().flat_map(|word| &word.parts).find_map(|part| match part {
            Part::Script(script) => command_around(script, failed),
            _ => None,
        })
    }));
    around.retain(|command| command.span.start != failed.start);
    if let Some(remark) = around.last().and_then(|command| remark(command, &listing, failed)) {
        error = error.with_context(remark);
    }
    for command in around.iter().rev() {
        let line = listing.line(0, command.span.start);
        // `try` passes on its body's trace as it is.
        error = match command.words[0].literal() {
            Some("try") => error.at_line(line),
            _ => error.with_command(|| (Culprit::Command(listing.clone(), command.span), line)),
        };
    }
    error
}

fn holds(outer: Span, inner: Span) -> bool {
    (outer.start..outer.end).contains(&inner.start)
}

fn command_around<'t, 's>(script: &'t Script<'s>, failed: Span) -> Option<&'t Command<'s>> {
    script.commands.iter().find(|command| holds(command.span, failed))
}

/// What a command that is not compiled says of an error in one of its scripts.
fn remark(command: &Command, listing: &Listing, failed: Span) -> Option<String> {
    let position = command.words.iter().position(|word| holds(word.span, failed))?;
    let body = command.words[position].content(listing.text())?;
    let line = |body: Span| listing.line(body.start, failed.start);
    Some(match (command.words[0].literal()?, position) {
        ("for", 1) => "(\"for\" initial command)".into(),
        ("for", 3) => "(\"for\" loop-end command)".into(),
        (name @ "for", 4) | (name @ "while", 2) | (name @ "try", 1) => {
            format!("(\"{name}\" body line {})", line(body))
        }
        ("switch", _) => {
            let arms: Vec<_> = list::elements(listing.text(), body).flatten().collect();
            let [pattern, arm] =
                arms.as_chunks().0.iter().find(|[_, arm]| holds(arm.span, failed))?;
            format!("(\"{}\" arm line {})", abridge(&pattern.value, 50), line(arm.span))
        }
        _ => return None,
    })
}
