//! Words: literals, substitutions, and the names of variables.

use super::{Literal, Local, Lowerer, Node, Place};
use crate::tree::{Part, Variable, Word};
use crate::{name, number};

/// A word that names a variable, taken apart before anything is lowered.
pub(super) struct Named<'w, 's> {
    base: &'w str,
    /// The key: text, then substitutions, then text.
    key: Option<(&'w str, &'w [Part<'s>], &'w str)>,
}

impl<'w, 's> Named<'w, 's> {
    /// The variable that a word names, if only an element's key is left to compute.
    pub(super) fn of(word: &'w Word<'s>) -> Option<Self> {
        if let Some(name) = word.literal() {
            return Some(Named::written(name));
        }
        let [Part::Text(first), middle @ .., Part::Text(last)] = word.parts.as_slice() else {
            return None;
        };
        let (base, before) = first.split_once('(')?;
        Some(Named { base, key: Some((before, middle, last.strip_suffix(')')?)) })
    }

    fn written(name: &'w str) -> Self {
        match name::split_element(name) {
            Some((base, key)) => Named { base, key: Some((key, &[], "")) },
            None => Named { base: name, key: None },
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn local(&mut self, name: &str) -> Local {
        self.locals.get(name).copied().unwrap_or_else(|| {
            let local = Local(self.unit.variables.len());
            self.unit.variables.push(name.to_owned());
            self.locals.insert(name.to_owned(), local);
            local
        })
    }

    /// The number of a literal.
    pub(super) fn text(&mut self, text: &str) -> usize {
        self.texts.get(text).copied().unwrap_or_else(|| {
            self.unit.literals.push(Literal::Text(text.to_owned()));
            self.texts.insert(text.to_owned(), self.unit.literals.len() - 1);
            self.unit.literals.len() - 1
        })
    }

    pub(super) fn constant(&mut self, text: &str) -> Node {
        match number::canonical_int(text) {
            Some(int) => Node::Int(int),
            None if text.is_empty() => Node::Empty,
            None => Node::Literal(self.text(text)),
        }
    }

    pub(super) fn words(&mut self, words: &[Word]) -> Vec<Node> {
        words.iter().map(|word| self.word(word)).collect()
    }

    pub(super) fn word(&mut self, word: &Word) -> Node {
        self.joined("", &word.parts, "")
    }

    pub(super) fn place(&mut self, Named { base, key }: Named) -> Place {
        let variable = self.local(base);
        let key = key.map(|(before, parts, after)| Box::new(self.joined(before, parts, after)));
        Place { variable, key }
    }

    fn joined(&mut self, before: &str, parts: &[Part], after: &str) -> Node {
        if let ("", [only], "") = (before, parts, after) {
            return self.part(only);
        }
        let mut nodes = vec![self.constant(before)];
        nodes.extend(parts.iter().map(|part| self.part(part)));
        nodes.push(self.constant(after));
        nodes.retain(|node| !matches!(node, Node::Empty));
        match nodes.len() {
            0 | 1 => nodes.pop().unwrap_or(Node::Empty),
            _ => Node::Concat(nodes),
        }
    }

    fn part(&mut self, part: &Part) -> Node {
        match part {
            Part::Text(text) => self.constant(text),
            Part::Script(script) => self.block(script),
            Part::Variable(Variable { name, index: None, .. }) => {
                Node::Get(self.place(Named::written(name)))
            }
            Part::Variable(Variable { name, index: Some(parts), .. }) => self.nested(|this| {
                Node::Get(this.place(Named { base: name, key: Some(("", parts, "")) }))
            }),
        }
    }
}
