//! Reading the script that `include_tcl!` names.

use super::Source;
use proc_macro2::TokenStream;
use quote::quote;
use std::path::{Path, PathBuf};
use std::{env, fs, io};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Lit, LitStr, Token};
use tcl_syntax::encoding::Encoding;
use tcl_syntax::source;

syn::custom_keyword!(encoding);

/// `"path"` or `"path", encoding = "name"`.
struct Arguments {
    path: Expr,
    encoding: Option<LitStr>,
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut arguments = Arguments { path: input.parse()?, encoding: None };
        if input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            input.parse::<encoding>()?;
            input.parse::<Token![=]>()?;
            arguments.encoding = Some(input.parse()?);
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(arguments)
    }
}

/// The file that a script was read from.
pub(crate) struct File {
    /// Its absolute path.
    pub path: String,
    /// An item that makes cargo rebuild when the file, or a variable in its path, changes.
    pub watch: TokenStream,
}

impl Source {
    /// The script in the file that `arguments` name.
    pub fn from_file(arguments: TokenStream) -> syn::Result<(Source, File)> {
        let Arguments { path: written, encoding } = syn::parse2(arguments)?;
        let name = string_of(&written)?;
        let path = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&name);
        let failure = |reason: String| {
            syn::Error::new_spanned(&written, format!("couldn't read file \"{name}\": {reason}"))
        };
        let path = std::path::absolute(path).map_err(|error| failure(error.to_string()))?;
        let bytes = read(&path).map_err(|error| failure(explain(&error, &name)))?;
        let text = match encoding.as_ref().map(named).transpose()?.flatten() {
            Some(encoding) => source::normalise(&encoding.decode(&bytes)),
            None => source::decode(&bytes).map_err(|error| {
                let remedy = format!("include_tcl!({name:?}, encoding = \"iso8859-1\")");
                failure(format!(
                    "{error}\nhelp: save it as UTF-8, or name its encoding: `{remedy}`"
                ))
            })?,
        };
        let path = path.to_string_lossy().into_owned();
        let watch = quote! {
            const _: (&::core::primitive::str, &[::core::primitive::u8]) =
                (#written, ::core::include_bytes!(#path));
        };
        Ok((Source::from_text(text, name, written.span()), File { path, watch }))
    }
}

/// The value of a string literal, or of `concat!` and `env!`, which rustc has yet to expand.
fn string_of(expression: &Expr) -> syn::Result<String> {
    let unsupported = || {
        let message = "expected a path: a string literal, or `concat!` and `env!` of literals";
        syn::Error::new_spanned(expression, message)
    };
    let call = match expression {
        Expr::Lit(ExprLit { lit: Lit::Str(literal), .. }) => return Ok(literal.value()),
        Expr::Group(group) => return string_of(&group.expr),
        Expr::Macro(call) => &call.mac,
        _ => return Err(unsupported()),
    };
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    match (call.path.segments.last(), arguments.first()) {
        (Some(name), _) if name.ident == "concat" => arguments.iter().map(string_of).collect(),
        (Some(name), Some(variable)) if name.ident == "env" => {
            env::var(string_of(variable)?).map_err(|error| syn::Error::new_spanned(variable, error))
        }
        _ => Err(unsupported()),
    }
}

/// Reads only an ordinary file: a pipe or a device could keep the build waiting for ever.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    match fs::metadata(path)? {
        found if found.is_file() => fs::read(path),
        found if found.is_dir() => Err(io::Error::other("it is a folder")),
        _ => Err(io::Error::other("it is not an ordinary file")),
    }
}

fn explain(error: &io::Error, name: &str) -> String {
    match error.kind() {
        io::ErrorKind::NotFound if Path::new(name).is_relative() => {
            "no such file or directory\nnote: the path starts at the folder that holds Cargo.toml"
                .into()
        }
        io::ErrorKind::NotFound => "no such file or directory".into(),
        _ => error.to_string(),
    }
}

/// The encoding that a literal names, unless it is the one that needs no naming.
fn named(literal: &LitStr) -> syn::Result<Option<Encoding>> {
    match literal.value().as_str() {
        "utf-8" => Ok(None),
        name => Encoding::named(name)
            .map(Some)
            .ok_or_else(|| syn::Error::new(literal.span(), format!("unknown encoding \"{name}\""))),
    }
}
