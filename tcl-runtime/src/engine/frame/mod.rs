//! Frames: the levels that `upvar` and `uplevel` count.
//!
//! A proc call, an `apply` and a `namespace eval` each make a frame. It lives on the Rust stack and
//! points at the frame that it was called from. The interpreter has no current frame: code is handed
//! the one that it runs in. So `uplevel` only has to hand over an older frame, and whatever is
//! called from there cannot see the frames in between, which is just what Tcl asks for.

mod locals;

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

pub(crate) use locals::Locals;
use tcl_syntax::level::Level;

use crate::engine::Vm;
use crate::engine::code::Code;
use crate::engine::namespace::Namespace;
use crate::engine::variable::VarCell;
use crate::value::{Exception, Outcome, Value, error};

/// One level of the Tcl stack.
///
/// A script that runs at a level which exists already, as under `eval` or `uplevel`, gets a copy of
/// that level's frame with its own last three fields.
pub struct Frame<'a> {
    vm: &'a Vm,
    namespace: &'a Rc<Namespace>,
    caller: Option<&'a Frame<'a>>,
    level: u32,
    words: &'a [Value],
    role: Role<'a>,
    locals: Option<&'a Locals<'a>>,
    running: Running<'a>,
    /// The site of the command that its code has called.
    site: Cell<u32>,
    /// The frame whose command started this one. Under `uplevel` that is not the caller.
    outer: Option<&'a Frame<'a>>,
}

/// What a frame is running.
#[derive(Clone, Copy)]
pub(crate) enum Running<'a> {
    Nothing,
    /// The body of a proc, a lambda or a method.
    Body(&'a Code),
    /// A script or an expression.
    Script(&'a Code),
    /// One command, which is a list.
    Words(&'a Value),
}

/// What made a frame.
#[derive(Clone, Copy)]
pub(crate) enum Role<'a> {
    /// Level 0. Each way into the interpreter has its own, and they share the global namespace.
    /// A stand-in for a deeper frame has this role too.
    Top(&'a Entry<'a>),
    /// `namespace eval` and its kin.
    Namespace,
    /// A proc or a lambda.
    Procedure,
    /// A method or a definition script, with what the object system knows of it.
    Object(&'a dyn ObjectContext),
}

/// What a frame needs to know of the object system.
pub(crate) trait ObjectContext: Any {
    /// The object's variables that are declared for the frame.
    fn declared_names(&self) -> &[Value] {
        &[]
    }

    /// The object's cell for one of those.
    fn declared_cell(&self, _name: &Value) -> Option<VarCell> {
        None
    }

    /// The name of the method that is running, whether a class or an object has it, and which.
    fn method(&self, _vm: &Vm) -> Option<(Value, &'static str, Value)> {
        None
    }
}

/// How control came into the interpreter.
#[derive(Default)]
pub(crate) struct Entry<'a> {
    /// The frame, of this or another interpreter, that is waiting for this one.
    pub(crate) outer: Option<&'a Frame<'a>>,
    /// What suspends the coroutine that starts here.
    #[cfg(coroutines)]
    pub(crate) coroutine: Option<&'a dyn Any>,
}

impl<'a> Entry<'a> {
    pub(crate) fn from_frame(outer: &'a Frame<'a>) -> Entry<'a> {
        Entry {
            outer: Some(outer),
            #[cfg(coroutines)]
            coroutine: None,
        }
    }
}

/// What a call is made with.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) namespace: &'a Rc<Namespace>,
    /// The whole command, for `info level`.
    pub(crate) words: &'a [Value],
    pub(crate) role: Role<'a>,
}

/// A command to run in place of a proc once the proc has returned.
pub(crate) struct Tailcall {
    /// Where its name is looked up.
    pub(crate) namespace: Rc<Namespace>,
    pub(crate) words: Vec<Value>,
}

