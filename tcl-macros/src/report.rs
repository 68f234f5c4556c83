//! Syntax errors as diagnostics.

use crate::source::Source;
use proc_macro2::TokenStream;
use tcl_syntax::{parse, tree};

/// The script's warnings, or its errors.
pub(crate) fn check(source: &Source, _given: &[String]) -> Result<TokenStream, TokenStream> {
    match parse::script(&source.text, tree::Span::whole(&source.text)).error {
        Some(error) if !source.text.contains("#![allow(") => {
            Err(source.error(error.at, error.message).into_compile_error())
        }
        _ => Ok(TokenStream::new()),
    }
}
