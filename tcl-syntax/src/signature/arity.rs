//! How many arguments a command takes.

/// A set of argument counts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arity {
    least: usize,
    most: usize,
    in_pairs: bool,
    also: Option<usize>,
}

pub(super) const ANY: Arity = at_least(0);

pub(super) const fn between(least: usize, most: usize) -> Arity {
    Arity { least, most, in_pairs: false, also: None }
}

pub(super) const fn exactly(count: usize) -> Arity {
    between(count, count)
}

pub(super) const fn at_least(count: usize) -> Arity {
    between(count, usize::MAX)
}

impl Arity {
    /// Arguments beyond the least come two at a time.
    pub(super) const fn in_pairs(self) -> Arity {
        Arity { in_pairs: true, ..self }
    }

    /// Adds one count that breaks the pattern.
    pub(super) const fn or(self, count: usize) -> Arity {
        Arity { also: Some(count), ..self }
    }

    #[inline]
    pub(super) fn accepts(&self, count: usize) -> bool {
        let in_range = self.least <= count && count <= self.most;
        in_range && (!self.in_pairs || (count - self.least).is_multiple_of(2))
            || self.also == Some(count)
    }
}
