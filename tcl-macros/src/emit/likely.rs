//! Which variables are likely to hold integers. This is a guess, on which only speed rests.
//!
//! A variable is one if it is counted, serves as an index, or meets an operator that takes nothing
//! else. So are those that it is worked out from, and those that are worked out from such alone.

use std::collections::BTreeSet;

use tcl_syntax::lower::{Change, Local, Node, Place, Primitive};
use tcl_syntax::tree::BinaryOp;

/// Evidence is passed from variable to variable this many times.
const PASSES: usize = 3;

/// The variables of some code that are likely to hold integers, and are only read, set and counted.
pub(super) fn integers(code: &Node) -> BTreeSet<Local> {
    let (mut likely, mut barred, mut sets) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    code.walk(&mut |node| match node {
        Node::Get(Place { key: None, .. }) | Node::Exists(Place { key: None, .. }) => {}
        Node::Set(Place { variable, key: None }, value) => sets.push((*variable, &**value)),
        Node::Change(Change::Incr, Place { variable, key: None }, amount) => {
            likely.insert(*variable);
            operands(&amount[0], &mut likely);
        }
        Node::Each(_) | Node::Assign(..) => {}
        Node::Chain(first, rest) => {
            let last = rest.iter().rposition(|(op, _)| takes_only_integers(*op));
            let taken = last.into_iter().flat_map(|last| &rest[..=last]).map(|it| &it.1);
            last.map(|_| &**first)
                .into_iter()
                .chain(taken)
                .for_each(|it| operands(it, &mut likely));
        }
        Node::Primitive(
            Primitive::Lindex | Primitive::LindexTwice | Primitive::StringIndex,
            args,
        ) => {
            args[1..].iter().for_each(|index| operands(index, &mut likely));
        }
        _ => barred.extend(node.variables()),
    });
    for _ in 0..PASSES {
        for (variable, value) in &sets {
            if likely.contains(variable) {
                operands(value, &mut likely);
            }
        }
        let doubtful: BTreeSet<_> =
            sets.iter().filter(|it| !is_integer(it.1, &likely)).map(|it| it.0).collect();
        likely.extend(sets.iter().map(|it| it.0).filter(|it| !doubtful.contains(it)));
    }
    &likely - &barred
}

fn takes_only_integers(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Rem | Shl | Shr | BitAnd | BitOr | BitXor)
}

/// Adds the variables that must hold integers if a node gives one.
fn operands(node: &Node, likely: &mut BTreeSet<Local>) {
    match node.only_command() {
        Node::Get(Place { variable, key: None }) => _ = likely.insert(*variable),
        node @ (Node::Chain(..) | Node::Unary(..) | Node::Offset(..) | Node::Normalise(_))
            if !node.is_boolean() =>
        {
            node.for_each_child(&mut |child| operands(child, likely));
        }
        _ => {}
    }
}

/// Whether a node gives an integer if these variables hold them.
fn is_integer(node: &Node, likely: &BTreeSet<Local>) -> bool {
    match node.only_command() {
        Node::Int(_) | Node::Primitive(Primitive::Llength | Primitive::StringLength, _) => true,
        Node::Get(Place { variable, key: None }) => likely.contains(variable),
        Node::Unary(_, operand) | Node::Normalise(operand) => is_integer(operand, likely),
        Node::Chain(first, rest) => {
            rest.iter().fold(is_integer(first, likely), |left, (op, right)| {
                op.is_test() || takes_only_integers(*op) || left && is_integer(right, likely)
            })
        }
        _ => false,
    }
}
