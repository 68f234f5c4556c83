//! Variables whose names are put together at run time, as `${ns}::count` and `${array}(key)` are.
//!
//! The parts are kept apart, so that the runtime need not join them only to split them again.

use super::word::Named;
use super::{Computed, Lowerer, Node, Usage};
use crate::name;
use crate::tree::{Part, Word};

/// A word that starts with a substitution, taken apart before anything is lowered.
pub(super) enum Compound<'w, 's> {
    /// `${array}(key)`.
    Element(&'w Part<'s>, Named<'w, 's>),
    /// `${ns}::name` or `${ns}::name(key)`.
    Member(&'w Part<'s>, Named<'w, 's>),
    /// `${ns}::$name`, with the text and the parts that follow the colons.
    ComputedMember(&'w Part<'s>, &'w str, &'w [Part<'s>]),
}

impl<'w, 's> Compound<'w, 's> {
    pub(super) fn of(word: &'w Word<'s>) -> Option<Self> {
        let [first @ (Part::Variable(_) | Part::Script(_)), Part::Text(text), rest @ ..] =
            word.parts.as_slice()
        else {
            return None;
        };
        let Some(tail) = text.strip_prefix("::") else {
            let named = Named::of_parts(text, rest).filter(|it| it.base.is_empty())?;
            return Some(Compound::Element(first, named));
        };
        let is_plain = |base: &str| name::is_simple(base) && !base.starts_with(':');
        match Named::of_parts(tail, rest) {
            Some(named) => is_plain(named.base).then_some(Compound::Member(first, named)),
            None => (!tail.contains('(')).then_some(Compound::ComputedMember(first, tail, rest)),
        }
    }
}

impl Lowerer<'_> {
    /// Lowers a use of such a variable. `args` lowers the command's other arguments.
    pub(super) fn computed(
        &mut self,
        usage: Usage,
        name: Compound,
        args: impl FnOnce(&mut Self) -> Vec<Node>,
    ) -> Node {
        let (namespace, base, key) = self.compound(name);
        let number = self.unit.computed;
        self.unit.computed += 1;
        Node::Computed(Box::new(Computed { number, usage, namespace, base, key, args: args(self) }))
    }

    /// The namespace, the name within it, and the key.
    pub(super) fn compound(&mut self, name: Compound) -> (Option<Node>, Node, Option<Node>) {
        match name {
            Compound::Element(array, named) => (None, self.part(array), self.key(&named)),
            Compound::Member(namespace, named) => {
                (Some(self.part(namespace)), self.constant(named.base), self.key(&named))
            }
            Compound::ComputedMember(namespace, text, parts) => {
                (Some(self.part(namespace)), self.joined(text, parts, ""), None)
            }
        }
    }
}
