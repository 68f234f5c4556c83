//! The checks that need nothing but the words of one call of a built-in. Each has a file here.

mod bad_option;
mod constant_test;
mod format;
mod literal;
mod missing_dollar;
mod pattern;
mod return_options;

use super::word::Arg;
use crate::check::Finding;
use crate::parameters::Parameters;

/// A call of a built-in, with a number of arguments that it accepts and no `{*}`.
pub(super) struct Builtin<'a> {
    /// Its row in the signature table, such as `string map`.
    pub name: &'static str,
    pub args: &'a [Arg<'a>],
    pub source: &'a str,
    /// The parameters and the text of the body that it stands in.
    pub parameters: Option<&'a Parameters>,
    pub body: &'a str,
    /// Whether that body has used a variable of this name so far.
    pub is_variable: &'a dyn Fn(&str) -> bool,
}

const RULES: &[fn(&Builtin) -> Option<Finding>] = &[
    bad_option::check,
    constant_test::check,
    missing_dollar::check,
    literal::check,
    return_options::check,
];

/// The first fault of the call.
pub(super) fn check(call: &Builtin) -> Option<Finding> {
    RULES.iter().find_map(|rule| rule(call))
}
