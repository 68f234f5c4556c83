//! Where only the low 64 bits of an integer matter.
//!
//! Hashes and generators mask what they work out, as in `($h * 16777619 + $byte) & 0xffffffff`. Under
//! such a mask an overflow can be ignored, and no big integer is needed.

use super::Node;
use crate::tree::BinaryOp;

/// For each step of a chain, whether only the low bits of its left operand matter, and then the same
/// for the result of the whole chain, which `wraps` says.
pub fn wrapping(rest: &[(BinaryOp, Node)], wraps: bool) -> Vec<bool> {
    let mut all = vec![wraps; rest.len() + 1];
    for (at, (op, right)) in rest.iter().enumerate().rev() {
        let masks = matches!((op, right), (BinaryOp::BitAnd, Node::Int(0..)));
        all[at] = masks || all[at + 1] && (*op == BinaryOp::Shl || op.keeps_low_bits());
    }
    all
}

impl BinaryOp {
    /// Whether the low bits of its result depend only on the low bits of both operands.
    pub fn keeps_low_bits(self) -> bool {
        use BinaryOp::*;
        matches!(self, Add | Sub | Mul | BitAnd | BitOr | BitXor)
    }
}
