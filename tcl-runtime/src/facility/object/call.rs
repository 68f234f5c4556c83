//! Calling a method: from an object's command, along its chain, into a frame.

use std::any::Any;
use std::borrow::Cow;
use std::rc::{Rc, Weak};

use super::Object;
use super::chain::{Access, Chain, ChainLink, Purpose};
use crate::engine::command::{Behaviour, Command, Stem};
use crate::engine::frame::{Call, Role, Tailcall};
use crate::engine::procedure::{Invocation, Procedure};
use crate::engine::{Frame, Vm};
use crate::value::exception::abridge;
use crate::value::{Exception, Outcome, Value, error};

/// What a method does.
pub(super) enum Method {
    Script(Procedure),
    /// It calls a command, with these words before its arguments.
    Forward(Stem),
    /// It is predefined, and has no frame of its own. The text is what `info` calls it.
    Core(Cow<'static, str>, Box<Core>),
}

/// The function behind a predefined method. It is given its caller's frame.
pub(super) type Core = dyn Fn(&Frame, &Activation, Words) -> Outcome;

/// A command's words, of which the first `skip` chose the method and the rest are its arguments.
#[derive(Clone, Copy)]
pub(super) struct Words<'w> {
    pub(super) all: &'w [Value],
    pub(super) skip: usize,
}

/// A call, at one step of its chain. A method's frame has this as its role.
pub(super) struct Activation {
    pub(super) object: Rc<Object>,
    pub(super) chain: Rc<Chain>,
    pub(super) index: usize,
}

/// An object's command, or its `my`.
pub(super) struct Handle {
    pub(super) object: Rc<Object>,
    pub(super) access: Access,
}

impl Method {
    pub(super) fn procedure(&self) -> Option<&Procedure> {
        match self {
            Method::Script(procedure) => Some(procedure),
            _ => None,
        }
    }

    /// `info object methodtype`.
    pub(super) fn kind(&self) -> Value {
        match self {
            Method::Script(_) => "method".into(),
            Method::Forward(_) => "forward".into(),
            Method::Core(name, _) => format!("core method: {name}").into(),
        }
    }
}

impl<'w> Words<'w> {
    #[inline]
    pub(super) fn args(self) -> &'w [Value] {
        &self.all[self.skip..]
    }

    /// The error for arguments that do not fit `usage`.
    pub(super) fn wrong_args(self, usage: &str) -> Exception {
        Exception::usage(&self.all[..self.skip], usage)
    }
}

impl Behaviour for Handle {
    fn invoke(&self, frame: &Frame, _: &Rc<Command>, words: &[Value]) -> Outcome {
        let mut tailcall = None;
        let outcome = self.object.dispatch(frame, self.access, words, &mut tailcall);
        frame.finish_call(outcome, tailcall)
    }

    fn start(
        &self,
        frame: &Frame,
        words: &[Value],
        next: &mut Option<Tailcall>,
    ) -> Option<Outcome> {
        Some(self.object.dispatch(frame, self.access, words, next))
    }

    fn deleted(&self, frame: &Frame) {
        if self.access == Access::Public {
            self.object.destroy(frame);
        }
    }

    fn dismantle(&self) {
        self.object.dissolve();
    }
}

impl Object {
    /// Runs `object method args`, up to any tail call.
    #[inline]
    fn dispatch(
        self: &Rc<Self>,
        frame: &Frame,
        access: Access,
        all: &[Value],
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let chain = match all.get(1) {
            Some(name) => self.chain(name, access),
            None => self.with_lineage(|start| start.chain(None, access, false)),
        };
        if chain.steps.is_empty() {
            return Err(unreachable_method(all));
        }
        let skip = if chain.purpose == Purpose::Unknown { 1 } else { 2 };
        let call = Activation { object: Rc::clone(self), chain, index: 0 };
        call.start(frame, Words { all, skip }, tailcall)
    }

    /// Runs `object method args` as `my` would, whether or not that still exists.
    pub(super) fn send(self: &Rc<Self>, frame: &Frame, words: &[Value]) -> Outcome {
        frame.vm().nested(|| {
            let mut tailcall = None;
            let outcome = self.dispatch(frame, Access::Private, words, &mut tailcall);
            frame.finish_call(outcome, tailcall)
        })
    }

    /// Runs a chain of constructors or destructors.
    pub(super) fn run_chain(
        self: &Rc<Self>,
        frame: &Frame,
        chain: &Rc<Chain>,
        words: Words,
    ) -> Outcome {
        if chain.steps.is_empty() {
            return Ok(Value::EMPTY);
        }
        Activation { object: Rc::clone(self), chain: Rc::clone(chain), index: 0 }.run(frame, words)
    }
}

