//! Dropping a tree is a recursive walk like any other, so it too must watch the stack.
//!
//! Every cycle among the tree's types passes through a [`Part`] or an [`Expr`].

use std::mem;

use crate::stack;
use crate::tree::{Expr, Part};

impl Drop for Part<'_> {
    #[inline]
    fn drop(&mut self) {
        if !matches!(self, Part::Text(_)) && stack::is_low() {
            drop_with_room(mem::replace(self, Part::Text("".into())));
        }
    }
}

impl Drop for Expr<'_> {
    #[inline]
    fn drop(&mut self) {
        if stack::is_low() {
            drop_with_room(mem::replace(self, Expr::Constant("")));
        }
    }
}

#[cold]
fn drop_with_room<T>(node: T) {
    stack::guard(|| drop(node));
}
