//! Code that is ready to run: a unit's closures or its Rust translation, with its tables as values.
//!
//! The two back ends meet here. Either kind of body is given a [`Run`] and calls the same methods on
//! it, so each command's meaning is written once. Code belongs to no interpreter or namespace: what
//! it assumes of them is checked when it starts.

mod cache;
mod library;
pub mod native;
mod resume;
mod visit;

use std::any::Any;
use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

pub(crate) use library::Library;
use native::{Function, Native};
use tcl_syntax::lower::{Inlined, Literal, Request, Site, Unit};
use tcl_syntax::parse;
use tcl_syntax::tree::Span;

use crate::engine::command::{CallSite, Implementation};
use crate::engine::evaluate::{self, Operand};
use crate::engine::hooks::Hooks;
use crate::engine::layout::Layout;
use crate::engine::run::control::Patterns;
use crate::engine::run::{Run, Step};
use crate::engine::variable::{Memos, Slot};
use crate::limit::memory::Charge;
use crate::value::exception::{Listing, SourceText};
use crate::value::{Outcome, Value, size};

/// About the most bytes that a byte of source comes to, and the work of getting it there.
const BYTES_PER_BYTE: usize = 100;
const WORK_PER_BYTE: usize = 16;

/// A script, expression or proc body.
pub(crate) struct Code {
    pub(crate) listing: Listing,
    pub(crate) layout: Layout,
    pub(crate) literals: Box<[Value]>,
    pub(crate) builtins: Box<[Direct]>,
    pub(crate) calls: Box<[CallSite]>,
    pub(crate) switches: Box<[OnceCell<Box<Patterns>>]>,
    /// For each variable and then each computed name, the namespace variable that it last stood for.
    pub(crate) memos: Memos,
    pub(crate) sites: Box<[Site]>,
    pub(crate) inlined: Inlined,
    /// Where the proc whose body it is was defined, for `info frame`.
    pub(crate) definition: Option<Rc<dyn Any>>,
    /// What the macro made of it, if it was compiled.
    pub(crate) native: Option<&'static Native>,
    pub(crate) library: Library,
    pub(crate) body: Body,
    /// The limit on nesting under which it was lowered, if that was at run time.
    nesting_limit: Option<usize>,
    /// The layout of the frame that it last ran in, and the slot that each variable has there.
    binding: RefCell<(u64, Vec<Option<usize>>)>,
    /// The parts of it that the evaluator has had to take over.
    resumed: RefCell<foldhash::HashMap<(usize, usize), Rc<Code>>>,
    _memory: Charge,
}

/// What runs.
pub(crate) enum Body {
    Native(Function),
    Evaluated(Operand),
}

/// A built-in that is called without looking it up.
pub(crate) struct Direct {
    pub(crate) name: Cow<'static, str>,
    /// `None` if it must be looked up after all, because an interpreter may lack it.
    pub(crate) implementation: Option<Implementation>,
}

thread_local!(static PARSED: Cell<u64> = const { Cell::new(0) });

/// How many scripts, expressions and bodies this thread has parsed at run time.
pub fn parsed_at_run_time() -> u64 {
    PARSED.get()
}

fn count_parse() {
    PARSED.set(PARSED.get() + 1);
}

impl Direct {
    fn new(hooks: &Hooks, name: Cow<'static, str>) -> Direct {
        let builtin = (hooks.find_builtin)(&name).filter(|builtin| builtin.safe);
        Direct { implementation: builtin.map(|builtin| builtin.implementation), name }
    }
}

impl Code {
    /// Code with no tables but its layout.
    fn new(
        listing: Listing,
        layout: Layout,
        computed: usize,
        inlined: Inlined,
        body: Body,
    ) -> Code {
        let (literals, builtins, calls, switches, sites) = Default::default();
        let (definition, native, library, nesting_limit, binding, resumed, _memory) =
            Default::default();
        let memos = Memos::new(layout.names().len() + computed);
        Code {
            listing,
            layout,
            literals,
            builtins,
            calls,
            switches,
            memos,
            sites,
            inlined,
            definition,
            native,
            library,
            body,
            nesting_limit,
            binding,
            resumed,
            _memory,
        }
    }

    /// Parses and lowers the part of a listing at `span` for the evaluator, or else all of it.
    pub(crate) fn lower(
        hooks: &Hooks,
        listing: Listing,
        span: Option<Span>,
        replaced: Inlined,
        lower: impl FnOnce(Request) -> Outcome<Unit>,
    ) -> Outcome<Code> {
        count_parse();
        let whole = Request::whole(listing.text(), replaced);
        let (span, keeps_places) =
            (span.unwrap_or(whole.span), matches!(listing.source, SourceText::Named { .. }));
        let length = span.end - span.start;
        size::pace(length * WORK_PER_BYTE)?;
        let mut unit = lower(Request { span, keeps_places, ..whole })?;
        let literal = |literal: &Literal| match literal {
            Literal::Text(text) => text.as_str().into(),
            Literal::Code { span, .. } => Value::never_short(&listing.quote(*span)),
        };
        let literals: Box<[Value]> = unit.literals.iter().map(literal).collect();
        for (literal, span) in &unit.places {
            listing.part(*span).map(|part| literals[*literal].cached(|| part));
        }
        let body = Body::Evaluated(evaluate::prepare(&unit, &literals));
        unit.body.dismantle();
        let names = unit.variables.into_iter().map(Value::from).collect();
        Ok(Code {
            literals,
            builtins: unit.builtins.into_iter().map(|it| Direct::new(hooks, it.into())).collect(),
            calls: blanks(unit.calls),
            switches: blanks(unit.switches),
            nesting_limit: Some(parse::nesting_limit()),
            _memory: Charge::new(size_of::<Code>() + length * BYTES_PER_BYTE),
            sites: unit.sites.into(),
            ..Code::new(
                listing,
                Layout::new(names, unit.own_variables),
                unit.computed,
                unit.inlined,
                body,
            )
        })
    }

    /// Whether it may run where these built-ins have been replaced, if it came from a value that
    /// may have been in another interpreter.
    #[inline(always)]
    pub(crate) fn suits(&self, replaced: Inlined) -> bool {
        !self.inlined.overlaps(replaced)
            && self.nesting_limit.is_none_or(|limit| limit == parse::nesting_limit())
    }

    /// Runs it with a slot for each of its variables: either the frame's own, or lent ones.
    #[inline(always)]
    pub(crate) fn run(&self, run: Run, own: &[Slot], lent: &[&Slot]) -> Step {
        match &self.body {
            Body::Native(Function::Framed(body)) => body(&run, own),
            Body::Native(Function::Visiting(script)) => script(&run, lent),
            Body::Native(Function::Sealed(_)) => run.evaluate(),
            Body::Evaluated(body) => evaluate::run(run, body, own, lent),
        }
    }
}

fn blanks<T: Default>(count: usize) -> Box<[T]> {
    std::iter::repeat_with(T::default).take(count).collect()
}
