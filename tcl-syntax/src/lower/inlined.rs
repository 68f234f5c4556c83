//! Sets of the built-ins that lowering may inline.
//!
//! Any Tcl command can be replaced. So a unit records the built-ins that it relies on, a namespace
//! records those that it no longer has, and the unit may run there if the two sets do not meet.

use crate::signature;
use std::ops::BitOr;

/// The names of the rows that can be inlined, sorted. The position of a name is its bit.
static COMMANDS: ([&str; 61], usize) = {
    let (mut names, mut count, mut rows) = ([""; 61], 0, signature::all());
    while let [row, rest @ ..] = rows {
        if row.is_inlined {
            (names[count], count) = (row.name, count + 1);
        }
        rows = rest;
    }
    (names, count)
};

/// A set of built-ins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inlined(pub u64);

impl Inlined {
    /// None of them.
    pub const NONE: Inlined = Inlined(0);
    /// All of them.
    pub const ALL: Inlined = Inlined(u64::MAX);
    /// `expr`.
    pub const EXPR: Inlined = {
        let mut bit = 0;
        while !matches!(COMMANDS.0[bit].as_bytes(), b"expr") {
            bit += 1;
        }
        Inlined(1 << bit)
    };
    /// The math functions.
    pub const FUNCTIONS: Inlined = Inlined(1 << 62);
    /// Any built-in that is written with `::` before it, which no namespace can hide.
    pub const ABSOLUTE: Inlined = Inlined(1 << 63);

    /// The built-in with this name, if it is one that can be inlined.
    pub fn named(name: &str) -> Option<Inlined> {
        COMMANDS.0[..COMMANDS.1]
            .binary_search_by(|it| it.bytes().cmp(name.bytes()))
            .ok()
            .map(|bit| Inlined(1 << bit))
    }

    /// What code relies on when it inlines a command whose name is written so.
    pub fn written(name: &str) -> Option<Inlined> {
        match name.strip_prefix("::") {
            Some(name) => Inlined::named(name).and(Some(Inlined::ABSOLUTE)),
            None => Inlined::named(name),
        }
    }

    /// Whether this is a math function that depends on its arguments alone, and so can be inlined.
    pub fn is_function(name: &str) -> bool {
        signature::function(name).is_some() && !matches!(name, "rand" | "srand")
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
