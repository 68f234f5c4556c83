//! Lowered form to Rust.
//!
//! Each unit (the script, and every proc body, lambda and block within it) becomes a function and a
//! table. They go in a module of their own, where no name of the user's can be seen.
//!
//! - `sealed` finds the procs and loops during which no other Tcl can run. Their variables are Rust
//!   locals, and `types` says which of those hold only integers or only doubles. All other code
//!   keeps its variables in the frame's slots.
//! - `function` writes a function of each kind, and `statement` the statements within one.
//! - `node`, with `control`, `loops`, `expr`, `variable` and `call`, translates nodes one for one,
//!   wherever their variables are. Each gives an `operand`.

mod call;
mod control;
mod expr;
mod function;
mod loops;
mod node;
mod operand;
mod sealed;
mod statement;
mod table;
#[cfg(test)]
mod tests;
mod types;
mod variable;

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Literal as Token, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;
use tcl_syntax::lower::{self, Heading, Literal, Local, Node, Request, Survey, Unit};

use crate::source::Source;

/// rustc recurses on nested blocks, so a unit that nests deeper is left to the evaluator.
const DEPTH_LIMIT: usize = 64;

/// So is a function of more nodes than this, on which rustc would spend seconds and gigabytes.
const SIZE_LIMIT: usize = 4000;

/// An expression of type `&'static Native` for the whole source.
pub(crate) fn script(source: &Source) -> TokenStream {
    let survey = Survey::of(&source.text);
    let request = Request::whole(&source.text, survey.shadowed);
    let script = lower::script(Request { survey: Some(&survey), ..request });
    let program = Program::new(&script);
    let sealed = sealed::Procedures::find(&program);
    let units = program.units.iter().map(|unit| {
        let functions = function::emit(unit, &sealed);
        let (table, items) = (table::emit(unit, &program, &functions, &sealed), &functions.items);
        quote!(#items #table)
    });
    let Source { text, file, first_line, .. } = source;
    let root = program.units[0].table();
    quote! {{
        #[allow(unreachable_code, clippy::all, clippy::pedantic, clippy::nursery)]
        mod __tcl {
            use ::tcl_runtime::__private::*;
            static SOURCE: Source = Source { text: #text, file: #file, first_line: #first_line };
            #(#units)*
        }
        &__tcl::#root
    }}
}

/// All the units of a source, outermost first.
struct Program<'u> {
    units: Vec<Compiled<'u>>,
    numbers: HashMap<*const Unit, usize>,
}

/// A unit, with the names that its parts have in Rust.
struct Compiled<'u> {
    unit: &'u Unit,
    /// The proc whose body it is.
    heading: Option<&'u Heading>,
    is_lambda: bool,
    /// What its items are named after.
    stem: String,
    variables: Vec<Ident>,
    /// The variables that `upvar`, `global` or `variable` links.
    links: HashSet<Local>,
    calls_trace: bool,
}

impl<'u> Program<'u> {
    fn new(script: &'u Unit) -> Program<'u> {
        let mut units = vec![Compiled::new(script, None, "script".into())];
        let mut next = 0;
        while let Some(outer) = units.get(next).map(|compiled| compiled.unit) {
            for literal in &outer.literals {
                if let Literal::Code { unit, heading, span } = literal {
                    let name = heading.as_ref().map(|it| format!("proc_{}", spell(&it.name)));
                    let stem = format!("{}_{}", name.as_deref().unwrap_or("block"), units.len());
                    let compiled = Compiled::new(unit, heading.as_ref(), stem);
                    units.push(Compiled { is_lambda: *span != unit.span, ..compiled });
                }
            }
            next += 1;
        }
        let numbers = units.iter().enumerate().map(|(number, it)| (&raw const *it.unit, number));
        Program { numbers: numbers.collect(), units }
    }

    fn compiled(&self, unit: &Unit) -> &Compiled<'u> {
        &self.units[self.numbers[&std::ptr::from_ref(unit)]]
    }
}

impl<'u> Compiled<'u> {
    fn new(unit: &'u Unit, heading: Option<&'u Heading>, stem: String) -> Compiled<'u> {
        let mut taken = HashSet::new();
        // A plain name is `v_name`, and any other has its number in place of the `v`.
        let variable = |(number, name): (usize, &'u String)| match spell(name) {
            spelt if spelt == *name && taken.insert(name) => format_ident!("v_{spelt}"),
            spelt => format_ident!("v{number}_{spelt}"),
        };
        let variables = unit.variables.iter().enumerate().map(variable).collect();
        let (mut links, mut calls_trace) = (HashSet::new(), false);
        unit.body.walk(&mut |node| match node {
            Node::Link(it) => links.extend(it.pairs.iter().map(|(_, local)| *local)),
            Node::Call(it) => calls_trace |= it.name(unit) == Some("trace"),
            _ => {}
        });
        Compiled { unit, heading, is_lambda: false, stem, variables, links, calls_trace }
    }

    /// Whether rustc can be given it as one function.
    fn fits(&self) -> bool {
        self.unit.depth <= DEPTH_LIMIT && self.unit.body.size() <= SIZE_LIMIT
    }

    /// The name of one of its functions.
    fn function(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.stem)
    }

    fn table(&self) -> Ident {
        Ident::new(&self.stem.to_uppercase(), Span::call_site())
    }

    fn variable(&self, local: Local) -> &Ident {
        &self.variables[local.0]
    }
}

/// As much of a name as Rust can spell.
fn spell(name: &str) -> String {
    let letters = name.trim_start_matches(':').chars().take(40);
    letters.map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).collect()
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
