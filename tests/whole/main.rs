//! Whole programs: what `#![embed]`, `#![packages]` and `#![namespace]` put in a binary.
//!
//! Most tests write a small crate, build it, delete its sources and run what is left.

mod calls;
mod debian;
mod exported;
mod files;
mod folders;
mod namespaces;
mod packages;
mod process;
mod project;
mod tcllib;
