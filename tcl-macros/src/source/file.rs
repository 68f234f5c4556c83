//! Reading the script that `include_tcl!` names.

use super::{Source, WrittenPath};
use proc_macro2::TokenStream;
use std::path::Path;
use std::{fs, io};
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Token};
use tcl_syntax::encoding::Encoding;
use tcl_syntax::source;

syn::custom_keyword!(encoding);

/// `"path"` or `"path", encoding = "name"`.
struct Arguments {
    path: WrittenPath,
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

impl Source {
    /// The script in the file that `arguments` name.
    pub fn from_file(arguments: TokenStream) -> syn::Result<(Source, WrittenPath)> {
        let Arguments { path, encoding } = syn::parse2(arguments)?;
        let name = &path.name;
        let failure = |reason| path.error(format!("couldn't read file \"{name}\": {reason}"));
        let bytes = read(&path.absolute).map_err(|error| failure(path.explain(&error)))?;
        let text = match encoding.as_ref().map(named).transpose()?.flatten() {
            Some(encoding) => source::normalise(&encoding.decode(&bytes)),
            None => source::decode(&bytes).map_err(|error| {
                let remedy = format!("include_tcl!({name:?}, encoding = \"iso8859-1\")");
                failure(format!(
                    "{error}\nhelp: save it as UTF-8, or name its encoding: `{remedy}`"
                ))
            })?,
        };
        Ok((Source::from_text(text, name.clone(), path.span()), path))
    }
}

/// Reads only an ordinary file: a pipe or a device could keep the build waiting for ever.
pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    match fs::metadata(path)? {
        found if found.is_file() => fs::read(path),
        found if found.is_dir() => Err(io::Error::other("it is a folder")),
        _ => Err(io::Error::other("it is not an ordinary file")),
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
