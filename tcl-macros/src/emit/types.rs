//! Which values can only be small integers or only doubles, so that Rust can hold them as such.
//!
//! A type is a proof, never a guess: an operation whose result may not fit has the type `Any`, and
//! becomes a big integer in place if it must.

use std::collections::HashMap;

use tcl_syntax::lower::{Change, Local, Node, Place, Primitive, Statement};
use tcl_syntax::tree::{BinaryOp, UnaryOp};

/// What a node can give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    /// Nothing: it jumps, or reads a variable that is never set.
    Never,
    /// An integer from the first to the second.
    Int(i64, i64),
    /// A double that is not NaN.
    Double,
    Any,
}

/// The type of each variable that has one.
#[derive(Default)]
pub(super) struct Types {
    variables: HashMap<Local, Type>,
    /// Whether no guard can hand a block to the evaluator.
    is_sealed: bool,
}

/// A variable that starts within this and moves by steps within [`STEP`] stays within [`COUNTER`]
/// for centuries.
const START: i64 = 1 << 48;
const STEP: i64 = 16;
const COUNTER: Type = Type::Int(-(1 << 62), 1 << 62);

/// A type that is still growing after this many passes is taken to be `Any`.
const PASSES: usize = 4;

impl Type {
    pub(super) const BOOLEAN: Type = Type::Int(0, 1);
    pub(super) const LENGTH: Type = Type::Int(0, START);
    const WHOLE: Type = Type::Int(i64::MIN, i64::MAX);

    fn or(self, other: Type) -> Type {
        match (self, other) {
            (Type::Never, it) | (it, Type::Never) => it,
            (Type::Int(a, b), Type::Int(c, d)) => Type::Int(a.min(c), b.max(d)),
            (Type::Double, Type::Double) => Type::Double,
            _ => Type::Any,
        }
    }

    fn is_within(self, size: i64) -> bool {
        Type::Int(-size, size).or(self) == Type::Int(-size, size)
    }

    /// The type of `self op right`, whenever that has a value.
    pub(super) fn binary(self, op: BinaryOp, right: Type) -> Type {
        use BinaryOp::*;
        use Type::{Any, Double, Int, Never};
        let corners =
            |(a, b): (i64, i64), (c, d): (i64, i64), apply: fn(i64, i64) -> Option<i64>| {
                let corner = |(x, y)| apply(x, y).map_or(Any, |it| Int(it, it));
                [(a, c), (a, d), (b, c), (b, d)].into_iter().map(corner).fold(Never, Type::or)
            };
        match (op, self, right) {
            _ if op.is_test() => Type::BOOLEAN,
            (_, Never, _) | (_, _, Never) => Never,
            (Add | Sub | Mul | Div | Pow, Double, _) | (Add | Sub | Mul | Div | Pow, _, Double) => {
                Double
            }
            (Add, Int(a, b), Int(c, d)) => corners((a, b), (c, d), i64::checked_add),
            (Sub, Int(a, b), Int(c, d)) => corners((a, b), (c, d), i64::checked_sub),
            (Mul, Int(a, b), Int(c, d)) => corners((a, b), (c, d), i64::checked_mul),
            (Shl, Int(a, b), Int(0.., d @ 0..63)) => corners((a, b), (1, 1 << d), i64::checked_mul),
            (Div, Int(a, b), Int(0.., _)) | (Shr, Int(a, b), _) | (Rem, _, Int(a, b)) => {
                Int(a.min(0), b.max(0))
            }
            (BitAnd, _, Int(0.., most)) | (BitAnd, Int(0.., most), _) => Int(0, most),
            (BitOr | BitXor, Int(0.., b), Int(0.., d)) => {
                Int(0, i64::MAX >> ((b | d | 1).leading_zeros() - 1))
            }
            (BitAnd | BitOr | BitXor, Int(..), Int(..)) => Type::WHOLE,
            _ => Any,
        }
    }

