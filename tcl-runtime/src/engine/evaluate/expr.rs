//! Operators and conditions in the evaluator.

use tcl_syntax::lower::Node;
use tcl_syntax::stack;
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::Evaluator;
use crate::engine::run::Step;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn chain(&self, first: &Node, rest: &[(BinaryOp, Node)]) -> Step {
        let mut left = self.value(first)?;
        for (op, right) in rest {
            let right = self.value(right)?;
            left = match op.is_test() {
                true => self.run.test(*op, left, right)?.into(),
                false => self.run.binary(*op, left, right)?,
            };
        }
        Ok(left)
    }

    /// Evaluates a condition.
    #[inline(always)]
    pub(super) fn truth(&self, node: &Node) -> Step<bool> {
        match node {
            Node::And(operands) => self.logic(operands, false),
            Node::Or(operands) => self.logic(operands, true),
            Node::Unary(UnaryOp::Not, operand) if !matches!(**operand, Node::Unary(..)) => {
                self.negation(operand)
            }
            _ => self.run.truth(self.value(node)?),
        }
    }

    /// In a condition, tclsh tests the operand of `!` as it would any condition.
    #[inline(never)]
    fn negation(&self, operand: &Node) -> Step<bool> {
        stack::guard(|| self.truth(operand)).map(|holds| !holds)
    }

    /// `&&` stops at an operand that is false, and `||` at one that is true.
    #[inline(never)]
    fn logic(&self, operands: &[Node], decisive: bool) -> Step<bool> {
        if stack::is_low() {
            return stack::guard(|| self.logic(operands, decisive));
        }
        for operand in operands {
            if self.truth(operand)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }
}
