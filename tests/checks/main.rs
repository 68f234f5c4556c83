//! The checker's verdicts, held against what tclsh does.
//!
//! The `.tcl` files here are cases with tclsh's recorded outcome, as in `tests/cases`.
//! A word in brackets before a case's name is the check that must report it.

mod case;
mod excess;
mod manual;
mod programs;
mod signatures;
mod tcllib;
mod tclsh;
mod verdicts;
