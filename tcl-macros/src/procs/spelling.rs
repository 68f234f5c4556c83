//! Tcl's names, which may hold anything, as Rust identifiers.
//!
//! The results are used as raw identifiers, so a keyword needs no change unless it cannot be raw.

use std::collections::HashSet;
use tcl_syntax::parameters::Parameter;

/// The name of every function's first parameter.
pub(super) const INTERP: &str = "interp";

/// Distinct identifiers for the procs, or the children, of one namespace.
pub(super) fn items<'n>(names: impl Iterator<Item = &'n str>) -> Vec<String> {
    let spelt: Vec<_> = names.map(|name| (name, identifier(name))).collect();
    // A name that Rust can spell keeps its spelling, whatever else comes to look like it.
    let exact = spelt.iter().filter(|(name, identifier)| name == identifier);
    let mut taken: HashSet<_> = exact.map(|(_, identifier)| identifier.clone()).collect();
    let settle = |(name, identifier): (&str, String)| {
        if name == identifier { identifier } else { claim(identifier, &mut taken) }
    };
    spelt.into_iter().map(settle).collect()
}

/// Distinct identifiers for a proc's parameters. They are in snake case, so that none is taken for
/// a constant that the user has in scope.
pub(super) fn parameters(parameters: &[Parameter]) -> Vec<String> {
    let mut taken = HashSet::from([INTERP.to_owned()]);
    parameters.iter().map(|each| claim(identifier(&snake_case(&each.name)), &mut taken)).collect()
}

fn identifier(name: &str) -> String {
    let keep = |character| if unicode_ident::is_xid_continue(character) { character } else { '_' };
    let mut spelt: String = name.chars().map(keep).collect();
    if !spelt.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) {
        spelt.insert(0, '_');
    }
    if matches!(spelt.as_str(), "_" | "crate" | "self" | "Self" | "super") {
        spelt.push('_');
    }
    spelt
}

fn snake_case(name: &str) -> String {
    let (mut snake, mut after_lowercase) = (String::new(), false);
    for character in name.chars() {
        if after_lowercase && character.is_uppercase() {
            snake.push('_');
        }
        after_lowercase = character.is_lowercase();
        snake.extend(character.to_lowercase());
    }
    snake
}

fn claim(mut identifier: String, taken: &mut HashSet<String>) -> String {
    while !taken.insert(identifier.clone()) {
        identifier.push('_');
    }
    identifier
}
