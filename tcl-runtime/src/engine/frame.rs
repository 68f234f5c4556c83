//! Frames: the levels that `upvar` and `uplevel` count.
//!
//! A proc call, an `apply` and a `namespace eval` each make a frame. It lives on the Rust stack and
//! points at the frame that it was called from. The interpreter has no current frame: code is handed
//! the one that it runs in. So `uplevel` only has to hand over an older frame, and whatever is
//! called from there cannot see the frames in between, which is just what Tcl asks for.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use tcl_syntax::level::Level;
use tcl_syntax::name;

use crate::engine::Vm;
use crate::engine::code::Code;
use crate::engine::layout::Layout;
use crate::engine::namespace::Namespace;
use crate::engine::variable::{Held, LazyTable, Name, Owner, Place, Slot, State, VarCell};
use crate::value::{Exception, Outcome, Table, Value, error};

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

/// The variables of a proc's frame.
pub(crate) struct Locals<'a> {
    layout: &'a Layout,
    slots: &'a [Slot],
    rare: OnceCell<Box<Rare>>,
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

/// What few frames need.
#[derive(Default)]
struct Rare {
    unslotted: RefCell<LazyTable>,
    /// The slots' variables that had traces when the body ended, by number.
    traced: RefCell<Vec<(usize, VarCell)>>,
    tailcall: Cell<Option<Tailcall>>,
}

/// A command to run in place of a proc once the proc has returned.
pub(crate) struct Tailcall {
    /// Where its name is looked up.
    pub(crate) namespace: Rc<Namespace>,
    pub(crate) words: Vec<Value>,
}

impl<'a> Locals<'a> {
    #[inline(always)]
    pub(crate) fn new(layout: &'a Layout, slots: &'a [Slot]) -> Locals<'a> {
        Locals { layout, slots, rare: OnceCell::new() }
    }

    /// Ends the variables, and hands over the frame's tail call.
    #[inline(always)]
    pub(crate) fn finish(self, caller: &Frame, tailcall: &mut Option<Tailcall>) {
        for (number, slot) in self.slots.iter().enumerate() {
            if let Some(cell) = slot.release() {
                self.keep_if_traced(number, cell);
            }
        }
        if let Some(rare) = self.rare.into_inner() {
            *tailcall = rare.finish(self.layout, caller);
        }
    }

    #[inline(never)]
    fn keep_if_traced(&self, number: usize, cell: VarCell) {
        if cell.borrow().is_watched() {
            self.rare.get_or_init(Box::default).traced.borrow_mut().push((number, cell));
        }
    }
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

    /// Whether names without `::` are locals here.
    #[inline]
    pub(crate) fn has_locals(&self) -> bool {
        self.locals.is_some()
    }

    #[inline]
    pub(crate) fn locals(&self) -> Option<(&'a Layout, &'a [Slot])> {
        self.locals.map(|it| (it.layout, it.slots))
    }

    /// The slot of a local, if it has one.
    #[inline]
    pub(crate) fn slot(&self, name: &Value) -> Option<&'a Slot> {
        let (layout, slots) = self.locals()?;
        slots.get(layout.position(name)?)
    }

    /// The cell of a local that has no slot.
    pub(crate) fn unslotted(&self, name: &Value, create: bool) -> Option<VarCell> {
        self.link_declared(name);
        if create {
            return Some(self.rare()?.cell(name));
        }
        self.locals?.rare.get()?.unslotted.borrow_mut().share(name, Owner::Frame)
    }

    /// The value of a local that has no slot, if it is a plain scalar.
    pub(crate) fn read_unslotted(&self, name: &Value) -> Option<Value> {
        self.locals?.rare.get()?.unslotted.borrow().members().get(name)?.plain()
    }

    /// Sets a variable that has no slot, if it is a new local or a plain one. Says whether it did.
    pub(crate) fn write_unslotted(&self, name: &Value, value: &Value) -> bool {
        matches!(self.role, Role::Procedure)
            && name::is_simple(&name.text())
            && self.rare().is_some_and(|rare| rare.unslotted.borrow_mut().write(name, value))
    }

    /// Links a local that has no slot to the object's variable, if the method has it declared.
    fn link_declared(&self, name: &Value) {
        let Some(target) = self.object().and_then(|it| it.declared_cell(name)) else { return };
        if let Some(own) = self.rare().map(|rare| rare.cell(name))
            && !own.borrow().is_set()
        {
            own.borrow_mut().state = State::Link(target);
        }
    }

    /// The locals that are set or are links, each with whether it is a link: first those that the
    /// body names, in order, and then the rest, as tclsh lists them.
    pub(crate) fn local_names(&self) -> Vec<(Value, bool)> {
        let Some((layout, slots)) = self.locals() else { return Vec::new() };
        let declared = self.object().map_or(&[][..], |it| it.declared_names()).iter();
        declared.filter(|name| self.slot(name).is_none()).for_each(|name| self.link_declared(name));
        let of_cell = |cell: &VarCell| match cell.borrow().state {
            State::Unset => None,
            State::Link(_) => Some(true),
            _ => Some(false),
        };
        let of_slot = |(name, slot): (&Value, &Slot)| match slot.held() {
            Held::Value(_) => Some((name.clone(), false)),
            Held::Link(_) => Some((name.clone(), true)),
            Held::Own(cell) => Some((name.clone(), of_cell(&cell)?)),
            _ => None,
        };
        let mut slotted = layout.names().iter().zip(slots);
        let mut names: Vec<_> = slotted.by_ref().take(layout.own()).filter_map(of_slot).collect();
        let mut rest: Vec<_> = slotted.filter_map(of_slot).collect();
        if let Some(rare) = self.locals.and_then(|it| it.rare.get()) {
            let table = rare.unslotted.borrow();
            rest.extend(table.members().iter().filter_map(|(name, member)| {
                Some((name.clone(), member.cell().map_or(Some(false), of_cell)?))
            }));
        }
        rest.sort_by_cached_key(|(name, _)| name.to_string());
        names.extend(in_hash_order(rest));
        names
    }

    /// Sets or cancels the command that will replace this call.
    pub(crate) fn set_tailcall(&self, tailcall: Option<Tailcall>) {
        self.rare().inspect(|rare| rare.tailcall.set(tailcall));
    }

    fn rare(&self) -> Option<&Rare> {
        Some(self.locals?.rare.get_or_init(Box::default))
    }
}

