//! Which variable a name means, as far as one unit can tell.

use super::super::program::Value;
use super::super::symbol::{Spelling, Symbol};
use super::Walker;
use super::level::Scope;
use super::state::Binding;
use crate::tree::Span;

/// How many links are followed. Links to links only arise when a link's target is relinked.
const HOPS: usize = 8;

/// A frame, seen from the unit's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Frame {
    Own,
    /// That many levels up.
    Caller(u32),
    /// Level 0, and with it every namespace.
    Global,
    /// Any frame, this one included.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Name {
    /// In the global frame, this is the path from the global namespace.
    Text(Symbol),
    /// The name that the unit was given as that argument.
    Parameter(u32),
    /// The array of `${argument}(key)`: the one that the argument names, or is an element of.
    ArrayOf(u32),
    /// Whatever the local of this name is linked to.
    Via(Symbol),
    /// Whatever the second name finds from the first namespace: its own variable or a global one.
    Scoped(Symbol, Symbol),
    Unknown,
}

/// A variable. Unless both are locals, two different places may still be one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address {
    pub frame: Frame,
    pub name: Name,
}

impl Address {
    pub fn own(name: Symbol) -> Address {
        Address { frame: Frame::Own, name: Name::Text(name) }
    }

    /// Its name, if it is a variable of the unit's own frame.
    pub fn local(self) -> Option<Symbol> {
        match self {
            Address { frame: Frame::Own, name: Name::Text(name) } => Some(name),
            _ => None,
        }
    }

    /// Whether it is the same variable each time, so that facts about it can be kept.
    pub fn is_definite(self) -> bool {
        match self.name {
            Name::Unknown => false,
            Name::Via(_) => true,
            _ => self.frame != Frame::Unknown,
        }
    }

    /// Whether a caller can tell which variable it is.
    pub fn is_public(self) -> bool {
        matches!(self.frame, Frame::Caller(_) | Frame::Global)
            && matches!(self.name, Name::Text(_) | Name::Parameter(_) | Name::ArrayOf(_))
    }
}

/// What a name leads to.
#[derive(Clone, Copy)]
pub(super) struct Resolved {
    /// The variable or, for an element, its array.
    pub place: Address,
    /// Whether the name is `array(key)`.
    pub indexed: bool,
    pub route: Route,
}

/// How a name, without any index, reaches its place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    Direct,
    Link,
    /// A link to an element, and where it was made.
    ElementLink(Span),
}

impl Walker<'_, '_> {
    /// Resolves a name of the current frame.
    pub(super) fn resolve(&mut self, name: Value) -> Resolved {
        self.resolve_in(self.view.scope(), name)
    }

    pub(super) fn resolve_in(&mut self, scope: Scope, name: Value) -> Resolved {
        if scope == Scope::Frame(Frame::Own) {
            self.depend_on(name);
        }
        let (name, indexed) = match name {
            Value::Text(text) => {
                let array = self.analysis.symbols.array(text);
                (Name::Text(array), array != text)
            }
            Value::Parameter(index) => (Name::Parameter(index), false),
            Value::ElementOfText(array) => (Name::Text(self.analysis.symbols.array(array)), true),
            Value::ElementOfParameter(index) => (Name::ArrayOf(index), true),
            Value::ElementOfUnknown => (Name::Unknown, true),
            Value::Unknown | Value::Data => (Name::Unknown, false),
        };
        let mut resolved =
            Resolved { place: self.place(scope, name), indexed, route: Route::Direct };
        for hop in 0.. {
            let Some(Binding::Link { target, element }) =
                resolved.place.local().map(|name| self.state.binding(name))
            else {
                break;
            };
            resolved.place = if hop < HOPS {
                target
            } else {
                Address { frame: Frame::Unknown, name: Name::Unknown }
            };
            resolved.route = element.map_or(Route::Link, Route::ElementLink);
            if element.is_some() {
                break;
            }
        }
        resolved
    }

    /// The place that `name` has in `scope`, before any link is followed.
    pub(super) fn place(&mut self, scope: Scope, name: Name) -> Address {
        let Name::Text(text) = name else {
            return match scope {
                Scope::Frame(Frame::Global) if !self.is_global() => {
                    Address { frame: Frame::Global, name }
                }
                Scope::Frame(frame @ Frame::Caller(_)) => Address { frame, name },
                Scope::Frame(frame) => Address { frame, name: Name::Unknown },
                Scope::Namespace(_) => Address { frame: Frame::Global, name: Name::Unknown },
            };
        };
        match (self.analysis.symbols.spelling(text), scope) {
            (Spelling::Absolute(path), _) => self.global(path),
            (_, Scope::Frame(Frame::Global)) => self.global(text),
            (Spelling::Relative, Scope::Frame(Frame::Own)) | (_, Scope::Namespace(None)) => {
                Address { frame: Frame::Global, name: Name::Unknown }
            }
            (_, Scope::Frame(frame)) => Address { frame, name },
            (_, Scope::Namespace(Some(namespace))) => self.member(namespace, text),
        }
    }

    fn global(&self, path: Symbol) -> Address {
        let is_local = self.is_global() && self.analysis.symbols.spelling(path) == Spelling::Simple;
        Address { frame: if is_local { Frame::Own } else { Frame::Global }, name: Name::Text(path) }
    }

    /// In `namespace eval`, a name finds a global variable unless the namespace has its own.
    fn member(&mut self, namespace: Symbol, name: Symbol) -> Address {
        if self.text(namespace).is_empty() {
            return self.global(name);
        }
        let path = format!("{}::{}", self.text(namespace), self.text(name));
        let own =
            Address { frame: Frame::Global, name: Name::Text(self.analysis.symbols.intern(&path)) };
        let scoped = Address { frame: Frame::Global, name: Name::Scoped(namespace, name) };
        if self.state.cell(own).declared { own } else { scoped }
    }
}
