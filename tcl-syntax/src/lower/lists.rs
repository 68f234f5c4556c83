//! The indices and lists of built-ins, where they can be spared a string or a copy.

use super::{Change, Inlined, Local, Lowerer, Node, Place, Primitive, Splice};
use crate::index::Index;
use crate::number;
use crate::tree::{BinaryOp, Word};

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

    /// `list` or `lappend` with `{*}`, which need not be made into words first.
    pub(super) fn expanded(&mut self, words: &[Word]) -> Option<Node> {
        let (name, args) = words.split_first().filter(|_| words.iter().any(|it| it.expand))?;
        let builtin = Inlined::written(name.literal().filter(|_| !name.expand)?)?;
        let node = match (name.command_name()?, args) {
            _ if self.request.replaced.overlaps(builtin) => return None,
            ("list", _) => {
                let parts = args.chunk_by(|left, right| !left.expand && !right.expand);
                let part = |words: &[Word]| {
                    let primitive =
                        if words[0].expand { Primitive::Expand } else { Primitive::List };
                    Node::Primitive(primitive, self.words(words))
                };
                Node::Primitive(Primitive::Join, parts.map(part).collect())
            }
            ("lappend", [variable @ Word { expand: false, .. }, items]) => {
                let variable = self.whole_variables(&[variable.literal()?])?[0];
                Node::Change(
                    Change::LappendAll,
                    Place { variable, key: None },
                    vec![self.word(items)],
                )
            }
            _ => return None,
        };
        self.unit.inlined = self.unit.inlined | builtin;
        Some(node)
    }

    /// The node for a built-in that does not see frames.
    pub(super) fn pure_builtin(&mut self, command: &str, mut args: Vec<Node>) -> Node {
        self.find_offsets(command, &mut args);
        let primitive = match (command, args.as_slice()) {
            ("linsert", _) => return Node::Splice(Splice::Insert, args, None),
            ("lrange", _) => return Node::Splice(Splice::Range, args, None),
            ("lreplace", _) => return Node::Splice(Splice::Replace, args, None),
            ("dict merge", [_, ..]) => return Node::Splice(Splice::DictMerge, args, None),
            ("dict remove", _) => return Node::Splice(Splice::DictRemove, args, None),
            ("dict replace", _) => return Node::Splice(Splice::DictReplace, args, None),
            ("string equal", [_, _]) => {
                let right = args.remove(1);
                return Node::Chain(Box::new(args.remove(0)), vec![(BinaryOp::StrEq, right)]);
            }
            ("list", _) => Primitive::List,
            ("llength", _) => Primitive::Llength,
            ("lindex", [_, Node::Literal(index)])
                if let Some(Index::End(back @ ..=0)) =
                    self.unit.text(*index).and_then(Index::parse) =>
            {
                args.pop();
                Primitive::LindexFromEnd(back.unsigned_abs() as usize)
            }
            ("lindex", [_, _]) => Primitive::Lindex,
            ("lindex", [_, _, _]) => Primitive::LindexTwice,
            ("string length", _) => Primitive::StringLength,
            ("string index", _) => Primitive::StringIndex,
            ("dict get", [_, _]) => Primitive::DictGet,
            ("dict exists", [_, _]) => Primitive::DictExists,
            _ => return Node::Builtin { builtin: self.builtin(command), args, sees_frames: false },
        };
        Node::Primitive(primitive, args)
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

/// Tells a splice that gives a word its whole value which variable the word is stored in.
pub(super) fn aim(word: &mut Node, variable: Local) {
    if let Node::Concat(parts) = word
        && matches!(parts[0], Node::Get(Place { variable: first, key: None }) if first == variable)
    {
        *word = Node::Splice(Splice::Text, std::mem::take(parts), Some(variable));
    } else if let Node::Block(block) = word
        && let Some(Node::Splice(_, _, target)) = block.statements.last_mut().map(|it| &mut it.node)
    {
        *target = Some(variable);
    }
}
