//! The commands that are in progress, for `info frame`.
//!
//! Running code does not ordinarily record where it is. Code whose source has the words
//! `info frame` is lowered so that it does, and once it runs, so is all that its interpreter lowers
//! afterwards. Each such call adds an [`Activity`] to a chain. Working out its file and line is left
//! to `origin`, for when a script asks.

mod origin;

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use foldhash::HashMap;
use tcl_syntax::lower::{Inlined, Site};
use tcl_syntax::stack;

use crate::engine::code::Code;
use crate::engine::command::Command;
use crate::engine::frame::Role;
use crate::engine::procedure::Apply;
use crate::engine::{Frame, Vm};
use crate::value::exception::Listing;
use crate::value::{Outcome, Value};

/// A command in progress.
pub(crate) struct Activity {
    outer: Option<Rc<Activity>>,
    listing: Listing,
    site: Site,
    /// Whether it stands in the body of a proc, rather than in a script that the proc runs.
    is_in_body: bool,
    /// The level that it runs at.
    level: u32,
    owner: Rc<Owner>,
    /// The innermost file that was being sourced.
    file: Option<Rc<File>>,
}

/// The frame on whose behalf a command runs. `uplevel` does not change it.
struct Owner {
    /// What tells the frame from others, for as long as it lasts.
    address: usize,
    routine: Option<Routine>,
}

enum Routine {
    /// A proc, with the name that it had when it was called.
    Procedure(Weak<Command>, Value),
    Lambda(Value),
    /// A method's name, whether a class or an object has it, and which.
    Method(Value, &'static str, Value),
}

/// The commands that are in progress in a coroutine, while it is suspended.
#[derive(Default)]
pub(crate) struct Suspension(Option<Rc<Activity>>);

struct File {
    name: Value,
    text: Value,
}

#[derive(Default)]
struct Tracker {
    innermost: RefCell<Option<Rc<Activity>>>,
    /// The chains that are waiting for a coroutine to yield, outermost first.
    waiting: RefCell<Vec<Suspension>>,
    file: RefCell<Option<Rc<File>>>,
    /// The `proc` command that made each proc.
    definitions: RefCell<HashMap<*const Command, Definition>>,
}

/// The weak reference keeps the command's address from being used again.
type Definition = (Weak<Command>, Rc<Activity>);

impl Drop for Activity {
    fn drop(&mut self) {
        stack::guard(|| self.outer = None);
    }
}

impl Owner {
    fn of(frame: &Frame) -> Rc<Owner> {
        let routine = || {
            if let Some((name, kind, owner)) = frame.object().and_then(|it| it.method(frame.vm())) {
                return Some(Routine::Method(name, kind, owner));
            }
            let (Role::Procedure, [name, args @ ..]) = (frame.role(), frame.words()) else {
                return None;
            };
            let command = frame.resolve(frame.caller()?.namespace(), name)?.origin();
            if command.behaviour::<Apply>().is_some() {
                return args.first().cloned().map(Routine::Lambda);
            }
            Some(Routine::Procedure(Rc::downgrade(&command), command.full_name()))
        };
        Rc::new(Owner { address: std::ptr::from_ref(frame).addr(), routine: routine() })
    }
}

impl Frame<'_> {
    /// Runs the command at a site of `code`, as one that `info frame` can see.
    pub(crate) fn invoke_tracked(&self, code: &Code, site: usize, words: &[Value]) -> Outcome {
        let tracker = self.vm().tracker();
        let outer = tracker.innermost.borrow().clone();
        let is_in_body =
            self.locals().is_some_and(|(layout, _)| std::ptr::eq(layout, &code.layout));
        let owner = match &outer {
            Some(outer) if !is_in_body && self.level() <= outer.level => Rc::clone(&outer.owner),
            _ => Owner::of(self),
        };
        tracker.innermost.replace(Some(Rc::new(Activity {
            outer: outer.clone(),
            listing: code.listing.clone(),
            site: code.sites[site],
            is_in_body,
            level: self.level(),
            owner,
            file: tracker.file.borrow().clone(),
        })));
        let outcome = self.invoke(words);
        tracker.innermost.replace(outer);
        outcome
    }