#[cold]
fn unreachable_method(words: &[Value]) -> Exception {
    let Some(name) = words.get(1) else { return Exception::usage(words, "method ?arg ...?") };
    error!("impossible to invoke method \"{name}\": no defined method or unknown method")
        .with_code(["TCL", "LOOKUP", "METHOD", &name.text()])
}

impl Activation {
    /// The call that a frame is running, if it is a method's.
    #[inline]
    pub(super) fn of<'f>(frame: &Frame<'f>) -> Option<&'f Activation> {
        (frame.object()? as &dyn Any).downcast_ref()
    }

    #[inline]
    pub(super) fn step(&self) -> &ChainLink {
        &self.chain.steps[self.index]
    }

    /// The same call at another step.
    #[inline]
    pub(super) fn at(&self, index: usize) -> Activation {
        Activation { object: Rc::clone(&self.object), chain: Rc::clone(&self.chain), index }
    }

    /// The same call at its next step.
    #[inline]
    pub(super) fn next(&self) -> Outcome<Activation> {
        if self.index + 1 < self.chain.steps.len() {
            return Ok(self.at(self.index + 1));
        }
        let error = error!("no next {} implementation", self.noun());
        Err(error.with_code(["TCL", "OO", "NOTHING_NEXT"]))
    }

    /// What messages call the things in its chain.
    pub(super) fn noun(&self) -> &'static str {
        match self.chain.purpose {
            Purpose::Method | Purpose::Unknown => "method",
            Purpose::Constructor => "constructor",
            Purpose::Destructor => "destructor",
        }
    }

    /// Runs this step, called from `caller`.
    pub(super) fn run(&self, caller: &Frame, words: Words) -> Outcome {
        let mut tailcall = None;
        let outcome = self.start(caller, words, &mut tailcall);
        caller.finish_call(outcome, tailcall)
    }

    /// Runs this step, and leaves any tail call in `tailcall`.
    #[inline]
    pub(super) fn start(
        &self,
        caller: &Frame,
        words: Words,
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let step = self.step();
        let filtering =
            self.object.filtering.replace(step.filter.is_some() || self.chain.in_filter);
        let outcome = match &*step.method {
            Method::Script(procedure) => self.enter(procedure, caller, words, tailcall),
            Method::Forward(prefix) => self.forward(prefix, caller, words),
            Method::Core(_, run) => run(caller, self, words),
        };
        self.object.filtering.set(filtering);
        outcome
    }

    #[inline]
    fn enter(
        &self,
        procedure: &Procedure,
        caller: &Frame,
        Words { all, skip }: Words,
        tailcall: &mut Option<Tailcall>,
    ) -> Outcome {
        let call = Call { namespace: &self.object.namespace, words: all, role: Role::Object(self) };
        let links = self.step().links.as_ref();
        let link = |frame: &Frame| {
            links.inspect(|links| links.make(frame, &self.object));
            Ok(())
        };
        let prologue = links.and(Some(&link as &dyn Fn(&Frame) -> Outcome<()>));
        let blame = &|error| self.blame(caller.vm(), error);
        procedure.activate(caller, &Invocation { call, skip, prologue, blame }, tailcall)
    }

    #[inline(never)]
    fn forward(&self, stem: &Stem, caller: &Frame, words: Words) -> Outcome {
        let here = &self.object.namespace;
        let outcome = stem.with_words(words.args(), |call| match stem.target(caller, here) {
            Some(target) => target.invoke(caller, call),
            None => caller.invoke_from(here, call),
        });
        outcome.map_err(|error| error.rewrite_usage(stem.words().len(), &words.all[..words.skip]))
    }

    #[cold]
    fn blame(&self, vm: &Vm, error: Exception) -> Exception {
        let step = self.step();
        let what = match self.noun() {
            "method" => format!("method \"{}\"", abridge(&step.name.text(), 60)),
            other => other.into(),
        };
        let owner = name_of(vm, &step.owner).to_string();
        error.with_line_context(|line| {
            format!("({} \"{}\" {what} line {line})", step.side.noun(), abridge(&owner, 60))
        })
    }
}

/// The name of an object that may be gone.
pub(super) fn name_of(vm: &Vm, object: &Weak<Object>) -> Value {
    object.upgrade().map_or(Value::EMPTY, |object| object.name(vm))
}
