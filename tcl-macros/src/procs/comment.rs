//! Tcl comments as rustdoc.

use super::outline::Proc;
use tcl_syntax::list;
use tcl_syntax::tree::Command;

const FENCE: &str = "```";

/// The comment on the lines directly above `command`, as Markdown.
pub(super) fn above(source: &str, command: &Command) -> Option<String> {
    let (mut lines, mut below) = (Vec::new(), command.span.start);
    for comment in command.comments.iter().rev() {
        let before = source[..comment.start].trim_end_matches([' ', '\t']);
        if source[comment.end..below].matches('\n').count() > 1 || before.ends_with(';') {
            break;
        }
        below = comment.start;
        let text = comment.of(source);
        if !text.starts_with("#!") && !text.starts_with("#[") {
            let text = text.trim_start_matches('#').trim_end();
            lines.push(text.strip_prefix(' ').unwrap_or(text));
        }
    }
    let markdown = markdown(lines.into_iter().rev());
    (!markdown.is_empty()).then_some(markdown)
}

/// A function's documentation: the proc's comment, and how the proc is declared.
pub(super) fn of_function(proc: &Proc) -> String {
    let parameters = proc.parameters.list.iter().map(|parameter| {
        list::join([Some(&parameter.name), parameter.default.as_ref()].into_iter().flatten())
    });
    let declaration = list::join(["proc", &proc.path, &list::join(parameters)]).replace('`', "'");
    let summary = format!("Calls the Tcl proc `{}`.", proc.path.replace(['`', '\n'], " "));
    format!("{}\n\n{FENCE}text\n{declaration}\n{FENCE}", proc.comment.as_ref().unwrap_or(&summary))
}

/// Joins lines, and marks code as text unless it names a language: rustdoc would run it as Rust.
fn markdown<'l>(lines: impl Iterator<Item = &'l str>) -> String {
    #[derive(Clone, Copy, PartialEq)]
    enum Block {
        Prose,
        Fenced,
        Indented,
    }
    let (mut text, mut block) = (String::new(), Block::Prose);
    for line in lines {
        let is_indented =
            line.starts_with("    ") || line.trim_start_matches(' ').starts_with('\t');
        if block == Block::Indented && !is_indented {
            text += "```\n";
            block = Block::Prose;
        }
        let fence = line.trim_start().strip_prefix(FENCE);
        let (before, after);
        (block, before, after) = match (block, fence) {
            (Block::Prose, _) if is_indented => (Block::Indented, "```text\n", "\n"),
            (Block::Prose, Some("")) => (Block::Fenced, "", "text\n"),
            (Block::Prose, Some(_)) => (Block::Fenced, "", "\n"),
            (Block::Fenced, Some(_)) => (Block::Prose, "", "\n"),
            _ => (block, "", "\n"),
        };
        text.extend([before, line, after]);
    }
    if block != Block::Prose {
        text += FENCE;
    }
    text.trim().to_owned()
}
