//! The steps that work out a double.
//!
//! Tcl makes an error of any step that gives NaN. NaN passes through all four operations, so one test
//! at the end finds it.

use proc_macro2::TokenStream;
use quote::quote;
use tcl_syntax::lower::{Node, Place};
use tcl_syntax::tree::BinaryOp::{self, *};

use super::Attempt;
use crate::emit::operand::{Form, Operand};
use crate::emit::types::Type;
use crate::emit::variable::Home;

impl Attempt<'_, '_> {
    /// Whether a chain ends by comparing two doubles.
    pub(super) fn compares_reals(&self, chain: &Node) -> bool {
        let Node::Chain(first, rest) = chain else { return false };
        let [rest @ .., (Lt | Gt | Le | Ge | Eq | Ne, right)] = rest.as_slice() else {
            return false;
        };
        let types = &self.function.types;
        (types.of_chain(first, rest), types.of(right)) == (Type::Double, Type::Double)
    }

    /// The `f64` of a chain, or the `bool` of such a comparison.
    pub(super) fn real_result(&mut self, chain: &Node) -> Option<TokenStream> {
        let Node::Chain(first, rest) = chain else { return None };
        let ((op, right), others) = rest.split_last()?;
        if !op.is_test() {
            let result = self.real_chain(first, rest)?;
            self.fail_if(quote!(#result.is_nan()));
            return Some(result);
        }
        let (left, right) = (self.real_chain(first, others)?, self.real(right, false)?);
        self.fail_if(quote!(#left.is_nan() || #right.is_nan()));
        let symbol: TokenStream = op.symbol().parse().ok()?;
        Some(quote!(#left #symbol #right))
    }

    fn real_chain(&mut self, first: &Node, rest: &[(BinaryOp, Node)]) -> Option<TokenStream> {
        // One operand of the first operator must be a double, and then each result is one.
        let types = &self.function.types;
        let leads = rest.first().is_none_or(|(_, right)| {
            types.of(right) != Type::Double && !matches!(types.of(first), Type::Int(..))
        });
        let first = self.real(first, !leads)?;
        rest.iter().enumerate().try_fold(first, |left, (at, (op, right))| {
            matches!(op, Add | Sub | Mul | Div).then_some(())?;
            let right = self.real(right, leads || at > 0)?;
            let symbol: TokenStream = op.symbol().parse().ok()?;
            Some(self.bind(quote!(#left #symbol #right)))
        })
    }

    /// An `f64`. The node must give a double, unless it `may_be_integer`.
    fn real(&mut self, node: &Node, may_be_integer: bool) -> Option<TokenStream> {
        match self.command(node) {
            Node::Double(double) => Some(Operand::double(*double).code),
            node if matches!(self.function.types.of(node), Type::Int(..)) => {
                let int = self.integer(node).filter(|_| may_be_integer)?;
                Some(self.bind(quote!(#int as f64)))
            }
            Node::Chain(first, rest) => self.real_chain(first, rest),
            &Node::Get(Place { variable, key: None })
                if let Home::Typed(variable, Form::Double) = self.function.home(variable) =>
            {
                Some(self.step(variable))
            }
            node => {
                let value = self.value(node)?;
                Some(self.step(if may_be_integer {
                    quote!(as_real(#value))
                } else {
                    quote!(as_double(#value))
                }))
            }
        }
    }
}
