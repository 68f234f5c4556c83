//! Lowered form to Rust.
//!
//! Each unit (the script, and every proc body, lambda and block within it) becomes a function and a
//! table. Those of a file go in a module of their own, where no name of the user's can be seen.
//!
//! - `sealed` finds the procs and loops during which no other Tcl can run, from the `shape` of each
//!   proc and the likely `callee` of each call. Their variables are Rust locals, and `types` says
//!   which of those hold only integers or only doubles. All other code keeps its variables in the
//!   frame's slots.
//! - `function` and `procedure` write a function of each kind, and `statement` the statements in one.
//! - `node`, with `control`, `loops`, `expr`, `variable`, `call` and `direct`, translates nodes one for
//!   one, wherever their variables are. Each gives an `operand`. Arithmetic gets an `attempt` first.

mod attempt;
mod call;
mod callee;
mod control;
mod direct;
mod expr;
mod function;
mod loops;
mod node;
mod operand;
mod procedure;
mod program;
mod sealed;
mod shape;
mod statement;
mod table;
#[cfg(test)]
mod tests;
mod types;
mod variable;

use proc_macro2::{Ident, Literal as Token, Span, TokenStream};
use program::{Compiled, Program};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;
use tcl_syntax::lower::{self, Request, Survey, Unit};

use crate::source::Source;

/// rustc recurses on nested blocks, so a unit that nests deeper is left to the evaluator.
const DEPTH_LIMIT: usize = 64;

/// So is a function of more nodes than this, on which rustc would spend seconds and gigabytes.
const SIZE_LIMIT: usize = 4000;

/// An expression of type `&'static Native` for a source that stands alone.
pub(crate) fn script(source: &Source) -> TokenStream {
    let (modules, roots) = files(&[source]);
    quote!({ #modules #(#roots)* })
}

/// The items for the files of one program, and an expression of type `&'static Native` for each.
pub(crate) fn files(sources: &[&Source]) -> (TokenStream, Vec<TokenStream>) {
    let scripts: Vec<_> = sources.iter().map(|source| lowered(&source.text)).collect();
    let program = Program::new(&scripts);
    let sealed = sealed::Procedures::find(&program);
    let (mut modules, mut roots) = (TokenStream::new(), Vec::new());
    for (units, source) in program.units.chunk_by(|a, b| a.file == b.file).zip(sources) {
        let items = units.iter().map(|unit| {
            let functions = function::emit(unit, &sealed);
            let (table, items) =
                (table::emit(unit, &program, &functions, &sealed), &functions.items);
            quote!(#items #table)
        });
        let (Source { text, file, first_line, .. }, module, root) =
            (source, units[0].module(), units[0].table());
        modules.extend(quote! {
            pub mod #module {
                use ::tcl_runtime::__private::*;
                static SOURCE: Source = Source { text: #text, file: #file, first_line: #first_line };
                #(#items)*
            }
        });
        roots.push(quote!(&__tcl::#module::#root));
    }
    let modules = quote! {
        #[allow(unreachable_code, clippy::all, clippy::pedantic, clippy::nursery)]
        mod __tcl { #modules }
    };
    (modules, roots)
}

fn lowered(text: &str) -> Unit {
    let survey = Survey::of(text);
    lower::script(Request { survey: Some(&survey), ..Request::whole(text, survey.shadowed) })
}

/// A number without a suffix.
fn number(number: usize) -> Token {
    Token::usize_unsuffixed(number)
}

/// The name of a variant that has no fields.
fn variant(variant: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{variant:?}"))
}

fn label(name: &str) -> Lifetime {
    Lifetime::new(&format!("'{name}"), Span::call_site())
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}
