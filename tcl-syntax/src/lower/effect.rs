//! What running a node can do besides giving its value.

use super::{Node, Place};

/// The effects, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It may read a scalar that it names, and it may fail or jump.
    Reads,
    /// It may change a variable that it names, or use one as an array.
    Changes,
    /// It reaches a variable outside the frame, which may have a trace.
    Reaches,
    /// It may run any Tcl, which can see the frame.
    Anything,
}

impl Node {
    /// The effect of the node itself, leaving its children aside.
    pub fn own_effect(&self) -> Effect {
        match self {
            Node::Call(_) | Node::Open(_) => Effect::Anything,
            Node::Builtin { sees_frames: true, .. } => Effect::Anything,
            // Catching an error sets `::errorInfo`.
            Node::Link(_) | Node::Computed(_) | Node::Catch(..) | Node::Try(_) => Effect::Reaches,
            Node::Get(Place { key: None, .. }) | Node::Exists(Place { key: None, .. }) => {
                Effect::Reads
            }
            Node::Get(_) | Node::Exists(_) | Node::Set(..) | Node::Change(..) => Effect::Changes,
            Node::Unset(..) | Node::Assign(..) | Node::Each(_) => Effect::Changes,
            Node::Splice(..) => Effect::Changes,
            Node::Empty | Node::Int(_) | Node::Double(_) | Node::Literal(_) => Effect::Reads,
            Node::Concat(_) | Node::Offset(..) | Node::Block(_) | Node::Invalid(..) => {
                Effect::Reads
            }
            Node::If(..) | Node::Loop(_) | Node::Switch(_) | Node::Return(_) => Effect::Reads,
            Node::Break | Node::Continue | Node::Unary(..) | Node::Chain(..) => Effect::Reads,
            Node::And(_) | Node::Or(_) | Node::Normalise(_) | Node::Function(..) => Effect::Reads,
            Node::Primitive(..) | Node::Builtin { sees_frames: false, .. } => Effect::Reads,
        }
    }

    /// Whether the node, or any below it, has at least this effect.
    pub fn has_effect(&self, effect: Effect) -> bool {
        self.any(&|node| node.own_effect() >= effect)
    }
}
