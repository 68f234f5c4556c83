//! Runs the checker, and turns what it finds into rustc's errors and warnings.
//!
//! On stable Rust a macro can give one message at one span, so the reason, the other places and the
//! remedy are further lines of that message. It has no warnings at all: using a `#[deprecated]`
//! item at the right span makes one.

use crate::source::{Location, Source};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tcl_syntax::check::{self, Finding, Severity};
use tcl_syntax::tree::Span;

/// Checks a script that starts with `variables` set. Gives items that raise its warnings or, if
/// there are errors, items that raise them all.
pub(crate) fn check(source: &Source, variables: &[String]) -> Result<TokenStream, TokenStream> {
    let findings = check::check(&source.text, variables);
    let items = findings.iter().map(|finding| match finding.severity {
        Severity::Error => error(source, finding),
        Severity::Warning => warning(source, finding),
    });
    if findings.iter().any(|finding| finding.severity == Severity::Error) {
        Err(items.collect())
    } else {
        Ok(items.collect())
    }
}

fn error(source: &Source, finding: &Finding) -> TokenStream {
    let text = describe(source, finding);
    match source.locate(finding.at) {
        Location::Tokens { .. } => source.error(finding.at, text),
        Location::Text(excerpt) => syn::Error::new(excerpt.literal, text),
    }
    .into_compile_error()
}

fn warning(source: &Source, finding: &Finding) -> TokenStream {
    // This lint underlines one token, and a name says more than the `$` or `#` before it.
    let sigils = finding.at.of(&source.text).find(|c| !matches!(c, '$' | '#' | ':')).unwrap_or(0);
    let span = match source.locate(Span { start: finding.at.start + sigils, ..finding.at }) {
        Location::Tokens { first, .. } => first,
        Location::Text(excerpt) => excerpt.literal,
    };
    let note = describe(source, finding);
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

/// All that is said of a finding. The place itself is quoted only where rustc cannot show it.
fn describe(source: &Source, finding: &Finding) -> String {
    let mut lines = vec![finding.message.clone()];
    if let Location::Text(excerpt) = source.locate(finding.at) {
        lines.push(excerpt.to_string());
    }
    lines.push(format!("{}: {}", finding.check.name(), finding.reason));
    for note in &finding.notes {
        lines.push(format!("note: {}\n{}", note.text, source.excerpt(note.at)));
    }
    lines.push(format!("help: {}", finding.help));
    lines.join("\n")
}
