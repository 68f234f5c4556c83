//! What stands between a macro's delimiters: attributes, then the script in one of three forms.

use crate::screen::screen;
use crate::source::{Source, WrittenPath};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Ident, LitStr, Token, parse_quote};
use tcl_syntax::name;

/// A macro's input, with its script recovered.
pub(crate) struct Input {
    /// The entries of `#![with(...)]`.
    pub bindings: Vec<Binding>,
    /// The folders of `#![embed(...)]`.
    pub embed: Vec<WrittenPath>,
    /// The folders of `#![packages(...)]`.
    pub packages: Vec<WrittenPath>,
    /// The name in `#![namespace(...)]`, without a leading `::`.
    pub namespace: Option<String>,
    /// The other attributes, each from its `#`. They are for the checker.
    pub directives: Vec<TokenStream>,
    /// The script.
    pub source: Source,
    /// Its file, if it has one of its own.
    pub file: Option<WrittenPath>,
}

/// A Rust value that becomes a variable: `name` or `name = expression`.
pub(crate) struct Binding {
    /// The variable.
    pub name: Ident,
    /// Its value.
    pub value: Expr,
}

impl Binding {
    /// The variable's name in Tcl, where `r#type` is `type`.
    pub fn variable(&self) -> String {
        self.name.unraw().to_string()
    }
}

impl Parse for Binding {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        // Any word may name a Tcl variable, but a keyword cannot stand for a Rust one.
        if input.peek2(Token![=]) {
            let name = Ident::parse_any(input)?;
            input.parse::<Token![=]>()?;
            return Ok(Binding { name, value: input.parse()? });
        }
        let name: Ident = input.parse()?;
        Ok(Binding { value: parse_quote!(#name), name })
    }
}

impl Input {
    /// The input of a macro that holds its script, as tokens or as a lone string literal.
    pub fn inline(input: TokenStream) -> syn::Result<Input> {
        let tokens: Vec<TokenTree> = input.into_iter().collect();
        let (attributes, script) = tokens.split_at(attributes_length(&tokens));
        let source = match lone_string(script) {
            Some(literal) => Source::from_string(&literal),
            None => Source::from_tokens(attributes, script)?,
        };
        Input::new(attributes, source, None)
    }

    /// The input of a macro that names a file.
    pub fn included(input: TokenStream) -> syn::Result<Input> {
        let tokens: Vec<TokenTree> = input.into_iter().collect();
        let (attributes, arguments) = tokens.split_at(attributes_length(&tokens));
        let (source, file) = Source::from_file(arguments.iter().cloned().collect())?;
        Input::new(attributes, source, Some(file))
    }

    fn new(
        attributes: &[TokenTree],
        source: Source,
        file: Option<WrittenPath>,
    ) -> syn::Result<Input> {
        let mut input = Input {
            bindings: Vec::new(),
            embed: Vec::new(),
            packages: Vec::new(),
            namespace: None,
            directives: Vec::new(),
            source,
            file,
        };
        for attribute in attributes.chunks(ATTRIBUTE_LENGTH) {
            input.add(attribute.iter().cloned().collect())?;
        }
        let bindings = &input.bindings;
        for (count, binding) in bindings.iter().enumerate() {
            if bindings[..count].iter().any(|earlier| earlier.variable() == binding.variable()) {
                let message = format!("`{}` is given twice", binding.variable());
                return Err(syn::Error::new(binding.name.span(), message));
            }
        }
        screen(&input.source)?;
        Ok(input)
    }

    fn add(&mut self, tokens: TokenStream) -> syn::Result<()> {
        let attribute = syn::Attribute::parse_inner.parse2(tokens.clone())?.remove(0);
        let refuse = |message| Err(syn::Error::new_spanned(attribute.path(), message));
        match attribute.path().get_ident().map(Ident::to_string).unwrap_or_default().as_str() {
            "with" => self.bindings.extend(entries(&attribute)?),
            "embed" => self.embed.extend(folders(&attribute)?),
            "packages" => self.packages.extend(folders(&attribute)?),
            "namespace" if self.namespace.is_some() => return refuse("`namespace` is given twice"),
            "namespace" => self.namespace = Some(attribute.parse_args_with(namespace)?),
            "allow" | "commands" | "deny" => self.directives.push(tokens),
            _ => {
                return refuse(
                    "unknown attribute: expected `with`, `embed`, `packages`, `namespace`, \
                    `allow`, `deny` or `commands`",
                );
            }
        }
        Ok(())
    }
}

fn entries<T: Parse>(attribute: &syn::Attribute) -> syn::Result<Punctuated<T, Token![,]>> {
    attribute.parse_args_with(Punctuated::parse_terminated)
}

fn folders(attribute: &syn::Attribute) -> syn::Result<Punctuated<WrittenPath, Token![,]>> {
    let none =
        || syn::Error::new_spanned(&attribute.meta, "expected a folder, as in `(\"scripts\")`");
    Some(entries(attribute)?).filter(|folders| !folders.is_empty()).ok_or_else(none)
}

/// `name`, `outer::inner`, or a string for a name that Rust cannot spell.
fn namespace(input: ParseStream<'_>) -> syn::Result<String> {
    let missing = input.error("expected the name of a namespace, as in `#![namespace(shapes)]`");
    let written = match input.parse::<Option<LitStr>>()? {
        Some(literal) => literal.value(),
        None => {
            input.parse::<Option<Token![::]>>()?;
            let parts = Punctuated::<_, Token![::]>::parse_separated_nonempty_with;
            let parts = parts(input, Ident::parse_any).map_err(|_| missing.clone())?;
            parts.iter().map(|part| format!("::{}", part.unraw())).collect()
        }
    };
    Some(name::qualify("", &written)).filter(|path| !path.is_empty()).ok_or(missing)
}

/// An attribute is `#`, `!` and a bracketed group.
const ATTRIBUTE_LENGTH: usize = 3;

/// How many of the leading tokens belong to attributes.
fn attributes_length(tokens: &[TokenTree]) -> usize {
    let is_attribute = |tokens: &&[TokenTree]| {
        matches!(tokens, [TokenTree::Punct(hash), TokenTree::Punct(bang), TokenTree::Group(group)]
            if (hash.as_char(), bang.as_char(), group.delimiter()) == ('#', '!', Delimiter::Bracket))
    };
    tokens.chunks(ATTRIBUTE_LENGTH).take_while(is_attribute).count() * ATTRIBUTE_LENGTH
}

/// The literal, if `tokens` are one string and perhaps a trailing comma.
fn lone_string(tokens: &[TokenTree]) -> Option<LitStr> {
    let literal = match tokens {
        [literal] => literal,
        [literal, TokenTree::Punct(comma)] if comma.as_char() == ',' => literal,
        _ => return None,
    };
    match literal {
        TokenTree::Literal(_) => syn::parse2(literal.clone().into()).ok(),
        // What `macro_rules!` puts around an `$expression`.
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            lone_string(&Vec::from_iter(group.stream()))
        }
        _ => None,
    }
}