impl<'a> Frame<'a> {
    /// A frame at level 0.
    pub(crate) fn top(vm: &'a Vm, entry: &'a Entry<'a>) -> Frame<'a> {
        let (namespace, role, running) = (vm.global(), Role::Top(entry), Running::Nothing);
        let (caller, locals, site, outer) = (None, None, Cell::new(u32::MAX), None);
        Frame { vm, namespace, caller, level: 0, words: &[], role, locals, running, site, outer }
    }

    /// The same level and the same variables, for a call that comes back from another interpreter.
    pub(crate) fn stand_in(&'a self, entry: &'a Entry<'a>) -> Frame<'a> {
        Frame { role: Role::Top(entry), ..self.view(self, Running::Nothing) }
    }

    /// A copy of `level`, in which this frame's command runs something.
    #[inline(always)]
    pub(crate) fn view(&'a self, level: &Frame<'a>, running: Running<'a>) -> Frame<'a> {
        Frame { running, site: Cell::new(u32::MAX), outer: Some(self), ..*level }
    }

    /// A frame one level below this one.
    #[inline(always)]
    pub(crate) fn push(
        &'a self,
        Call { namespace, words, role }: Call<'a>,
        locals: Option<&'a Locals<'a>>,
        running: Running<'a>,
    ) -> Frame<'a> {
        let (caller, level) = (Some(self), self.level + 1);
        Frame { namespace, caller, level, words, role, locals, ..self.view(self, running) }
    }

    /// Runs `work` one level down, in a frame that has no locals.
    pub(crate) fn in_namespace<T>(&self, call: Call, work: impl FnOnce(&Frame) -> T) -> T {
        call.namespace.enter();
        let result = work(&self.push(call, None, Running::Nothing));
        call.namespace.leave(self);
        result
    }

    pub(crate) fn running(&self) -> Running<'a> {
        self.running
    }

    /// The number of the command that its code has called, among that code's sites.
    pub(crate) fn site(&self) -> usize {
        self.site.get() as usize
    }

    #[inline(always)]
    pub(crate) fn set_site(&self, site: usize) {
        self.site.set(site as u32);
    }

    /// The frame whose command started this one.
    pub(crate) fn outer(&self) -> Option<&'a Frame<'a>> {
        self.outer
    }

    /// Whether the two are one frame, or copies of one.
    pub(crate) fn is_same_level(&self, other: &Frame) -> bool {
        let caller = |frame: &Frame| frame.caller.map(|it| std::ptr::from_ref(it).addr());
        caller(self) == caller(other) && std::ptr::eq(self.words, other.words)
    }

    #[inline]
    pub(crate) fn vm(&self) -> &'a Vm {
        self.vm
    }

    #[inline]
    pub(crate) fn namespace(&self) -> &'a Rc<Namespace> {
        self.namespace
    }

    /// The frame at level `1`.
    #[inline]
    pub(crate) fn caller(&self) -> Option<&'a Frame<'a>> {
        self.caller
    }

    /// `info level`.
    pub(crate) fn level(&self) -> u32 {
        self.level
    }

    /// The command that made the frame.
    pub(crate) fn words(&self) -> &'a [Value] {
        self.words
    }

    pub(crate) fn role(&self) -> Role<'a> {
        self.role
    }

    /// What the object system knows of a method's or a definition script's frame.
    #[inline]
    pub(crate) fn object(&self) -> Option<&'a dyn ObjectContext> {
        if let Role::Object(context) = self.role { Some(context) } else { None }
    }

    /// This frame and those that it was called from, down to level 0.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = &Frame<'a>> {
        std::iter::successors(Some(self), |frame| frame.caller)
    }

    /// The frame at level `#0`.
    pub(crate) fn global(&self) -> &Frame<'a> {
        self.ancestors().last().unwrap_or(self)
    }

    /// The frame at a level, if there is one.
    #[inline]
    pub(crate) fn at(&self, level: Level) -> Option<&Frame<'a>> {
        let up = match level {
            Level::Relative(1) => return self.caller,
            Level::Relative(up) => up,
            Level::Absolute(level) => self.level.checked_sub(level)?,
            _ => return None,
        };
        self.ancestors().nth(up as usize)
    }
}

/// The error for a level that is malformed or does not exist.
#[cold]
pub(crate) fn bad_level(level: impl std::fmt::Display) -> Exception {
    error!("bad level \"{level}\"").with_code(["TCL", "LOOKUP", "LEVEL", &level.to_string()])
}

impl Frame<'_> {
    /// The frame that a word names, or `None` if the word is not meant as a level at all.
    #[inline]
    pub(crate) fn named_by(&self, word: &Value) -> Outcome<Option<&Self>> {
        match (word.small_int(), self.caller) {
            (Some(1), Some(caller)) => Ok(Some(caller)),
            _ => self.named_by_text(word),
        }
    }

    fn named_by_text(&self, word: &Value) -> Outcome<Option<&Self>> {
        match Level::parse(&word.text()) {
            Some(level) => self.at(level).map(Some).ok_or_else(|| bad_level(word)),
            None if tcl_syntax::level::looks_like_level(&word.text()) => Err(bad_level(word)),
            None => Ok(None),
        }
    }
}
