//! Words: literals, substitutions, and the names of variables.

use super::{Literal, Local, Lowerer, Node, Place};
use crate::tree::{Part, Quoting, Variable, Word};
use crate::{name, number};

/// A word that names a variable, taken apart before anything is lowered.
pub(super) struct Named<'w, 's> {
    pub(super) base: &'w str,
    /// The key: text, then substitutions, then text.
    pub(super) key: Option<(&'w str, &'w [Part<'s>], &'w str)>,
}

impl<'w, 's> Named<'w, 's> {
    /// The variable that a word names, if only an element's key is left to compute.
    pub(super) fn of(word: &'w Word<'s>) -> Option<Self> {
        if let Some(name) = word.literal() {
            return Some(Named::written(name));
        }
        let [Part::Text(first), rest @ ..] = word.parts.as_slice() else { return None };
        Named::of_parts(first, rest)
    }

    /// The same for a text and the parts that follow it.
    pub(super) fn of_parts(first: &'w str, rest: &'w [Part<'s>]) -> Option<Self> {
        let (middle, last) = match rest {
            [] => return Some(Named::written(first)),
            [middle @ .., Part::Text(last)] => (middle, last),
            _ => return None,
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
            None if let Some(double) = exact_double(text) => Node::Double(double),
            None => Node::Literal(self.text(text)),
        }
    }

    pub(super) fn words(&mut self, words: &[Word]) -> Vec<Node> {
        words.iter().map(|word| self.word(word)).collect()
    }

    pub(super) fn word(&mut self, word: &Word) -> Node {
        if self.request.keeps_places
            && word.quoting == Quoting::Braced
            && let Some(span) = self.content(word)
            && let Some(text) = word.literal().filter(|it| it.contains(char::is_whitespace))
        {
            self.unit.places.push((self.unit.literals.len(), span));
            self.unit.literals.push(Literal::Text(text.to_owned()));
            return Node::Literal(self.unit.literals.len() - 1);
        }
        self.joined("", &word.parts, "")
    }

    pub(super) fn place(&mut self, named: Named) -> Place {
        Place { variable: self.local(named.base), key: self.key(&named).map(Box::new) }
    }

    pub(super) fn key(&mut self, named: &Named) -> Option<Node> {
        named.key.map(|(before, parts, after)| self.joined(before, parts, after))
    }

    pub(super) fn joined(&mut self, before: &str, parts: &[Part], after: &str) -> Node {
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

    pub(super) fn part(&mut self, part: &Part) -> Node {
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

/// The double that is printed as this text whatever `tcl_precision` is, as `0.0` and `1.0` are.
fn exact_double(text: &str) -> Option<f64> {
    let [digit @ b'0'..=b'9', b'.', b'0'] = text.as_bytes() else { return None };
    Some((digit - b'0').into())
}
