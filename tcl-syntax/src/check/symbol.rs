//! Names and short constants, interned so that the flow analysis compares numbers.

use crate::{name, number};
use foldhash::HashMap;
use std::rc::Rc;

/// An interned string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Symbol {
    index: u32,
    /// Whether it is a number, empty or several words, and so unlikely to be meant as a name.
    pub is_data: bool,
}

/// What a string means as the name of a variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Spelling {
    /// `x`.
    Simple,
    /// `array(key)`, with the array's name.
    Element(Symbol),
    /// `::a::x`, with its path from the global namespace, `a::x`.
    Absolute(Symbol),
    /// `a::x`.
    Relative,
}

#[derive(Default)]
pub(super) struct Symbols {
    known: HashMap<Rc<str>, Symbol>,
    entries: Vec<(Rc<str>, Spelling)>,
}

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        if let Some(&symbol) = self.known.get(text) {
            return symbol;
        }
        let spelling = match name::split_element(text) {
            Some((array, _)) => Spelling::Element(self.intern(array)),
            None if text.starts_with("::") => {
                Spelling::Absolute(self.intern(text.trim_start_matches(':')))
            }
            None if name::is_qualified(text) => Spelling::Relative,
            None => Spelling::Simple,
        };
        let is_data = !matches!(spelling, Spelling::Element(_))
            && (text.is_empty() || text.contains(' ') || number::parse(text).is_some());
        let symbol = Symbol { index: self.entries.len() as u32, is_data };
        let text: Rc<str> = text.into();
        self.entries.push((text.clone(), spelling));
        self.known.insert(text, symbol);
        symbol
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.known.get(text).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.entries[symbol.index as usize].0
    }

    /// The array of an element, or else the variable itself.
    pub fn array(&self, name: Symbol) -> Symbol {
        match self.spelling(name) {
            Spelling::Element(array) => array,
            _ => name,
        }
    }

    pub fn spelling(&self, symbol: Symbol) -> Spelling {
        self.entries[symbol.index as usize].1
    }
}
