//! What is refused before a script is checked, whatever `allow` says.

use crate::source::Source;
use tcl_syntax::parse;
use tcl_syntax::tree::Span;

/// Fails if the script cannot be compiled as its author means it.
pub(crate) fn screen(source: &Source) -> syn::Result<()> {
    deep_braces(source)?;
    late_bindings(source)
}

/// Each body is read again for every body around it, so deep braces would stall the build.
fn deep_braces(source: &Source) -> syn::Result<()> {
    let limit = parse::nesting_limit();
    // For each brace that is open, where it is and how deeply the pairs inside it nest.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut bytes = source.text.bytes().enumerate();
    while let Some((position, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'{' => open.push((position, 0)),
            b'}' => match (open.pop(), open.last_mut()) {
                (Some((start, inside)), _) if inside == limit => {
                    let message = format!("nested too deeply: the limit is {limit} levels");
                    return Err(source.error(Span { start, end: start + 1 }, message));
                }
                (Some((_, inside)), Some((_, around))) => *around = (inside + 1).max(*around),
                _ => {}
            },
            _ => {}
        }
    }
    Ok(())
}

/// A `#![with]` that has slipped into the script is only a comment, and would set nothing.
fn late_bindings(source: &Source) -> syn::Result<()> {
    const WITH: &str = "#![with(";
    if !source.text.contains(WITH) {
        return Ok(());
    }
    let script = parse::script(&source.text, Span::whole(&source.text));
    let mut comments = script.commands.iter().flat_map(|command| &command.comments);
    let message = "`#![with]` is a comment here, and sets no variable\n\
        help: put it first in the macro, before any comment, string or path";
    (comments.find(|comment| comment.of(&source.text).starts_with(WITH)))
        .map_or(Ok(()), |late| Err(source.error(*late, message)))
}
