//! Each block of Rust in these pages is compiled and run by `cargo test`.

#![cfg(doctest)]

#[doc = include_str!("../../docs/embedding.md")]
mod embedding {}

#[doc = include_str!("../../docs/limits.md")]
mod limits {}

#[doc = include_str!("../../docs/macros.md")]
mod macros {}

#[doc = include_str!("../../README.md")]
mod readme {}
