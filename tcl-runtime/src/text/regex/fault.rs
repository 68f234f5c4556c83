//! What can be wrong with a pattern, in Tcl's words.

use regex_automata::hybrid::{self, CacheError, StartError};
use regex_automata::nfa::thompson;

use crate::value::{Exception, error};

#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    Director,
    CollatingElement,
    Class,
    Escape,
    Reference,
    Brackets,
    Parentheses,
    Braces,
    Count,
    Range,
    Quantifier,
    Option,
    TooComplex,
    TooManySteps,
}

impl Fault {
    #[cold]
    pub(super) fn in_pattern(self) -> Exception {
        self.after("couldn't compile regular expression pattern")
    }

    #[cold]
    pub(super) fn in_match(self) -> Exception {
        self.after("error while matching regular expression")
    }

    fn after(self, lead: &str) -> Exception {
        let (code, reason) = match self {
            Fault::Director => ("REG_BADPAT", "invalid regexp (reg version 0.8)"),
            Fault::CollatingElement => ("REG_ECOLLATE", "invalid collating element"),
            Fault::Class => ("REG_ECTYPE", "invalid character class"),
            Fault::Escape => ("REG_EESCAPE", "invalid escape \\ sequence"),
            Fault::Reference => ("REG_ESUBREG", "invalid backreference number"),
            Fault::Brackets => ("REG_EBRACK", "brackets [] not balanced"),
            Fault::Parentheses => ("REG_EPAREN", "parentheses () not balanced"),
            Fault::Braces => ("REG_EBRACE", "braces {} not balanced"),
            Fault::Count => ("REG_BADBR", "invalid repetition count(s)"),
            Fault::Range => ("REG_ERANGE", "invalid character range"),
            Fault::Quantifier => ("REG_BADRPT", "quantifier operand invalid"),
            Fault::Option => ("REG_BADOPT", "invalid embedded option"),
            Fault::TooComplex => ("REG_ETOOBIG", "regular expression is too complex"),
            Fault::TooManySteps => ("REG_ETOOBIG", "too much backtracking"),
        };
        error!("{lead}: {reason}").with_code(["REGEXP", code, reason])
    }
}

/// As it is configured here, the engine fails only by running out of numbers for its states.
pub(super) trait EngineError {}

impl EngineError for thompson::BuildError {}
impl EngineError for hybrid::BuildError {}
impl EngineError for CacheError {}
impl EngineError for StartError {}

impl<E: EngineError> From<E> for Fault {
    fn from(_: E) -> Fault {
        Fault::TooComplex
    }
}
