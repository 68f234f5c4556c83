//! The indices and lists of built-ins, where they can be spared a string or a copy.

use super::{Local, Lowerer, Node, Splice};
use crate::number;
use crate::tree::BinaryOp;

impl Lowerer<'_> {
    /// Finds the sums such as `$i+1` among the arguments of a built-in that takes indices.
    pub(super) fn find_offsets(&self, command: &str, args: &mut [Node]) {
        let indices = match command {
            "lindex" => 1..args.len(),
            // Its arguments here are those after the variable's name.
            "lset" => 0..args.len() - 1,
            "linsert" | "string index" => 1..2,
            "lrange" | "lreplace" | "string range" | "string replace" => 1..3,
            "string first" | "string last" => 2..args.len(),
            _ => return,
        };
        for arg in &mut args[indices] {
            if let Node::Concat(parts) = arg
                && let Some(offset) = self.offset(parts)
            {
                *arg = offset;
            }
        }
    }

    /// Takes the parts of a word if they spell a sum or a difference.
    fn offset(&self, parts: &mut Vec<Node>) -> Option<Node> {
        let (op, constant) = match parts[1..] {
            [Node::Int(int @ ..0)] => (BinaryOp::Sub, Some(int.checked_neg()?)),
            [Node::Literal(text)] => {
                let digits = self.unit.text(text)?.strip_prefix('+')?;
                (BinaryOp::Add, Some(number::canonical_int(digits)?))
            }
            [Node::Literal(text), _] => match self.unit.text(text)? {
                "+" => (BinaryOp::Add, None),
                "-" => (BinaryOp::Sub, None),
                _ => return None,
            },
            _ => return None,
        };
        let amount = constant.map(Node::Int).or_else(|| parts.pop())?;
        Some(Node::Offset(op, Box::new([parts.swap_remove(0), amount])))
    }
}

impl Splice {
    pub(super) fn named(command: &str) -> Option<Splice> {
        match command {
            "linsert" => Some(Splice::Insert),
            "lrange" => Some(Splice::Range),
            "lreplace" => Some(Splice::Replace),
            _ => None,
        }
    }
}

/// Tells a splice that gives a word its whole value which variable the word is stored in.
pub(super) fn aim(word: &mut Node, variable: Local) {
    if let Node::Block(block) = word
        && let Some(Node::Splice(_, _, target)) = block.statements.last_mut().map(|it| &mut it.node)
    {
        *target = Some(variable);
    }
}
