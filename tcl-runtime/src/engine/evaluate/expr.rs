//! Operators and conditions.

use tcl_syntax::lower::{Node, Place, Quick};
use tcl_syntax::tree::{BinaryOp, UnaryOp};

use super::integer::Writer;
use super::operand::Closure;
use super::{Builder, Evaluator, Operand};
use crate::value::Value;

/// A longer chain is run by a loop, so that its closures do not nest as deeply as it is long.
const LONGEST_NESTED: usize = 8;

/// The closure that applies a method of `Run` to two operands. A constant on the right is common
/// enough to get one of its own.
macro_rules! applying {
    ($this:ident.$method:ident($left:ident, $right:ident)) => {
        match $right.as_constant().and_then(Value::small_int) {
            Some(int) => $this.closure(move |it| it.run.$method($left.value(it)?, int.into())),
            None => $this.closure(move |it| it.run.$method($left.value(it)?, $right.value(it)?)),
        }
    };
}

impl Builder<'_> {
    pub(super) fn chain(&mut self, first: &Node, rest: &[(BinaryOp, Node)]) -> Operand {
        let program =
            (!self.has_program).then(|| Writer::new(self.unit).chain(first, rest)).flatten();
        let Some((program, taken)) = program else {
            let first = self.value(first);
            return self.apply(first, rest);
        };
        self.has_program = true;
        let general = self.chain(first, &rest[..taken]);
        self.has_program = false;
        let either = move |it: &Evaluator| {
            program.run(it).map_or_else(|| general.value(it), |int| Ok(int.into()))
        };
        self.apply(Operand::closure(Box::new(either)), &rest[taken..])
    }

    fn apply(&mut self, first: Operand, rest: &[(BinaryOp, Node)]) -> Operand {
        if rest.len() <= LONGEST_NESTED {
            return rest.iter().fold(first, |left, (op, right)| {
                let right = self.value(right);
                Operand::closure(self.binary(*op, left, right))
            });
        }
        let rest: Vec<_> = rest.iter().map(|(op, right)| (*op, self.value(right))).collect();
        self.action(move |it| {
            let apply =
                |left, (op, right): &(_, Operand)| it.run.binary(*op, left, right.value(it)?);
            rest.iter().try_fold(first.value(it)?, apply)
        })
    }

    fn binary(&self, op: BinaryOp, left: Operand, right: Operand) -> Closure {
        match op {
            BinaryOp::Add => applying!(self.add(left, right)),
            BinaryOp::Sub => applying!(self.sub(left, right)),
            BinaryOp::Mul => applying!(self.mul(left, right)),
            BinaryOp::Div => applying!(self.div(left, right)),
            BinaryOp::Rem => applying!(self.rem(left, right)),
            BinaryOp::Pow => applying!(self.pow(left, right)),
            BinaryOp::Shl => applying!(self.shl(left, right)),
            BinaryOp::Shr => applying!(self.shr(left, right)),
            BinaryOp::BitAnd => applying!(self.bit_and(left, right)),
            BinaryOp::BitOr => applying!(self.bit_or(left, right)),
            BinaryOp::BitXor => applying!(self.bit_xor(left, right)),
            _ => {
                let test = self.test(op, left, right);
                Box::new(move |it| test(it).map(Into::into))
            }
        }
    }

    fn test(&self, op: BinaryOp, left: Operand, right: Operand) -> Closure<bool> {
        match (op, right) {
            (BinaryOp::Lt, right) => applying!(self.lt(left, right)),
            (BinaryOp::Gt, right) => applying!(self.gt(left, right)),
            (BinaryOp::Le, right) => applying!(self.le(left, right)),
            (BinaryOp::Ge, right) => applying!(self.ge(left, right)),
            (BinaryOp::Eq, right) => applying!(self.eq(left, right)),
            (BinaryOp::Ne, right) => applying!(self.ne(left, right)),
            (BinaryOp::StrEq | BinaryOp::StrNe, right)
                if let Some(right) = right.as_constant().cloned() =>
            {
                let wanted = op == BinaryOp::StrEq;
                self.closure(move |it| Ok(it.run.same(&left.value(it)?, &right)? == wanted))
            }
            (BinaryOp::StrEq | BinaryOp::StrNe, right) => {
                let wanted = op == BinaryOp::StrEq;
                self.closure(move |it| {
                    Ok(it.run.same(&left.value(it)?, &right.value(it)?)? == wanted)
                })
            }
            (_, right) => {
                self.closure(move |it| it.run.test(op, &left.value(it)?, &right.value(it)?))
            }
        }
    }

    /// A condition as 1 or 0.
    pub(super) fn boolean(&mut self, node: &Node) -> Operand {
        let holds = self.truth(node);
        Operand::closure(Box::new(move |it| holds(it).map(Into::into)))
    }

    pub(super) fn truth(&mut self, node: &Node) -> Closure<bool> {
        match node {
            Node::And(operands) => self.logic(operands, false),
            Node::Or(operands) => self.logic(operands, true),
            // In a condition, tclsh tests the operand of `!` as it would any condition.
            Node::Unary(UnaryOp::Not, operand) if !matches!(**operand, Node::Unary(..)) => {
                let holds = self.condition(operand);
                Box::new(move |it| Ok(!holds(it)?))
            }
            Node::Chain(first, rest)
                if let Some(((op, right), rest)) = rest.split_last()
                    && op.is_test() =>
            {
                let (left, right) = (self.chain(first, rest), self.value(right));
                self.test(*op, left, right)
            }
            &Node::Exists(Place { variable, key: None }) => {
                self.closure(move |it| it.run.exists(it.bind(variable)))
            }
            Node::Exists(place) => self.has_element(place),
            Node::Block(block)
                if let [only] = block.statements.as_slice()
                    && !only.guarded
                    && only.node.is_boolean() =>
            {
                self.at(only.site, |this| this.condition(&only.node))
            }
            _ => {
                let value = self.value(node);
                self.closure(move |it| it.run.truth(value.value(it)?))
            }
        }
    }

    /// `&&` stops at an operand that is false, and `||` at one that is true.
    fn logic(&mut self, operands: &[Node], decisive: bool) -> Closure<bool> {
        let operands: Vec<_> = operands.iter().map(|operand| self.condition(operand)).collect();
        Box::new(move |it| {
            for operand in &operands {
                if operand(it)? == decisive {
                    return Ok(decisive);
                }
            }
            Ok(!decisive)
        })
    }

    pub(super) fn function(&mut self, number: usize, args: &[Node]) -> Operand {
        let (quick, args) = (Quick::named(&self.unit.builtins[number]), self.values(args));
        self.action_on(args, move |it, args| match (quick, args) {
            (Some(quick), [arg]) if let Some(result) = it.run.quick_result(quick, arg) => {
                Ok(result)
            }
            _ => it.run.function(number, args),
        })
    }
}
