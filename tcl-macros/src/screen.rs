//! What is refused before a script is checked, whatever `allow` says.

use crate::source::Source;
use tcl_syntax::parse;
use tcl_syntax::tree::Span;

/// Fails if the script cannot be compiled as its author means it.
pub(crate) fn screen(source: &Source) -> syn::Result<()> {
    deep_braces(source)?;
    late_attributes(source)
}

/// Each body is read again for every body around it, so deep braces would stall the build.
pub(crate) fn deep_braces(source: &Source) -> syn::Result<()> {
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

/// The attributes that only Rust can act on, and what they fail to do as comments.
const NOT_COMMENTS: [(&str, &str); 4] = [
    ("with", "sets no variable"),
    ("embed", "embeds nothing"),
    ("packages", "embeds nothing"),
    ("namespace", "makes no namespace"),
];

/// Such an attribute that has slipped into the script would silently do nothing.
fn late_attributes(source: &Source) -> syn::Result<()> {
    for (name, failing) in NOT_COMMENTS {
        let start = format!("#![{name}(");
        if !source.text.contains(&start) {
            continue;
        }
        let script = parse::script(&source.text, Span::whole(&source.text));
        let mut comments = script.commands.iter().flat_map(|command| &command.comments);
        if let Some(late) = comments.find(|comment| comment.of(&source.text).starts_with(&start)) {
            let message = format!(
                "`#![{name}]` is a comment here, and {failing}\n\
                help: put it first in the macro, before any comment, string or path"
            );
            return Err(source.error(*late, message));
        }
    }
    Ok(())
}
