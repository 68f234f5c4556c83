//! `#[object]`: an `impl` block's type as a Tcl command, with its `pub` methods as subcommands.
//!
//! The block is passed on as it is. Beside it goes an `impl Object`, whose table has one entry from
//! `method` for each subcommand.

mod method;

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Error, ImplItem, Item, ItemImpl, Type, Visibility};

/// The block and its `impl Object`. All that is sound is written even beside an error, so that the
/// code which uses the type gets none.
pub(crate) fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let unwanted = (!arguments.is_empty())
        .then(|| Error::new_spanned(arguments, "`#[object]` takes no arguments"))
        .map(Error::into_compile_error);
    let object = block(item.clone()).and_then(|block| object(&block));
    let object = object.unwrap_or_else(Error::into_compile_error);
    quote!(#item #unwanted #object)
}

fn block(item: TokenStream) -> syn::Result<ItemImpl> {
    let Item::Impl(block) = syn::parse2(item)? else {
        let message = "`#[object]` goes on the `impl` block that holds the type's methods";
        return Err(Error::new(proc_macro2::Span::call_site(), message));
    };
    if let Some((_, name, _)) = &block.trait_ {
        let message = "`#[object]` goes on the type's own `impl` block, not on that of a trait";
        return Err(Error::new_spanned(name, message));
    }
    if let Some(lifetime) = block.generics.lifetimes().next() {
        let message = "an object cannot borrow: a script may keep it for any length of time";
        return Err(Error::new_spanned(lifetime, message));
    }
    Ok(block)
}

fn object(block: &ItemImpl) -> syn::Result<TokenStream> {
    let subject = &block.self_ty;
    let name = last_name(subject)
        .ok_or_else(|| Error::new_spanned(subject, "an object must be a struct or an enum"))?;
    let (mut methods, mut errors) = (Vec::new(), Vec::new());
    for item in &block.items {
        if let ImplItem::Fn(function) = item
            && let (Visibility::Public(_), Some(this)) = (&function.vis, function.sig.receiver())
        {
            match method::entry(function, this) {
                Ok(entry) => methods.push(entry),
                Err(error) => errors.push(error.into_compile_error()),
            }
        }
    }
    let mut generics = block.generics.clone();
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(syn::parse_quote!('static));
    }
    let (parameters, _, bounds) = generics.split_for_impl();
    Ok(quote! {
        #(#errors)*
        impl #parameters ::tcl_runtime::Object for #subject #bounds {
            const NAME: &'static str = #name;
            const METHODS: &'static [::tcl_runtime::__private::Method] = &[#(#methods),*];
        }
    })
}

/// A type's name, without its module and its arguments.
fn last_name(subject: &Type) -> Option<String> {
    match ungrouped(subject) {
        Type::Path(path) => Some(path.path.segments.last()?.ident.unraw().to_string()),
        _ => None,
    }
}

/// A type without the invisible brackets that `macro_rules!` puts round it.
fn ungrouped(subject: &Type) -> &Type {
    match subject {
        Type::Group(group) => ungrouped(&group.elem),
        _ => subject,
    }
}
