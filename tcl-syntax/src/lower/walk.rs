//! The children of a node, in the order in which they are first evaluated.

use super::{Local, Node, Place, Receivers};

/// Writes the walk once for shared and once for mutable references.
macro_rules! children {
    ($(#[$doc:meta])* $name:ident $($mut:ident)?) => {
        $(#[$doc])*
        pub fn $name<'n>(&'n $($mut)? self, visit: &mut dyn FnMut(&'n $($mut)? Node)) {
            macro_rules! each {
                ($pattern:pat in $items:expr => $node:expr) => {
                    for $pattern in $items {
                        visit($node);
                    }
                };
            }
            match self {
                Node::Empty | Node::Int(_) | Node::Double(_) | Node::Literal(_) => {}
                Node::Invalid(..) | Node::Break | Node::Continue => {}
                Node::Assign(node, _) | Node::Catch(node, _) | Node::Return(node) => visit(node),
                Node::Unary(_, node) | Node::Normalise(node) => visit(node),
                Node::Concat(nodes) | Node::And(nodes) | Node::Or(nodes) => each!(it in nodes => it),
                Node::Function(_, args) | Node::Builtin { args, .. } => each!(it in args => it),
                Node::Splice(_, args, _) | Node::Primitive(_, args) => each!(it in args => it),
                Node::Offset(_, parts) => each!(it in &$($mut)? **parts => it),
                Node::Call(it) => each!(word in &$($mut)? it.words => &$($mut)? word.node),
                Node::Block(block) => each!(it in &$($mut)? block.statements => &$($mut)? it.node),
                Node::Link(it) => {
                    each!(namespace in (&$($mut)? it.namespace).into_iter() => namespace);
                    each!((target, _) in &$($mut)? it.pairs => target);
                }
                Node::Computed(it) => {
                    each!(namespace in (&$($mut)? it.namespace).into_iter() => namespace);
                    visit(&$($mut)? it.base);
                    each!(key in (&$($mut)? it.key).into_iter() => key);
                    each!(arg in &$($mut)? it.args => arg);
                }
                Node::Get(Place { key, .. }) | Node::Unset(Place { key, .. }, _) | Node::Exists(Place { key, .. }) => {
                    key.into_iter().for_each(|key| visit(key));
                }
                Node::Set(Place { key, .. }, value) => {
                    key.into_iter().for_each(|key| visit(key));
                    visit(value);
                }
                Node::Change(_, Place { key, .. }, args) => {
                    key.into_iter().for_each(|key| visit(key));
                    each!(arg in args => arg);
                }
                Node::Chain(first, rest) => {
                    visit(first);
                    each!((_, operand) in rest => operand);
                }
                Node::If(branches, otherwise) => {
                    for (condition, body) in branches {
                        visit(condition);
                        visit(body);
                    }
                    visit(otherwise);
                }
                Node::Loop(it) => {
                    visit(&$($mut)? it.start);
                    visit(&$($mut)? it.condition);
                    visit(&$($mut)? it.body);
                    visit(&$($mut)? it.next);
                }
                Node::Each(it) => {
                    each!((_, list) in &$($mut)? it.lists => list);
                    visit(&$($mut)? it.body);
                }
                Node::Switch(it) => {
                    visit(&$($mut)? it.subject);
                    each!(body in &$($mut)? it.arms => body);
                    visit(&$($mut)? it.default);
                }
                Node::Open(it) => {
                    each!(arg in &$($mut)? it.args => arg);
                    visit(&$($mut)? it.body);
                }
                Node::Try(it) => {
                    visit(&$($mut)? it.body);
                    each!(handler in &$($mut)? it.handlers => &$($mut)? handler.body);
                    each!(finally in (&$($mut)? it.finally).into_iter() => finally);
                }
            }
        }
    };
}

impl Node {
    children! {
        /// Visits each child.
        for_each_child
    }
    children! {
        /// Visits each child, to change it.
        for_each_child_mut mut
    }

    /// Whether this node, or any below it, passes the test.
    pub fn any(&self, test: &impl Fn(&Node) -> bool) -> bool {
        let mut found = test(self);
        self.for_each_child(&mut |child| found = found || crate::stack::guard(|| child.any(test)));
        found
    }

    /// Visits this node and all below it.
    pub fn walk<'n>(&'n self, visit: &mut dyn FnMut(&'n Node)) {
        visit(self);
        self.for_each_child(&mut |child| crate::stack::guard(|| child.walk(visit)));
    }

    /// Takes it apart from the top, since dropping a deep node would recurse without a guard.
    pub fn dismantle(&mut self) {
        self.for_each_child_mut(&mut |child| crate::stack::guard(|| child.dismantle()));
        *self = Node::Empty;
    }

    /// How many nodes it is made of.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// The variables that the node itself uses, leaving its children aside.
    pub fn variables(&self) -> Vec<Local> {
        let received = |it: &Receivers| it.result.into_iter().chain(it.options);
        match self {
            Node::Get(place) | Node::Set(place, _) | Node::Exists(place) => vec![place.variable],
            Node::Change(_, place, _) | Node::Unset(place, _) => vec![place.variable],
            Node::Assign(_, locals) => locals.clone(),
            Node::Splice(_, _, target) => target.iter().copied().collect(),
            Node::Link(it) => it.pairs.iter().map(|(_, local)| *local).collect(),
            Node::Each(it) => it.lists.iter().flat_map(|(locals, _)| locals).copied().collect(),
            Node::Catch(_, receivers) => received(receivers).collect(),
            Node::Try(it) => it.handlers.iter().flat_map(|it| received(&it.receivers)).collect(),
            _ => Vec::new(),
        }
    }
}