impl Rare {
    /// The cell of a local, which is added if there is none.
    fn cell(&self, name: &Value) -> VarCell {
        let mut table = self.unslotted.borrow_mut();
        table.share(name, Owner::Frame).unwrap_or_else(|| table.add(name.clone(), Owner::Frame))
    }

    /// Fires the unset traces, in the caller's frame. As in tclsh, those of the variables that the
    /// body uses itself come last.
    #[inline(never)]
    fn finish(&self, layout: &Layout, caller: &Frame) -> Option<Tailcall> {
        let (traced, unslotted) = (self.traced.take(), self.unslotted.take());
        let (own, lent) = traced.split_at(traced.partition_point(|it| it.0 < layout.own()));
        let named =
            |(number, cell): &(usize, VarCell)| (layout.names()[*number].clone(), cell.clone());
        let watched = unslotted.cells().filter(|(_, cell)| cell.borrow().is_watched());
        let others = watched.map(|(name, cell)| (name.clone(), cell.clone()));
        let mut others: Vec<_> = others.chain(lent.iter().map(named)).collect();
        others.sort_by_cached_key(|(name, cell)| (cell.borrow().first_traced(), name.to_string()));
        for (name, cell) in in_hash_order(others).into_iter().chain(own.iter().map(named)) {
            Place { array: None, cell }.clear(caller, Name::whole(&name));
        }
        self.tailcall.take()
    }
}

/// Lists the locals that a body does not use itself as tclsh would, had they been made in this order.
/// Which of them have slots depends on how the body was compiled, so that must not decide the order.
fn in_hash_order<T: Clone>(locals: Vec<(Value, T)>) -> Vec<(Value, T)> {
    if locals.len() < 2 {
        return locals;
    }
    let mut table = Table::new();
    for (name, local) in locals {
        table.insert(name, local);
    }
    table.hash_order().map(|(name, local)| (name.clone(), local.clone())).collect()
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
