//! Sets of the built-ins that lowering may inline.
//!
//! Any Tcl command can be replaced. So a unit records the built-ins that it relies on, a namespace
//! records those that it no longer has, and the unit may run there if the two sets do not meet.

use std::ops::BitOr;

/// Sorted. The position of a name is its bit.
#[rustfmt::skip]
const COMMANDS: [&str; 50] = [
    "append", "array", "binary", "break", "catch", "concat", "continue", "dict", "error", "eval",
    "expr", "for", "foreach", "format", "global", "if", "incr", "info", "join", "lappend",
    "lassign", "lindex", "linsert", "list", "llength", "lmap", "lrange", "lrepeat", "lreplace",
    "lreverse", "lsearch", "lset", "lsort", "regexp", "regsub", "return", "scan", "set", "split",
    "string", "subst", "switch", "throw", "try", "unset", "uplevel", "upvar", "variable", "while",
    "yield",
];

/// The math functions that depend on their arguments alone. Sorted.
#[rustfmt::skip]
const FUNCTIONS: [&str; 29] = [
    "abs", "acos", "asin", "atan", "atan2", "bool", "ceil", "cos", "cosh", "double", "entier",
    "exp", "floor", "fmod", "hypot", "int", "isqrt", "log", "log10", "max", "min", "pow", "round",
    "sin", "sinh", "sqrt", "tan", "tanh", "wide",
];

/// A set of built-ins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inlined(pub u64);

impl Inlined {
    /// None of them.
    pub const NONE: Inlined = Inlined(0);
    /// All of them.
    pub const ALL: Inlined = Inlined(u64::MAX);
    /// No built-in, but the freedom to make calls that `info frame` cannot see. No unit relies on
    /// it, so losing it changes only the code that is lowered afterwards.
    pub const UNTRACKED: Inlined = Inlined(1 << 61);
    /// The math functions.
    pub const FUNCTIONS: Inlined = Inlined(1 << 62);
    /// Any built-in that is written with `::` before it, which no namespace can hide.
    pub const ABSOLUTE: Inlined = Inlined(1 << 63);

    /// The built-in with this name, if it is one that can be inlined.
    pub fn named(name: &str) -> Option<Inlined> {
        COMMANDS.binary_search(&name).ok().map(|bit| Inlined(1 << bit))
    }

    /// What code from this source must do without, because it may ask where it is.
    pub fn forgone_by(source: &str) -> Inlined {
        if source.contains("info frame") { Inlined::UNTRACKED } else { Inlined::NONE }
    }

    /// Whether a math function of this name can be inlined.
    pub fn is_function(name: &str) -> bool {
        FUNCTIONS.binary_search(&name).is_ok()
    }

    /// Whether the set is empty.
    pub fn is_empty(self) -> bool {
        self == Inlined::NONE
    }

    /// Whether the two sets meet.
    #[inline]
    pub fn overlaps(self, other: Inlined) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Inlined {
    type Output = Inlined;

    fn bitor(self, other: Inlined) -> Inlined {
        Inlined(self.0 | other.0)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_names_are_sorted() {
        assert!(super::COMMANDS.is_sorted() && super::FUNCTIONS.is_sorted());
    }
}
