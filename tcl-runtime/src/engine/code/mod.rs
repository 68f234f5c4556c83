//! Code that is ready to run: a lowered unit or its Rust translation, with its tables as values.
//!
//! The two back ends meet here. Either kind of body is given a [`Run`] and calls the same methods on
//! it, so each command's meaning is written once. Code belongs to no interpreter or namespace: what
//! it assumes of them is checked when it starts.

mod cache;
pub mod native;
mod visit;

use std::any::Any;
use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use native::Native;
use tcl_syntax::lower::{Inlined, Literal, Node, Request, Site, Unit};

use crate::engine::command::{CallSite, Implementation};
use crate::engine::hooks::Hooks;
use crate::engine::layout::Layout;
use crate::engine::run::closed::{Entry, Patience};
use crate::engine::run::{Run, Step};
use crate::engine::variable::{Memo, Slot};
use crate::engine::{Frame, evaluate};
use crate::value::Value;
use crate::value::exception::Listing;

/// A script, expression or proc body.
pub(crate) struct Code {
    pub(crate) listing: Listing,
    pub(crate) layout: Layout,
    pub(crate) literals: Box<[Value]>,
    pub(crate) builtins: Box<[Direct]>,
    pub(crate) calls: Box<[CallSite]>,
    pub(crate) sites: Box<[Site]>,
    pub(crate) inlined: Inlined,
    /// Where the proc whose body it is was defined, for `info frame`.
    pub(crate) definition: Option<Rc<dyn Any>>,
    /// The epoch and namespace in which the procs that its closed parts call were last checked.
    pub(crate) callees_checked: Cell<(u64, u64)>,
    /// The closed form of a proc.
    pub(crate) closed: Option<Entry>,
    pub(crate) patience: Patience,
    /// For each variable, the namespace variable that it last stood for.
    memos: OnceCell<Box<[Memo]>>,
    body: Body,
    /// The layout of the frame that it last ran in, and the slot that each variable has there.
    binding: RefCell<(u64, Vec<Option<usize>>)>,
}

enum Body {
    Native(&'static Native),
    Lowered(Node),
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
    /// Parses and lowers part of a listing for the evaluator.
    pub(crate) fn lower<E>(
        hooks: &Hooks,
        listing: Listing,
        replaced: Inlined,
        lower: impl FnOnce(Request) -> Result<Unit, E>,
    ) -> Result<Code, E> {
        count_parse();
        let unit = lower(Request::whole(listing.text(), replaced))?;
        let names = unit.variables.into_iter().map(Value::from).collect();
        let layout = Layout::new(names, unit.own_variables);
        let literal = |literal: Literal| match literal {
            Literal::Text(text) => text.into(),
            Literal::Code { span, .. } => {
                let value = Value::never_short(&listing.quote(span));
                listing.part(span).map(|part| value.cached(|| part));
                value
            }
        };
        Ok(Code {
            literals: unit.literals.into_iter().map(literal).collect(),
            layout,
            builtins: unit
                .builtins
                .into_iter()
                .map(|name| Direct::new(hooks, name.into()))
                .collect(),
            calls: call_sites(unit.calls),
            sites: unit.sites.into(),
            inlined: unit.inlined,
            definition: None,
            callees_checked: Cell::default(),
            patience: Patience::default(),
            closed: None,
            memos: OnceCell::new(),
            body: Body::Lowered(unit.body),
            binding: RefCell::default(),
            listing,
        })
    }

    /// What the macro made of it, if it was compiled.
    #[inline]
    pub(crate) fn native(&self) -> Option<&'static Native> {
        match self.body {
            Body::Native(native) => Some(native),
            Body::Lowered(_) => None,
        }
    }

    #[inline(always)]
    pub(crate) fn memo(&self, variable: usize) -> &Memo {
        &self.memos.get_or_init(|| self.layout.names().iter().map(|_| Memo::default()).collect())
            [variable]
    }

    /// Runs it with a slot for each of its variables: either the frame's own, or lent ones.
    #[inline(always)]
    pub(crate) fn run(&self, frame: &Frame, own: &[Slot], lent: &[&Slot]) -> Step {
        let run = Run::new(frame, self, own, lent);
        match &self.body {
            Body::Native(native) => (native.run)(&run),
            Body::Lowered(body) => evaluate::unit(&run, body),
        }
    }
}

fn call_sites(count: usize) -> Box<[CallSite]> {
    std::iter::repeat_with(CallSite::default).take(count).collect()
}

impl Drop for Code {
    /// Nodes are dropped recursively, so a deep unit is taken apart from the top instead.
    fn drop(&mut self) {
        if let Body::Lowered(body) = &mut self.body {
            dismantle(body);
        }
    }
}

fn dismantle(node: &mut Node) {
    node.for_each_child_mut(&mut |child| tcl_syntax::stack::guard(|| dismantle(child)));
    *node = Node::Empty;
}
