//! `tcl_procs!`: a script's public procs as Rust functions, and its namespaces as modules.
//!
//! - `outline` finds the procs, and `links` their by-name parameters.
//! - `spelling` and `comment` turn names and comments into Rust's.
//! - This module writes the items. Each function is one call of `Library::call`.

mod comment;
mod links;
mod outline;
mod spelling;

use crate::input::Input;
use crate::script;
use crate::source::{Location, Source};
use links::{Links, Usage};
use outline::{Namespace, Outline, Proc};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};
use tcl_syntax::parameters::Parameter;

/// The items for a script. They are written even if it has errors, so that callers get none.
pub(crate) fn expand(input: syn::Result<Input>) -> TokenStream {
    let input = match input {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let source = &input.source;
    let home = input.namespace.as_deref().unwrap_or_default();
    let outline = Outline::of(&source.text, home);
    let writer = Writer { source, outline: &outline, links: Links::of(&source.text, &outline) };
    let library = library_name(source, home);
    let items = writer.items(outline.global(), &Reach::Static(&library));
    let script = script::compile(&input);
    quote! {
        static #library: ::tcl_runtime::__private::Library = ::tcl_runtime::__private::Library(|| #script);
        #items
    }
}

/// A name that no other script in the same module has.
fn library_name(source: &Source, home: &str) -> Ident {
    let mut hasher = DefaultHasher::new();
    (&source.text, source.first_line, home).hash(&mut hasher);
    format_ident!("__TCL_LIBRARY_{:016X}", hasher.finish())
}

/// Only lints that look inside another crate's macros, since to allow one that the user has
/// forbidden is an error.
fn allowed_lints() -> TokenStream {
    quote!(#[allow(clippy::all, clippy::pedantic, clippy::impl_trait_in_params, rustdoc::all)])
}

/// How an item names the script's `Library`.
///
/// A module cannot name what is declared in a function's body, where doctests put the macro. So
/// each module declares a type, and the code around the module gives that type the library.
enum Reach<'i> {
    Static(&'i Ident),
    Module,
}

impl Reach<'_> {
    fn library(&self) -> TokenStream {
        match self {
            Reach::Static(name) => quote!((&#name)),
            Reach::Module => quote!(__Tcl::LIBRARY),
        }
    }
}

struct Writer<'w> {
    source: &'w Source,
    outline: &'w Outline,
    links: Links,
}

impl Writer<'_> {
    fn items(&self, namespace: &Namespace, reach: &Reach) -> TokenStream {
        let procs: Vec<_> = self.outline.public_procs(namespace).collect();
        let names = spelling::items(procs.iter().map(|proc| proc.tail()));
        let functions =
            procs.iter().zip(names).map(|(proc, name)| self.function(proc, &name, reach));

        let children: Vec<_> = self.outline.public_children(namespace).collect();
        let names = spelling::items(children.iter().map(|child| child.tail()));
        let modules =
            children.iter().zip(names).map(|(child, name)| self.module(child, &name, reach));
        functions.chain(modules).collect()
    }

    fn module(&self, namespace: &Namespace, name: &str, reach: &Reach) -> TokenStream {
        let (name, library) = (Ident::new_raw(name, Span::call_site()), reach.library());
        let summary = format!("The procs of the Tcl namespace `{}`.", namespace.path);
        let doc = namespace.comment.as_ref().unwrap_or(&summary);
        let items = self.items(namespace, &Reach::Module);
        let allowed = allowed_lints();
        quote! {
            #[doc = #doc]
            #allowed
            pub mod #name {
                pub(super) struct __Tcl;
                #items
            }
            impl #name::__Tcl {
                const LIBRARY: &'static ::tcl_runtime::__private::Library = #library;
            }
        }
    }

    fn function(&self, proc: &Proc, name: &str, reach: &Reach) -> TokenStream {
        let place = match self.source.locate(proc.name_span) {
            Location::Tokens { first, .. } => Span::call_site().located_at(first),
            Location::Text(_) => Span::call_site(),
        };
        let (name, library, path) = (Ident::new_raw(name, place), reach.library(), &proc.path);
        let local = |name: &str| Ident::new_raw(name, Span::mixed_site());
        let interp = local(spelling::INTERP);
        let mut names =
            spelling::parameters(&proc.parameters.list).into_iter().map(|name| local(&name));
        let (mut declarations, arguments): (Vec<_>, Vec<_>) = (proc.parameters.single().iter())
            .zip(names.by_ref())
            .map(|(parameter, name)| self.parameter(proc, parameter, &name))
            .unzip();
        let rest = names.next();
        declarations.extend(rest.iter().map(|rest| quote!(#rest: impl ::tcl_runtime::Arguments)));
        let rest = rest.map_or_else(|| quote!(()), |rest| quote!(#rest));
        let doc = comment::of_function(proc);
        let allowed = allowed_lints();
        quote! {
            #[doc = #doc]
            #allowed
            pub fn #name(#interp: &mut ::tcl_runtime::Interp, #(#declarations),*)
                -> ::tcl_runtime::Result<::tcl_runtime::Value>
            {
                #library.call(#interp, #path, [#(::tcl_runtime::__private::Argument::#arguments),*], #rest)
            }
        }
    }

    /// A parameter's declaration, and the variant of `Argument` that passes it.
    fn parameter(
        &self,
        proc: &Proc,
        parameter: &Parameter,
        name: &Ident,
    ) -> (TokenStream, TokenStream) {
        let (to_value, tcl_name) = (quote!(::tcl_runtime::ToValue), &parameter.name);
        if let Some(usage) = self.links.usage(&proc.path, tcl_name) {
            let usage = match usage {
                Usage::Scalar => quote!(Scalar),
                Usage::Open => quote!(Open),
            };
            return (
                quote!(#name: &mut (impl #to_value + ::tcl_runtime::FromValue)),
                quote!(ByName(#tcl_name, ::tcl_runtime::__private::Usage::#usage, #name)),
            );
        }
        match &parameter.default {
            Some(default) => (
                quote!(#name: impl ::tcl_runtime::Optional),
                quote!(Optional(::tcl_runtime::Optional::into_word(#name), #default)),
            ),
            None => (quote!(#name: impl #to_value), quote!(Value(#to_value::to_value(&#name)))),
        }
    }
}