    /// Runs the text of a file.
    pub(crate) fn eval_file(&self, name: &Value, text: &Value) -> Outcome {
        let tracker = self.vm().state::<Tracker>();
        let file = File { name: name.clone(), text: text.clone() };
        let outer = tracker.file.replace(Some(Rc::new(file)));
        let outcome = self.eval(text);
        tracker.file.replace(outer);
        outcome
    }
}

impl Vm {
    /// The tracker, with all code that is lowered from now on made to report to it.
    fn tracker(&self) -> Rc<Tracker> {
        if !self.is_tracking() {
            for namespace in self.global().subtree() {
                namespace.replaced.update(|replaced| replaced | Inlined::UNTRACKED);
            }
        }
        self.state()
    }

    #[inline]
    fn is_tracking(&self) -> bool {
        self.global().replaced.get().overlaps(Inlined::UNTRACKED)
    }

    /// The commands in progress, innermost first.
    pub(crate) fn activities(&self) -> Vec<Rc<Activity>> {
        let tracker = self.tracker();
        let (innermost, waiting) = (tracker.innermost.borrow().clone(), tracker.waiting.borrow());
        let chains = [innermost].into_iter().chain(waiting.iter().rev().map(|it| it.0.clone()));
        chains.flat_map(|first| std::iter::successors(first, |it| it.outer.clone())).collect()
    }

    /// Runs a coroutine with its own chain on top of the present one.
    #[cfg(coroutines)]
    #[inline(always)]
    pub(crate) fn with_activities<T>(&self, own: &mut Suspension, run: impl FnOnce() -> T) -> T {
        if self.is_tracking() {
            let tracker = self.tracker();
            tracker.waiting.borrow_mut().push(Suspension(tracker.innermost.replace(own.0.take())));
        }
        let result = run();
        // If tracking began meanwhile, nothing is waiting.
        if self.is_tracking() {
            let tracker = self.tracker();
            let outer = tracker.waiting.borrow_mut().pop().unwrap_or_default();
            own.0 = tracker.innermost.replace(outer.0);
        }
        result
    }

    /// Notes that the command in progress has made a proc.
    pub(crate) fn note_definition(&self, command: &Rc<Command>) {
        let Some(tracker) = self.existing_state::<Tracker>() else { return };
        let Some(activity) = tracker.innermost.borrow().clone() else { return };
        let mut definitions = tracker.definitions.borrow_mut();
        if definitions.len() == definitions.capacity() {
            definitions.retain(|_, (command, _)| command.strong_count() > 0);
        }
        definitions.insert(Rc::as_ptr(command), (Rc::downgrade(command), activity));
    }
}

impl Activity {
    /// What `info frame` says of it, when asked from `frame`.
    pub(crate) fn describe(&self, frame: &Frame) -> Value {
        let Site { span, origin, .. } = self.site;
        let mut facts: Vec<(&str, Value)> = match self.place(frame.vm()) {
            Some((file, line)) => {
                vec![("type", "source".into()), ("line", line.into()), ("file", file)]
            }
            None => {
                let kind = if self.is_in_body { "proc" } else { "eval" };
                vec![("type", kind.into()), ("line", self.listing.line(origin, span.start).into())]
            }
        };
        facts.push(("cmd", self.listing.quote(span).into()));
        match &self.owner.routine {
            Some(Routine::Procedure(_, name)) => facts.push(("proc", name.clone())),
            Some(Routine::Lambda(term)) => facts.push(("lambda", term.clone())),
            Some(Routine::Method(name, kind, owner)) => {
                facts.extend([("method", name.clone()), (*kind, owner.clone())]);
            }
            None => {}
        }
        let is_owner = |other: &Frame| std::ptr::from_ref(other).addr() == self.owner.address;
        facts.extend(frame.ancestors().position(is_owner).map(|up| ("level", up.into())));
        facts.into_iter().flat_map(|(key, fact)| [key.into(), fact]).collect()
    }
}
