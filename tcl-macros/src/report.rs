//! Runs the checker, and turns what it finds into rustc's errors and warnings.
//!
//! On stable Rust a macro can give one message at one span, so the reason, the other places and the
//! remedy are further lines of that message. It has no warnings at all: using a `#[deprecated]`
//! item at the right span makes one.

use crate::source::{Location, Source};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tcl_syntax::check::{self, File, Finding, Input, Severity};
use tcl_syntax::tree::Span;

/// Checks the `main` script with the `others`, each of which may be a dependency. Gives items that
/// raise the warnings or, if there are errors, items that raise them all.
pub(crate) fn check_program(
    main: &Source,
    others: &[(&Source, bool)],
    input: Input,
) -> Result<TokenStream, TokenStream> {
    let all = || std::iter::once((main, false)).chain(others.iter().copied());
    let files =
        all().map(|(it, is_dependency)| File { name: &it.file, text: &it.text, is_dependency });
    let findings = check::check_program(&Input { files: &files.collect::<Vec<_>>(), ..input });
    let sources: Vec<_> = all().map(|(source, _)| source).collect();
    let items = findings.iter().map(|finding| {
        let (source, text) = (sources[finding.file], describe(&sources, finding));
        match finding.severity {
            Severity::Error => error(source, finding, text),
            Severity::Warning => warning(source, finding, text),
        }
    });
    if findings.iter().any(|finding| finding.severity == Severity::Error) {
        Err(items.collect())
    } else {
        Ok(items.collect())
    }
}

fn error(source: &Source, finding: &Finding, text: String) -> TokenStream {
    match source.locate(finding.at) {
        Location::Tokens { .. } if is_comment(source, finding) => {
            syn::Error::new(proc_macro2::Span::call_site(), text)
        }
        Location::Tokens { .. } => source.error(finding.at, text),
        Location::Text(excerpt) => syn::Error::new(excerpt.literal, text),
    }
    .into_compile_error()
}

fn warning(source: &Source, finding: &Finding, note: String) -> TokenStream {
    // This lint underlines one token, and a name says more than the `$` or `#` before it.
    let sigils = finding.at.of(&source.text).find(|c| !matches!(c, '$' | '#' | ':')).unwrap_or(0);
    let span = match source.locate(Span { start: finding.at.start + sigils, ..finding.at }) {
        Location::Tokens { .. } if is_comment(source, finding) => proc_macro2::Span::call_site(),
        Location::Tokens { first, .. } => first,
        Location::Text(excerpt) => excerpt.literal,
    };
    let name = Ident::new(finding.check.name(), proc_macro2::Span::call_site());
    let used = Ident::new(finding.check.name(), span);
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            #[allow(non_upper_case_globals)]
            const #name: () = ();
            #used
        };
    }
}

/// All that is said of a finding. The place itself is quoted only where rustc cannot show it: in a
/// string, in a file, or in what it takes for a comment.
fn describe(sources: &[&Source], finding: &Finding) -> String {
    let source = sources[finding.file];
    let is_quoted =
        is_comment(source, finding) || matches!(source.locate(finding.at), Location::Text(_));
    let place = is_quoted.then(|| source.excerpt(finding.at).to_string());
    finding.describe(place, |note| sources[note.file].excerpt(note.at).to_string())
}

/// Whether rustc takes the word for a comment, and so has no token there to underline.
fn is_comment(source: &Source, finding: &Finding) -> bool {
    ["//", "/*"].iter().any(|opener| finding.at.of(&source.text).starts_with(opener))
}
