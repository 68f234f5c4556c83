//! Conditions and chains of operators.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use tcl_syntax::lower::Node;
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::function::{Function, Want};
use super::variant;

impl Function<'_> {
    /// Adds the statements that evaluate a condition, and gives an expression of type `bool`.
    pub(super) fn truth(&mut self, node: &Node) -> TokenStream {
        let outcome = match node {
            Node::Int(int) => return (*int != 0).into_token_stream(),
            Node::And(operands) => return self.logic(operands, true),
            Node::Or(operands) => return self.logic(operands, false),
            Node::Exists(place) => {
                let exists = self.exists(place);
                return self.bind(exists);
            }
            // In a condition, tclsh tests the operand of `!` as it would any condition.
            Node::Unary(UnaryOp::Not, operand) if !matches!(**operand, Node::Unary(..)) => {
                let holds = self.truth(operand);
                return quote!((!#holds));
            }
            Node::Chain(first, rest)
                if let Some(((op, right), rest)) = rest.split_last()
                    && op.is_test() =>
            {
                let (op, left, right) = (variant(op), self.chain(first, rest), self.value(right));
                quote!(run.test(BinaryOp::#op, #left, #right))
            }
            _ => {
                let value = self.value(node);
                quote!(run.truth(#value))
            }
        };
        self.perform(outcome, Want::Value)
    }

    /// `&&` goes on while its operands are true, and `||` while they are false.
    fn logic(&mut self, operands: &[Node], goes_on: bool) -> TokenStream {
        let (holds, not) = (self.temporary(), (!goes_on).then(|| quote!(!)));
        let first = self.truth(&operands[0]);
        self.push(quote!(let mut #holds = #first;));
        for operand in &operands[1..] {
            let next = self.scope(|this| this.truth(operand));
            self.push(quote!(if #not #holds { #holds = #next; }));
        }
        holds.into_token_stream()
    }

    pub(super) fn chain(&mut self, first: &Node, rest: &[(BinaryOp, Node)]) -> TokenStream {
        let apply = |this: &mut Self, left: TokenStream, (op, right): &(BinaryOp, Node)| {
            let (name, right) = (variant(op), this.value(right));
            if !op.is_test() {
                return this
                    .perform(quote!(run.binary(BinaryOp::#name, #left, #right)), Want::Value);
            }
            let holds = this.perform(quote!(run.test(BinaryOp::#name, #left, #right)), Want::Value);
            this.bind(quote!(boolean(#holds)))
        };
        // rustc treats each `let` as a scope within the last, so a long sum is cut into blocks.
        let mut runs = rest.chunks(16);
        let start = self.value(first);
        let start = runs.next().into_iter().flatten().fold(start, |left, it| apply(self, left, it));
        if runs.len() == 0 {
            return start;
        }
        let total = self.temporary();
        self.push(quote!(let mut #total = #start;));
        for run in runs {
            let sum = self
                .scope(|this| run.iter().fold(quote!(#total), |left, it| apply(this, left, it)));
            self.push(quote!(#total = #sum;));
        }
        total.into_token_stream()
    }
}
