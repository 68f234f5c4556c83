//! From a macro's input to an expression of type `Script`: check, then emit.

use crate::input::{Binding, Input};
use crate::program::Program;
use crate::source;
use crate::{emit, report};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use tcl_syntax::check;

/// The expansion of `tcl!` and `include_tcl!`.
pub(crate) fn expand(input: syn::Result<Input>) -> TokenStream {
    input.map_or_else(
        |error| script(refuse(error.into_compile_error()), None, &[]),
        |input| compile(&input),
    )
}

/// Checks and compiles the script and the files that go with it, or reports why they cannot be.
pub(crate) fn compile(input: &Input) -> TokenStream {
    let watch = input.file.iter().map(|file| {
        TokenStream::from_iter([file.watch_variables(), source::watch(&file.absolute)])
    });
    let origin = origin(input).unwrap_or_else(refuse);
    script(quote!(#(#watch)* #origin), input.namespace.as_deref(), &input.bindings)
}

/// The warnings and then an expression of type `Origin`, or else the errors.
fn origin(input: &Input) -> Result<TokenStream, TokenStream> {
    let program = Program::of(input).map_err(syn::Error::into_compile_error)?;
    if input.source.is_sketch {
        return Ok(for_editor());
    }
    let variables: Vec<String> = input.bindings.iter().map(Binding::variable).collect();
    let main = input.source.with_directives(&input.directives);
    let preamble = main.text.len() - input.source.text.len();
    let not_found = program.as_ref().map(|it| it.not_found(preamble)).unwrap_or_default();
    let scripts = program.iter().flat_map(|program| &program.scripts);
    let others: Vec<_> = scripts.map(|script| (&script.source, script.is_dependency)).collect();
    let (variables, namespace, not_found) = (&variables, input.namespace.as_deref(), &not_found);
    let known = check::Input { variables, namespace, not_found, ..check::Input::default() };
    let warnings = report::check_program(&main, &others, known)?;
    let private = quote!(::tcl_runtime::__private);
    if program.is_some() && source::is_editor() {
        return Ok(TokenStream::from_iter([warnings, for_editor()]));
    }
    if let Some(table) = program.as_ref().map(Program::table) {
        return Ok(quote!(#warnings #private::program(#table)));
    }
    let native = emit::script(&input.source);
    Ok(match input.file.as_ref().map(|file| file.absolute.to_string_lossy()) {
        Some(path) => quote!(#warnings #private::Origin::Included(#native, #path)),
        None => quote!(#warnings #private::Origin::Inline(#native)),
    })
}

/// An expression that has the right type and cannot be built. An editor needs no more, and should not
/// wait for the code of a whole program.
fn for_editor() -> TokenStream {
    quote! {
        const { ::core::assert!(false, "this Tcl was expanded for an editor, and cannot be built") };
        ::tcl_runtime::__private::refused()
    }
}

/// Reports `errors` from an expression of the right type, so that rustc adds none of its own.
fn refuse(errors: TokenStream) -> TokenStream {
    quote!(#errors ::tcl_runtime::__private::refused())
}

/// The values stay outside the block, where no generated name can hide one of the user's.
fn script(block: TokenStream, namespace: Option<&str>, bindings: &[Binding]) -> TokenStream {
    let (names, values) = (bindings.iter().map(Binding::variable), bindings.iter().map(value));
    let namespace = namespace.unwrap_or_default();
    quote!(::tcl_runtime::__private::script({ #block }, #namespace, [#((#names, #values)),*]))
}

/// Converts a Rust value, which is borrowed as `format!` borrows its arguments.
fn value(Binding { value, .. }: &Binding) -> TokenStream {
    let span = Span::mixed_site().located_at(value.span());
    quote_spanned!(span=> ::tcl_runtime::ToValue::to_value(&(#value)))
}
