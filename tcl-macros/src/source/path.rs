//! The paths that a macro is given: of its file, and of the folders that it embeds.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Lit, Token};

/// A path in a macro's input.
pub(crate) struct WrittenPath {
    written: Expr,
    /// Its text, which diagnostics show.
    pub name: String,
    /// The absolute path that it means.
    pub absolute: PathBuf,
}

impl Parse for WrittenPath {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let written = input.parse()?;
        let name = string_of(&written)?;
        let absolute = std::path::absolute(crate_folder().join(&name))
            .map_err(|error| syn::Error::new_spanned(&written, error))?;
        Ok(WrittenPath { written, name, absolute })
    }
}

impl WrittenPath {
    /// Where it stands.
    pub fn span(&self) -> Span {
        self.written.span()
    }

    /// An error that underlines it.
    pub fn error(&self, message: impl std::fmt::Display) -> syn::Error {
        syn::Error::new_spanned(&self.written, message)
    }

    /// The absolute path without any `..`.
    pub fn normal(&self) -> PathBuf {
        let mut normal = PathBuf::new();
        for part in self.absolute.components() {
            if part != Component::ParentDir {
                normal.push(part);
                continue;
            }
            if normal.is_symlink() {
                normal = fs::canonicalize(&normal).unwrap_or(normal);
            }
            normal.pop();
        }
        normal
    }

    /// An item that makes cargo rebuild when a variable in the path changes.
    pub fn watch_variables(&self) -> TokenStream {
        let written = &self.written;
        quote!(const _: &::core::primitive::str = #written;)
    }

    /// Why it could not be read.
    pub fn explain(&self, error: &io::Error) -> String {
        match error.kind() {
            io::ErrorKind::NotFound if Path::new(&self.name).is_relative() => {
                "no such file or directory\nnote: the path starts at the folder that holds Cargo.toml"
                    .into()
            }
            io::ErrorKind::NotFound => "no such file or directory".into(),
            _ => error.to_string(),
        }
    }
}

/// The folder that holds the crate's `Cargo.toml`.
pub(crate) fn crate_folder() -> PathBuf {
    let folder = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    folder.or_else(|| env::current_dir().ok()).unwrap_or_default()
}

/// An item that makes cargo rebuild when a file changes. It puts nothing in the binary.
pub(crate) fn watch(file: &Path) -> TokenStream {
    let file = file.to_string_lossy();
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#file);
    )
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
