//! The names of a frame's slots.

use tcl_syntax::name;

use crate::identity;
use crate::value::{Table, Value};

/// Up to this many names, comparing each is quicker than hashing.
const FEW: usize = 10;

/// The variables that a piece of code names, in the order of their numbers.
pub(crate) struct Layout {
    id: u64,
    names: Box<[Value]>,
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
        let index = (names.len() > FEW).then(|| {
            let mut index = Table::new();
            for number in (0..names.len()).filter(|number| !is_qualified(number)) {
                index.insert(names[number].clone(), number);
            }
            index
        });
        Layout { id: identity::fresh(), names, own, qualified, index }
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
        if let Some(index) = &self.index {
            return index.get(name).copied();
        }
        let number = self.names.iter().position(|each| each == name)?;
        (!self.qualified.contains(&number)).then_some(number)
    }
}
