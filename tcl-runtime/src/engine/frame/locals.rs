//! The variables of a proc's frame: its slots, and a table for the locals that have none.

use std::cell::{Cell, OnceCell, RefCell};

use tcl_syntax::name;

use super::{Frame, Role, Tailcall};
use crate::engine::layout::Layout;
use crate::engine::variable::{Held, LazyTable, Name, Owner, Place, Slot, State, VarCell};
use crate::value::{Table, Value};

/// The variables of a proc's frame.
pub(crate) struct Locals<'a> {
    layout: &'a Layout,
    slots: &'a [Slot],
    rare: OnceCell<Box<Rare>>,
}

/// What few frames need.
#[derive(Default)]
struct Rare {
    unslotted: RefCell<LazyTable>,
    /// The slots' variables that had traces when the body ended, by number.
    traced: RefCell<Vec<(usize, VarCell)>>,
    tailcall: Cell<Option<Tailcall>>,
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