    /// The type of `op self`.
    pub(super) fn unary(self, op: UnaryOp) -> Type {
        match (op, self) {
            (UnaryOp::Not, _) => Type::BOOLEAN,
            (UnaryOp::Plus, _) => self,
            (UnaryOp::Minus, _) => Type::Int(0, 0).binary(BinaryOp::Sub, self),
            (UnaryOp::BitNot, Type::Int(least, most)) => Type::Int(!most, !least),
            (UnaryOp::BitNot, _) => {
                if self == Type::Never {
                    self
                } else {
                    Type::Any
                }
            }
        }
    }
}

impl Types {
    /// Works out the types of the `candidates`, which start out unset in these statements and are
    /// not passed by name.
    pub(super) fn infer(
        statements: &[Statement],
        candidates: impl Iterator<Item = Local>,
    ) -> Types {
        let mut types =
            Types { variables: candidates.map(|it| (it, Type::Never)).collect(), is_sealed: true };
        let mut changes = HashMap::<Local, Vec<&Node>>::new();
        for statement in statements {
            statement.node.walk(&mut |node| match node {
                Node::Get(Place { key: None, .. }) | Node::Exists(Place { key: None, .. }) => {}
                Node::Set(Place { variable, key: None }, _)
                | Node::Change(Change::Incr, Place { variable, key: None }, _) => {
                    changes.entry(*variable).or_default().push(node);
                }
                _ => node.variables().iter().for_each(|local| _ = types.variables.remove(local)),
            });
        }
        let mut order: Vec<_> = changes.into_iter().collect();
        order.sort_by_key(|(local, _)| *local);
        types.variables.retain(|local, _| order.binary_search_by_key(local, |it| it.0).is_ok());
        for pass in 0.. {
            let mut has_grown = false;
            for (local, changes) in &order {
                let Some(&old) = types.variables.get(local) else { continue };
                let new = old.or(types.after(changes));
                has_grown |= new != old;
                match new {
                    _ if new == Type::Any || new != old && pass >= PASSES => {
                        types.variables.remove(local)
                    }
                    _ => types.variables.insert(*local, new),
                };
            }
            // One that is only ever set from itself may still pass that on.
            let count = types.variables.len();
            types.variables.retain(|_, it| has_grown || *it != Type::Never);
            if !has_grown && types.variables.len() == count {
                break;
            }
        }
        types
    }

    /// What a variable can hold after any number of these commands.
    fn after(&self, changes: &[&Node]) -> Type {
        let (mut set, mut counts) = (Type::Never, false);
        for change in changes {
            match change {
                Node::Change(_, _, amount) if self.of(&amount[0]).is_within(STEP) => counts = true,
                Node::Set(_, value) => set = set.or(self.of(value)),
                _ => return Type::Any,
            }
        }
        match counts {
            true if set.is_within(START) => COUNTER,
            true => Type::Any,
            false => set,
        }
    }

    pub(super) fn variable(&self, local: Local) -> Type {
        self.variables.get(&local).copied().unwrap_or(Type::Any)
    }

    pub(super) fn of_chain(&self, first: &Node, rest: &[(BinaryOp, Node)]) -> Type {
        rest.iter().fold(self.of(first), |left, (op, right)| left.binary(*op, self.of(right)))
    }

    pub(super) fn of(&self, node: &Node) -> Type {
        match node {
            Node::Int(int) => Type::Int(*int, *int),
            Node::Double(_) => Type::Double,
            Node::Get(Place { variable, key: None })
            | Node::Change(Change::Incr, Place { variable, key: None }, _) => {
                self.variable(*variable)
            }
            Node::Block(block)
                if self.is_sealed || block.statements.iter().all(|it| !it.guarded) =>
            {
                block.statements.last().map_or(Type::Any, |last| self.of(&last.node))
            }
            Node::If(branches, last) => {
                branches.iter().fold(self.of(last), |all, (_, body)| all.or(self.of(body)))
            }
            Node::Return(_) | Node::Break | Node::Continue => Type::Never,
            Node::Unary(op, operand) => self.of(operand).unary(*op),
            Node::Chain(first, rest) => self.of_chain(first, rest),
            Node::Normalise(operand) => self.of(operand),
            Node::Primitive(Primitive::Llength | Primitive::StringLength, _) => Type::LENGTH,
            _ if node.is_boolean() => Type::BOOLEAN,
            _ => Type::Any,
        }
    }
}
