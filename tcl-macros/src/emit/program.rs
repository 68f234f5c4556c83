//! The units of a program, and the names that their parts have in Rust.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use tcl_syntax::lower::{Heading, Literal, Local, Node, Unit};
use tcl_syntax::name;

use super::{DEPTH_LIMIT, SIZE_LIMIT};

/// All the units, file by file and outermost first.
pub(super) struct Program<'u> {
    pub(super) units: Vec<Compiled<'u>>,
    numbers: HashMap<*const Unit, usize>,
}

/// A unit, with the names that its parts have in Rust.
pub(super) struct Compiled<'u> {
    pub(super) unit: &'u Unit,
    /// The number of its file.
    pub(super) file: usize,
    /// The path of the namespace that it is likely to run in, if the text shows that.
    pub(super) namespace: Option<String>,
    /// The proc whose body it is.
    pub(super) heading: Option<&'u Heading>,
    is_lambda: bool,
    /// What its items are named after.
    stem: String,
    pub(super) variables: Vec<Ident>,
    /// The variables that `upvar`, `global` or `variable` links.
    pub(super) links: HashSet<Local>,
    pub(super) calls_trace: bool,
}

impl<'u> Program<'u> {
    pub(super) fn new(scripts: &'u [Unit]) -> Program<'u> {
        let mut units = Vec::new();
        for (file, script) in scripts.iter().enumerate() {
            let (first, mut next) = (units.len(), units.len());
            let top = Compiled::new(script, None, "script".into());
            units.push(Compiled { file, namespace: Some(String::new()), ..top });
            while let Some(outer) = units.get(next) {
                units.extend(outer.inner_units(units.len() - first));
                next += 1;
            }
        }
        let numbers = units.iter().enumerate().map(|(number, it)| (&raw const *it.unit, number));
        Program { numbers: numbers.collect(), units }
    }

    pub(super) fn compiled(&self, unit: &Unit) -> &Compiled<'u> {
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
        let (file, namespace, is_lambda) = Default::default();
        Compiled { unit, file, namespace, heading, is_lambda, stem, variables, links, calls_trace }
    }

    /// The units of its literals, numbered from `first`.
    fn inner_units(&self, first: usize) -> Vec<Compiled<'u>> {
        let (entered, mut units) = (self.entered_namespaces(), Vec::new());
        for (at, literal) in self.unit.literals.iter().enumerate() {
            let Literal::Code { unit, heading, span } = literal else { continue };
            let name = heading.as_ref().map(|it| format!("proc_{}", spell(&it.name)));
            let stem = format!("{}_{}", name.as_deref().unwrap_or("block"), first + units.len());
            let is_lambda = *span != unit.span;
            let namespace = match (heading, entered.get(&at)) {
                (Some(it), _) => self.path_of(&it.name).map(|it| name::qualifiers(&it).to_owned()),
                (_, Some(path)) => path.and_then(|path| self.path_of(path)),
                _ if is_lambda => None,
                _ => self.namespace.clone(),
            };
            let compiled = Compiled::new(unit, heading.as_ref(), stem);
            units.push(Compiled { file: self.file, namespace, is_lambda, ..compiled });
        }
        units
    }

    /// The literals that it gives to `namespace eval`, each with the namespace if that is literal.
    fn entered_namespaces(&self) -> HashMap<usize, Option<&'u str>> {
        let (unit, mut entered) = (self.unit, HashMap::new());
        unit.body.walk(&mut |node| {
            if let Node::Call(call) = node
                && call.name(unit).map(name::tail) == Some("namespace")
                && let [_, _, path, script] = call.words.as_slice()
                && let Node::Literal(script) = script.node
            {
                entered.insert(
                    script,
                    if let Node::Literal(it) = path.node { unit.text(it) } else { None },
                );
            }
        });
        entered
    }

    /// The path from the global namespace of something that it names.
    pub(super) fn path_of(&self, name: &str) -> Option<String> {
        let from = self.namespace.as_deref().or(name.starts_with("::").then_some(""))?;
        Some(name::qualify(from, name))
    }

    /// Whether it is the body of a proc or a lambda, whose variables are its own until it links them.
    pub(super) fn is_plain_body(&self) -> bool {
        self.heading.is_some() || self.is_lambda
    }

    pub(super) fn module(&self) -> Ident {
        format_ident!("file_{}", self.file)
    }

    /// How its code names an item of another unit.
    pub(super) fn path_to(&self, other: &Compiled, item: Ident) -> TokenStream {
        let module = (other.file != self.file).then(|| other.module()).into_iter();
        quote!(#(super::#module::)* #item)
    }

    /// Whether rustc can be given it as one function.
    pub(super) fn fits(&self) -> bool {
        self.unit.depth <= DEPTH_LIMIT && self.unit.body.size() <= SIZE_LIMIT
    }

    /// The name of one of its functions.
    pub(super) fn function(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.stem)
    }

    pub(super) fn table(&self) -> Ident {
        Ident::new(&self.stem.to_uppercase(), Span::call_site())
    }

    pub(super) fn variable(&self, local: Local) -> &Ident {
        &self.variables[local.0]
    }
}

/// As much of a name as Rust can spell.
fn spell(name: &str) -> String {
    let letters = name.trim_start_matches(':').chars().take(40);
    letters.map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).collect()
}
