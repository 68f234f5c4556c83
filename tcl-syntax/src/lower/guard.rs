//! Where inlined built-ins must be checked again.
//!
//! They are checked when a unit starts. After that only other Tcl code can replace one, and only a
//! call or a variable trace can run other code. A proc that has made no call and no link has no
//! traces, so it needs no guards at all.

use super::{Block, Effect, Kind, Node, Unit};
use crate::{name, stack};

/// What may have happened so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Trust {
    /// Nothing else can have run.
    Whole,
    /// The built-ins were checked at the start of this command, but its variables may be traced.
    ForNow,
    /// Other code may have run since the last check.
    Lost,
}

/// Marks the statements that need a guard.
pub(super) fn place(body: &mut Node, unit: &Unit) {
    let is_private = matches!(unit.kind, Kind::Body(_))
        && !unit.variables.iter().any(|variable| name::is_qualified(variable));
    mark(body, if is_private { Trust::Whole } else { Trust::ForNow });
}

fn mark(node: &mut Node, mut trust: Trust) -> Trust {
    if let Node::Block(block) = node {
        return mark_block(block, trust);
    }
    // A later turn of a loop follows whatever an earlier one did, and the body of `dict with` follows
    // the traces of whatever variables its entries name.
    if let Node::Loop(_) | Node::Each(_) | Node::Open(_) = node
        && (trust > Trust::Whole || node.has_effect(Effect::Reaches))
    {
        trust = Trust::Lost;
    }
    node.for_each_child_mut(&mut |child| trust = stack::guard(|| mark(child, trust)));
    trust.max(loss(node))
}

fn mark_block(block: &mut Block, before: Trust) -> Trust {
    let mut trust = before;
    for (index, statement) in block.statements.iter_mut().enumerate() {
        if index > 0 && trust == Trust::ForNow {
            trust = Trust::Lost;
        }
        if statement.inlined && trust == Trust::Lost {
            statement.guarded = true;
            trust = Trust::ForNow;
        }
        trust = mark(&mut statement.node, trust);
    }
    // If a guard failed, the rest of the block ran from its text and nothing is mended.
    let has_guard = block.statements.iter().any(|statement| statement.guarded);
    if has_guard { Trust::Lost } else { trust }
}

/// What a node does to trust by itself, leaving its children aside.
fn loss(node: &Node) -> Trust {
    match node.own_effect() {
        Effect::Reads | Effect::Changes => Trust::Whole,
        Effect::Reaches => Trust::ForNow,
        Effect::Anything => Trust::Lost,
    }
}
