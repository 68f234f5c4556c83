//! One method as a subcommand: code that converts the words, calls it and converts its result.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{
    Error, FnArg, Ident, ImplItemFn, Lifetime, Pat, PatType, Receiver, ReturnType, Signature, Type,
};

use super::{last_name, ungrouped};

/// The method's entry in `Object::METHODS`.
pub(super) fn entry(function: &ImplItemFn, this: &Receiver) -> syn::Result<TokenStream> {
    let signature = &function.sig;
    refuse_unfit(signature)?;
    let (caller, words) = (local("caller"), local("words"));
    let mut run = call(signature, this, &caller, &words)?;
    if signature.asyncness.is_some() {
        run = quote! {
            ::tcl_runtime::__private::wait(#caller, #words, async |#caller, #words| { #run })
        };
    }
    let name = signature.ident.unraw().to_string();
    let conditions = function.attrs.iter().filter(|it| it.path().is_ident("cfg"));
    Ok(quote! {
        #(#conditions)*
        ::tcl_runtime::__private::Method { name: #name, run: |#caller, #words| { #run } }
    })
}

fn refuse_unfit(signature: &Signature) -> syn::Result<()> {
    if let Some(keyword) = signature.unsafety {
        return Err(unfit(keyword, "a script cannot call an `unsafe` method"));
    }
    let generics = &signature.generics;
    let is_opaque = |it: &&PatType| matches!(*it.ty, Type::ImplTrait(_));
    let generic = (generics.type_params().map(Spanned::span))
        .chain(generics.const_params().map(Spanned::span))
        .chain(parameters(signature).filter(is_opaque).map(|it| it.ty.span()))
        .next();
    generic.map_or(Ok(()), |span| Err(unfit(span, "a script cannot call a generic method")))
}

fn unfit(place: impl Spanned, problem: &str) -> Error {
    let remedy = "to keep it from Tcl, move it to another `impl` block or make it `pub(crate)`";
    Error::new(place.span(), format!("{problem}; {remedy}"))
}

fn parameters(signature: &Signature) -> impl Iterator<Item = &PatType> {
    signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(parameter),
        FnArg::Receiver(_) => None,
    })
}

/// A name that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The statements that make the call. The object is taken last, so that a method which consumes it
/// does not when an argument is refused.
fn call(
    signature: &Signature,
    this: &Receiver,
    caller: &Ident,
    words: &Ident,
) -> syn::Result<TokenStream> {
    let mut parameters = parameters(signature).peekable();
    let context = parameters.next_if(|first| context_name(&first.ty).is_some());
    if let (Some(context), Some(_)) = (context, signature.asyncness)
        && context_name(&context.ty).is_some_and(|name| name == "Caller")
    {
        let message = "an async method cannot take the `Caller`; it can take `&mut Interp`";
        return Err(Error::new_spanned(&context.ty, message));
    }
    let context = context.map(|_| quote!(#caller,));

    let (mut usage, mut names, mut conversions) = (Vec::new(), Vec::new(), Vec::new());
    for (index, parameter) in parameters.enumerate() {
        let (name, kind) = (format_ident!("{}{index}", local("word")), as_parameter(&parameter.ty));
        usage.push(match &*parameter.pat {
            Pat::Ident(pattern) => {
                let name = pattern.ident.unraw().to_string();
                let name = name.trim_start_matches('_');
                quote_spanned!(kind.span()=> (#kind::COUNT, #name))
            }
            _ => quote_spanned!(kind.span()=> (#kind::COUNT, #kind::NAME)),
        });
        conversions.push(convert(&name, &kind, &quote!(#name), caller));
        names.push(name);
    }
    let (object, method) = (local("this"), &signature.ident);
    let receive = receive(this, &object, caller, words)?;
    let wait = signature.asyncness.map(|_| quote!(.await));
    let output = match &signature.output {
        ReturnType::Type(_, output) => output.span(),
        ReturnType::Default => method.span(),
    };
    let result = Ident::new("__result", Span::mixed_site().located_at(output));
    Ok(quote! {
        let [#(#names),*] = ::tcl_runtime::__private::share(&[#(#usage),*], #words.split_at(2))?;
        #(#conversions)*
        #receive
        let #result = Self::#method(#object, #context #(#names),*) #wait;
        ::tcl_runtime::__private::reply(#result)
    })
}

/// The statement that binds `self`.
fn receive(
    this: &Receiver,
    name: &Ident,
    caller: &Ident,
    words: &Ident,
) -> syn::Result<TokenStream> {
    let is_self = |subject: &Type| last_name(subject).is_some_and(|name| name == "Self");
    match &*this.ty {
        Type::Reference(reference) if is_self(&reference.elem) => {
            Ok(convert(name, &as_parameter(&this.ty), &quote!(&#words[..1]), caller))
        }
        owned if is_self(owned) => {
            Ok(quote!(let #name = ::tcl_runtime::__private::consume(#caller, &#words[0])?;))
        }
        other => Err(unfit(other, "a subcommand takes `&self`, `&mut self` or `self`")),
    }
}

fn convert(name: &Ident, kind: &TokenStream, words: &TokenStream, caller: &Ident) -> TokenStream {
    let (found, guard) = (local("found"), local("guard"));
    let call =
        quote_spanned!(kind.span()=> #kind::convert(#caller, #words, &mut #found, &mut #guard));
    quote! {
        let mut #found = ::core::option::Option::None;
        let mut #guard = ::core::option::Option::None;
        let #name = #call?;
    }
}

/// `Interp` or `Caller`, if the type is a `&mut` to one.
fn context_name(subject: &Type) -> Option<String> {
    let Type::Reference(reference) = ungrouped(subject) else { return None };
    reference.mutability?;
    last_name(&reference.elem).filter(|name| name == "Interp" || name == "Caller")
}

/// `<Type as Parameter<_>>`. The method's own lifetimes mean nothing outside it, and are left out.
fn as_parameter(subject: &Type) -> TokenStream {
    struct Elide;

    impl VisitMut for Elide {
        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if lifetime.ident != "static" {
                *lifetime = Lifetime::new("'_", lifetime.span());
            }
        }
    }

    let mut subject = subject.clone();
    Elide.visit_type_mut(&mut subject);
    quote_spanned!(subject.span()=> <#subject as ::tcl_runtime::__private::Parameter<_>>)
}
