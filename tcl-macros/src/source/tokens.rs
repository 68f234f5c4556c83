//! Recovering the text of a script that was written as Rust tokens.
//!
//! Usually it is the text of the invocation. When a `macro_rules!` forwarded the tokens, that text
//! is only `tcl! { $($x)* }`, and the script is read from the file at the tokens' positions.

use super::align::{Piece, Token, align, flatten, skip_comment, skip_trivia};
use super::{Source, line_number};
use proc_macro2::{LineColumn, Span, TokenTree};
use std::fs;

const NEEDS_BRACES: &str = "Tcl written as tokens needs braces around it, as in `tcl! { ... }`, \
    because rustfmt rewrites what stands in other delimiters\n\
    help: use braces, or the string form: `tcl!(r#\"...\"#)`\n\
    note: for a file use `include_tcl!`, and for text in a variable `Interp::eval`";

const SCATTERED: &str = "cannot recover this script's white space, because its tokens were \
    not written together in one place\n\
    help: use the string form, `tcl!(r#\"...\"#)`, and pass Rust values with `#![with(name = value)]`\n\
    note: inside `macro_rules!`, `$name` is replaced if the macro has a variable of that name";

impl Source {
    /// The script written as `tokens`, which follow `attributes` in the invocation.
    pub fn from_tokens(attributes: &[TokenTree], tokens: &[TokenTree]) -> syn::Result<Source> {
        let (attributes, script) = (flatten(attributes.to_vec()), flatten(tokens.to_vec()));
        let call = Span::call_site();
        let invocation = call.source_text();
        if let Some((delimiter, inside)) = invocation.as_deref().and_then(between_delimiters)
            && let Some(source) = from_invocation(inside, &attributes, &script)
        {
            return if delimiter == '{' {
                Ok(source)
            } else {
                Err(syn::Error::new(call, NEEDS_BRACES))
            };
        }
        let Some(first) = script.first() else {
            return Ok(Source::from_text(String::new(), call.file(), call));
        };
        match from_positions(&script, first.span) {
            Some(source) => Ok(source),
            None if is_editor() => Ok(Source::sketch(tokens)),
            None => Err(syn::Error::new(call, unrecoverable(first.span))),
        }
    }
}

/// Why a script cannot be recovered, given its first token.
fn unrecoverable(first: Span) -> String {
    // Under a remapped name there may be some other file.
    if first.local_file().is_some_and(|file| file.is_file()) {
        return SCATTERED.into();
    }
    format!(
        "cannot recover this script's white space, because the file that it was written in, \"{}\", \
        cannot be read\n\
        note: that happens to a macro from a crate that was built with `--remap-path-prefix` or \
        `trim-paths`, or whose source has moved\n\
        help: in that macro use the string form, `tcl!(r#\"...\"#)`",
        first.file()
    )
}

/// The text of the file that a token was written in.
fn file_of(token: Span) -> Option<String> {
    let path = token.local_file().unwrap_or_else(|| token.file().into());
    fs::read_to_string(path).ok().map(|text| tcl_syntax::source::normalise(&text))
}

/// Whether an editor is expanding the macro. It needs only the types, and builds no program.
pub(crate) fn is_editor() -> bool {
    let call = Span::call_site();
    let host = std::env::current_exe().unwrap_or_default();
    let name = host.file_name().unwrap_or_default().to_string_lossy();
    call.start().line == 0 || name.contains("rust-analyzer") || name.contains("proc-macro-srv")
}

/// The opening delimiter of `name! { ... }`, and the text inside.
fn between_delimiters(invocation: &str) -> Option<(char, &str)> {
    let mut delimited = skip_trivia(invocation.split_once('!')?.1).chars();
    let opener = delimited.next()?;
    delimited.next_back()?;
    Some((opener, delimited.as_str()))
}

fn from_invocation(inside: &str, attributes: &[Piece], script: &[Piece]) -> Option<Source> {
    let text = &inside[end_of(&align(attributes, inside)?)..];
    let tokens = align(script, text)?;
    skip_trivia(&text[end_of(&tokens)..]).is_empty().then(|| assemble(text, tokens))
}

fn from_positions(script: &[Piece], first: Span) -> Option<Source> {
    let file = file_of(first)?;
    let at_position =
        offset_of(first.start(), &file).and_then(|start| starting(&file[start..], script));
    at_position.or_else(|| from_documentation(&file, script))
}

/// In a doctest, positions are those of a program that rustdoc made up. So the script is looked
/// for in the file's documentation, and taken if it reads the same wherever it is found.
fn from_documentation(file: &str, script: &[Piece]) -> Option<Source> {
    let code: String = file.split_inclusive('\n').map(without_doc_prefix).collect();
    let mut found = (code.match_indices(&script.first()?.spelling))
        .filter_map(|(start, _)| starting(&code[start..], script));
    let source = found.next()?;
    found.all(|other| other.text == source.text).then_some(source)
}

fn without_doc_prefix(line: &str) -> &str {
    let marked = line.trim_start();
    let code = marked.strip_prefix("///").or_else(|| marked.strip_prefix("//!"));
    code.map_or(line, |code| code.strip_prefix(' ').unwrap_or(code))
}

/// The script that starts `text`, if the tokens are there and on the lines that rustc says.
fn starting(text: &str, script: &[Piece]) -> Option<Source> {
    let tokens = align(script, text)?;
    let (written, rest) = text.split_at(end_of(&tokens));
    let lines = script.last()?.span.end().line.checked_sub(script.first()?.span.start().line)?;
    // The last word may run on past the last token, as `http://host` does.
    let rest = skip_comment(rest.trim_start_matches([' ', '\t'])).unwrap_or(rest);
    (written.matches('\n').count() == lines)
        .then(|| assemble(&text[..text.len() - rest.len()], tokens))
}

fn assemble(text: &str, tokens: Vec<Token>) -> Source {
    let (first_end, first) =
        tokens.first().map_or((0, Span::call_site()), |first| (first.end, first.span));
    let first_line = first.end().line.saturating_sub(text[..first_end].matches('\n').count());
    Source {
        first_line: line_number(first_line),
        tokens,
        literal: None,
        ..Source::from_text(text.to_owned(), first.file(), first)
    }
}

fn end_of(tokens: &[Token]) -> usize {
    tokens.last().map_or(0, |token| token.end)
}

fn offset_of(position: LineColumn, file: &str) -> Option<usize> {
    let lines = file.split_inclusive('\n').take(position.line.checked_sub(1)?);
    let line_start: usize = lines.map(str::len).sum();
    Some(line_start + file[line_start..].char_indices().nth(position.column)?.0)
}
