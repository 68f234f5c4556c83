//! From a macro's input to an expression of type `Script`: check, then emit.

use crate::input::{Binding, Input};
use crate::source::File;
use crate::{emit, report};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

/// The expansion of `tcl!` and `include_tcl!`.
pub(crate) fn expand(input: syn::Result<Input>) -> TokenStream {
    input.map_or_else(
        |error| script(refuse(error.into_compile_error()), &[]),
        |input| compile(&input),
    )
}

/// Checks and compiles the script, or reports why it cannot be.
pub(crate) fn compile(Input { bindings, directives, source, file }: &Input) -> TokenStream {
    let variables: Vec<String> = bindings.iter().map(Binding::variable).collect();
    let (warnings, native) = match report::check(&source.with_directives(directives), &variables) {
        Ok(warnings) => (warnings, emit::script(source)),
        Err(errors) => (TokenStream::new(), refuse(errors)),
    };
    let Some(File { path, watch }) = file else {
        return script(quote!(#warnings #native), bindings);
    };
    let script = script(quote!(#watch #warnings #native), bindings);
    quote!(::tcl_runtime::__private::included(#script, #path))
}

/// Reports `errors` from an expression of the right type, so that rustc adds none of its own.
fn refuse(errors: TokenStream) -> TokenStream {
    quote!(#errors ::tcl_runtime::__private::refused())
}

/// The values stay outside the block, where no generated name can hide one of the user's.
fn script(block: TokenStream, bindings: &[Binding]) -> TokenStream {
    let (names, values) = (bindings.iter().map(Binding::variable), bindings.iter().map(value));
    quote!(::tcl_runtime::__private::script({ #block }, [#((#names, #values)),*]))
}

/// Converts a Rust value, which is borrowed as `format!` borrows its arguments.
fn value(Binding { value, .. }: &Binding) -> TokenStream {
    let span = Span::mixed_site().located_at(value.span());
    quote_spanned!(span=> ::tcl_runtime::ToValue::to_value(&(#value)))
}
