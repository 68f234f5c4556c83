//! The names of a frame's slots.

use tcl_syntax::name;

use crate::identity;
use crate::value::{Repr, Table, Value};

/// Up to this many names, comparing digests is quicker than hashing.
const FEW: usize = 24;

/// The digest of a name that is never looked for.
const NO_DIGEST: u32 = u32::MAX;

/// The variables that a piece of code names, in the order of their numbers.
pub(crate) struct Layout {
    id: u64,
    names: Box<[Value]>,
    digests: Box<[u32]>,
    own: usize,
    /// The numbers of names with `::`, which are never locals.
    qualified: Box<[usize]>,
    index: Option<Table<usize>>,
}

impl Layout {
    /// The first `own` names are the code's. The rest are for blocks that it passes to other procs.
    pub(crate) fn new(names: Box<[Value]>, own: usize) -> Layout {
        let is_qualified = |number: &usize| name::is_qualified(&names[*number].text());
        let qualified: Box<[usize]> = (0..names.len()).filter(is_qualified).collect();
        let mut digests: Box<[u32]> =
            names.iter().map(|name| digest(name.text().as_bytes())).collect();
        qualified.iter().for_each(|number| digests[*number] = NO_DIGEST);
        let index = (names.len() > FEW).then(|| {
            let mut index = Table::new();
            // Of two parameters with one name, the first counts.
            for number in (0..names.len()).rev().filter(|number| !is_qualified(number)) {
                index.insert(names[number].clone(), number);
            }
            index
        });
        Layout { id: identity::fresh(), names, digests, own, qualified, index }
    }

    #[inline]
    pub(crate) fn id(&self) -> u64 {
        self.id
    }

    #[inline]
    pub(crate) fn names(&self) -> &[Value] {
        &self.names
    }

    pub(crate) fn own(&self) -> usize {
        self.own
    }

    #[inline]
    pub(crate) fn qualified(&self) -> &[usize] {
        &self.qualified
    }

    /// The number of the local with this name.
    #[inline]
    pub(crate) fn position(&self, name: &Value) -> Option<usize> {
        match (&name.0, name.existing_text()) {
            (_, Some(text)) => self.position_of(text),
            (&Repr::Char(code @ 0..128), _) if self.index.is_none() => {
                // The digest of one letter is that of no other name.
                let wanted = digest(&[code as u8]);
                self.digests.iter().position(|digest| *digest == wanted)
            }
            _ => self.position_of_any(name),
        }
    }

    #[inline(never)]
    fn position_of_any(&self, name: &Value) -> Option<usize> {
        self.position_of(&name.text())
    }

    /// The number of the local whose name is this text.
    pub(crate) fn position_of(&self, name: &str) -> Option<usize> {
        let wanted = digest(name.as_bytes());
        let first = match &self.index {
            None => self.digests.iter().position(|digest| *digest == wanted)?,
            Some(index) => return index.get_str(name).copied(),
        };
        let is_shared =
            |each: &Value| each.existing_text().is_some_and(|it| std::ptr::eq(it, name));
        if self.names.get(first).is_some_and(is_shared) {
            Some(first)
        } else {
            self.search(first, name)
        }
    }

    #[inline(never)]
    fn search(&self, from: usize, name: &str) -> Option<usize> {
        let fits = |at: &usize| self.digests[*at] == self.digests[from] && self.names[*at] == *name;
        (from..self.names.len()).find(fits)
    }

    /// The value that a literal should have: that of the name that it spells, if any. A name that
    /// is passed to `upvar` is then found without comparing text.
    pub(crate) fn share(&self, literal: Value) -> Value {
        self.position(&literal).map_or(literal, |number| self.names[number].clone())
    }
}

/// A number that is the same for equal names, and seldom for others in one proc.
#[inline(always)]
fn digest(name: &[u8]) -> u32 {
    match name {
        [first, .., last] | [first @ last] => {
            u32::from_le_bytes([*first, *last, name.len().min(255) as u8, 0])
        }
        [] => 0,
    }
}
