//! The tables that the macro writes beside each function that it generates.

use tcl_syntax::lower::{Inlined, Kind, LinkKind, Site, Within};
use tcl_syntax::tree::Span;

use super::{Body, Code, Direct, Library, blanks, cache};
use crate::engine::hooks::Hooks;
use crate::engine::layout::Layout;
use crate::engine::run::sealed::Room;
use crate::engine::run::{Run, Step};
use crate::engine::variable::Slot;
use crate::value::Value;
use crate::value::exception::{Listing, SourceText};

/// A macro's input.
pub struct Source {
    /// The Tcl text.
    pub text: &'static str,
    /// The file that it stands in.
    pub file: &'static str,
    /// The line of that file on which it starts.
    pub first_line: u32,
}

/// A byte range of a [`Source`].
pub type Range = (usize, usize);

/// A compiled [`Unit`](tcl_syntax::lower::Unit), whose fields say what these mean.
pub struct Native {
    pub source: &'static Source,
    pub span: Range,
    pub kind: Kind,
    pub variables: &'static [&'static str],
    pub own_variables: usize,
    pub literals: &'static [Literal],
    pub builtins: &'static [&'static str],
    pub calls: usize,
    pub switches: usize,
    pub computed: usize,
    /// The text of each command.
    pub sites: &'static [Range],
    /// The few commands whose lines are not counted from the start of the unit.
    pub apart: &'static [Apart],
    pub inlined: Inlined,
    pub function: Function,
    /// The procs that its sealed parts call directly.
    pub callees: &'static [Callee],
    /// The namespace variables that it uses as a sealed proc, and where each is looked for.
    pub shared: &'static [(LinkKind, &'static str)],
    /// How many places the library of those procs has, if it calls any.
    pub library: usize,
}

/// How a unit is run.
#[derive(Clone, Copy)]
pub enum Function {
    /// As the body of a proc, with the slots of its frame.
    Framed(fn(&Run, &[Slot]) -> Step),
    /// In a frame that is not its own, with the slots that it is lent.
    Visiting(fn(&Run, &[&Slot]) -> Step),
    /// As a sealed proc, with a value for each parameter.
    Sealed(SealedProc),
}

/// The function of a sealed proc.
pub type SealedProc = fn(&Run, Room, &[Value]) -> Step;

/// A name that sealed code calls, and the proc that it must mean.
pub struct Callee {
    pub name: &'static str,
    /// Its place in the library.
    pub place: usize,
    pub native: &'static Native,
    /// The default of each parameter.
    pub defaults: &'static [Option<&'static str>],
}

/// A site's number, where its line 1 starts, and the body that it is within.
pub type Apart = (usize, usize, Option<(Within, usize)>);

/// A constant word.
pub enum Literal {
    /// Data.
    Text(&'static str),
    /// A part of the source, which carries its compiled form.
    Code(Range, &'static Native),
}

fn span((start, end): Range) -> Span {
    Span { start, end }
}

impl Native {
    /// Whether it was compiled from exactly this text. The code that a lambda carries is its body's,
    /// so it must not be taken for the code of the whole value.
    pub(crate) fn spells(&self, value: &Value) -> bool {
        *value == *tcl_syntax::parse::braced_value(span(self.span).of(self.source.text))
    }

    /// Makes the tables into values.
    pub(crate) fn link(&'static self, hooks: &Hooks) -> Code {
        let Source { text, file, first_line } = *self.source;
        let source = SourceText::Compiled { text, file, first_line };
        let names = self.variables.iter().map(|name| Value::from(*name)).collect();
        let layout = Layout::new(names, self.own_variables);
        let literal = |literal: &Literal| match *literal {
            Literal::Text(text) => text.into(),
            Literal::Code(range, native) => {
                let value =
                    Value::never_short(&tcl_syntax::parse::braced_value(span(range).of(text)));
                cache::attach(&value, native);
                value
            }
        };
        let site = |range: &Range| Site { span: span(*range), origin: self.span.0, within: None };
        let mut sites: Box<[Site]> = self.sites.iter().map(site).collect();
        for &(number, origin, within) in self.apart {
            sites[number] = Site { origin, within, ..sites[number] };
        }
        let listing = Listing { source, braced: self.span.0 > 0 };
        Code {
            literals: self.literals.iter().map(literal).collect(),
            builtins: self.builtins.iter().map(|name| Direct::new(hooks, (*name).into())).collect(),
            calls: blanks(self.calls),
            switches: blanks(self.switches),
            sites,
            native: Some(self),
            library: Library::new(self.library),
            ..Code::new(listing, layout, self.computed, self.inlined, Body::Native(self.function))
        }
    }
}
