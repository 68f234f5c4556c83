//! `upvar`, `global`, `variable` and `namespace upvar`, in a proc whose locals they name.

use super::computed::Compound;
use super::word::Named;
use super::{LinkKind, Links, Local, Lowerer, Node};
use crate::level::Level;
use crate::name;
use crate::tree::Word;

impl Lowerer<'_> {
    pub(super) fn link_command(&mut self, command: &str, args: &[Word]) -> Option<Node> {
        let links = match (command, args) {
            _ if !self.is_procedure() => None,
            ("upvar", _) => self.upvar(args),
            ("namespace upvar", [namespace, pairs @ ..]) if !pairs.is_empty() => {
                let locals = local_names(pairs)?;
                let namespace = Some(self.word(namespace));
                Some(Links { kind: LinkKind::Member, namespace, pairs: self.pairs(pairs, locals) })
            }
            ("global", [_, ..]) => self.tails(LinkKind::Global, args),
            ("variable", [_]) => self.tails(LinkKind::Namespace, args),
            _ => None,
        };
        Some(Node::Link(Box::new(links?)))
    }

    fn upvar(&mut self, args: &[Word]) -> Option<Links> {
        let (level, pairs) = args.split_at(args.len() % 2);
        let level = level.first().map_or(Some(Level::CALLER), |it| Level::parse(it.literal()?))?;
        let kind = match level {
            Level::Relative(1) => LinkKind::Caller,
            Level::Relative(0) => LinkKind::Own,
            Level::Absolute(0) => LinkKind::Global,
            _ => return None,
        };
        let locals = local_names(pairs)?;
        if let [target, _] = pairs
            && let Some(
                name
                @ (Compound::Member(_, Named { key: None, .. }) | Compound::ComputedMember(..)),
            ) = Compound::of(target)
        {
            return Some(self.member(kind, name, locals[0]));
        }
        Some(Links { kind, namespace: None, pairs: self.pairs(pairs, locals) })
    }

    /// `global` and `variable` name each link after the last part of its target's name.
    fn tails(&mut self, kind: LinkKind, args: &[Word]) -> Option<Links> {
        if let [target] = args
            && let Some(name @ Compound::Member(_, Named { base, key: None })) =
                Compound::of(target)
        {
            return Some(self.member(kind, name, base));
        }
        let targets: Vec<&str> = args.iter().map(Word::literal).collect::<Option<_>>()?;
        if targets.iter().any(|target| name::split_element(target).is_some()) {
            return None;
        }
        let pairs = targets.iter().map(|it| (self.constant(it), self.local(name::tail(it))));
        Some(Links { kind, namespace: None, pairs: pairs.collect() })
    }

    fn member(&mut self, kind: LinkKind, target: Compound, local: &str) -> Links {
        let (namespace, name, _) = self.compound(target);
        Links { kind, namespace, pairs: vec![(name, self.local(local))] }
    }

    fn pairs(&mut self, pairs: &[Word], locals: Vec<&str>) -> Vec<(Node, Local)> {
        let pairs = pairs.chunks(2).zip(locals);
        pairs.map(|(pair, local)| (self.word(&pair[0]), self.local(local))).collect()
    }
}

/// The second word of each pair, if all are the plain names of locals.
fn local_names<'w>(pairs: &'w [Word]) -> Option<Vec<&'w str>> {
    pairs.chunks(2).map(|pair| pair.get(1)?.literal().filter(|it| name::is_simple(it))).collect()
}
