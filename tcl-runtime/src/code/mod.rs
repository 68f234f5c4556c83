//! Code that is ready to run: a lowered unit or its Rust translation, with its tables as values.
//!
//! The two back ends meet here. Either kind of body is given a [`Run`] and calls the same methods on
//! it, so each command's meaning is written once. Code belongs to no interpreter or namespace: what
//! it assumes of them is checked when it starts.

mod cache;
pub mod native;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use native::Native;
use smallvec::SmallVec;
use tcl_syntax::lower::{Inlined, Literal, Node, Request, Site, Unit};

use crate::command::{Builtin, CallSite};
use crate::exception::{Listing, Outcome};
use crate::frame::Frame;
use crate::layout::Layout;
use crate::run::Run;
use crate::run::closed::Patience;
use crate::value::Value;
use crate::variable::{Held, Slot};
use crate::{commands, evaluate};

/// A script, expression or proc body.
pub(crate) struct Code {
    pub(crate) listing: Listing,
    pub(crate) layout: Layout,
    pub(crate) literals: Box<[Value]>,
    pub(crate) builtins: Box<[Direct]>,
    pub(crate) calls: Box<[CallSite]>,
    pub(crate) sites: Box<[Site]>,
    pub(crate) inlined: Inlined,
    /// The epoch and namespace in which the procs that its closed parts call were last checked.
    pub(crate) callees_checked: Cell<(u64, u64)>,
    /// For a proc that has a closed form.
    pub(crate) patience: Patience,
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
    pub(crate) builtin: Option<&'static Builtin>,
}

thread_local!(static PARSED: Cell<u64> = const { Cell::new(0) });

/// How many scripts, expressions and bodies this thread has parsed at run time.
pub fn parsed_at_run_time() -> u64 {
    PARSED.get()
}

impl Direct {
    fn new(name: Cow<'static, str>) -> Direct {
        Direct { builtin: commands::find(&name).filter(|builtin| builtin.safe), name }
    }
}

impl Code {
    /// Parses and lowers part of a listing for the evaluator.
    pub(crate) fn lower<E>(
        listing: Listing,
        replaced: Inlined,
        lower: impl FnOnce(Request) -> Result<Unit, E>,
    ) -> Result<Code, E> {
        PARSED.set(PARSED.get() + 1);
        let unit = lower(Request::whole(listing.text(), replaced))?;
        let literal = |literal: Literal| match literal {
            Literal::Text(text) => Value::from(text),
            Literal::Code { span, .. } => listing.quote(span).as_ref().into(),
        };
        let names = unit.variables.into_iter().map(Value::from).collect();
        Ok(Code {
            layout: Layout::new(names, unit.own_variables),
            literals: unit.literals.into_iter().map(literal).collect(),
            builtins: unit.builtins.into_iter().map(|name| Direct::new(name.into())).collect(),
            calls: call_sites(unit.calls),
            sites: unit.sites.into(),
            inlined: unit.inlined,
            callees_checked: Cell::default(),
            patience: Patience::default(),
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

    /// Runs it with a slot for each of its variables.
    #[inline]
    pub(crate) fn run(&self, frame: &Frame, slots: &[&Slot]) -> Outcome {
        let run = Run::new(frame, self, slots);
        match &self.body {
            Body::Native(native) => (native.run)(&run),
            Body::Lowered(body) => evaluate::unit(&run, body),
        }
    }

    /// Runs it in a frame that was laid out for other code, or that has no locals.
    pub(crate) fn visit(&self, frame: &Frame) -> Outcome {
        let mut slots = SmallVec::<[&Slot; 8]>::new();
        if let Some((layout, locals)) = frame.locals() {
            let mut binding = self.binding.borrow_mut();
            if binding.0 != layout.id() {
                let positions = self.layout.names().iter().map(|name| layout.position(name));
                *binding = (layout.id(), positions.collect());
            }
            for position in &binding.1 {
                let Some(position) = position else { break };
                slots.push(&locals[*position]);
            }
        }
        if slots.len() == self.layout.names().len() {
            return self.run(frame, &slots);
        }
        self.visit_by_name(frame)
    }

    /// Gives each variable that the frame has no slot for one that finds it by name.
    #[inline(never)]
    fn visit_by_name(&self, frame: &Frame) -> Outcome {
        let names = self.layout.names();
        let spare: SmallVec<[Slot; 8]> = names.iter().map(|_| Slot::new(Held::Elsewhere)).collect();
        let slots = names.iter().zip(&spare).map(|(name, spare)| frame.slot(name).unwrap_or(spare));
        self.run(frame, &slots.collect::<SmallVec<[&Slot; 8]>>())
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
